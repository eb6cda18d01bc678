using LcpMilp.Numerics;

namespace LcpMilp.Binary;

/// <summary>The rounds of <see cref="MeetInTheMiddle"/> and their chunks, shared by threads.</summary>
internal sealed class MeetingRounds
{
    public const double StepEffort = 12;

    private const int FirstFree = 10;
    private const int MoreFree = 4;
    private const int MostFreeInCompleteRound = 60;
    private const int MostFreeInOtherRounds = 40;

    /// <summary>With more equations than this, a greedy start has no real chance of lying near a solution.</summary>
    private const int MostEquationsForGuessing = 8;

    private readonly Lock gate = new();
    private readonly List<BinaryRow> equations;
    private readonly ulong[] keyOf;
    private readonly ulong rightSide;
    private readonly SplitMix random;
    private readonly long memoryLimit;
    private HalfSums? round;
    private long claimed;
    private long rejected;

    private MeetingRounds(BinaryProgram program, List<BinaryRow> equations, SolveContext context, int stream)
    {
        (Program, this.equations, memoryLimit) = (program, equations, context.MemoryLimit);
        random = new SplitMix(((long)stream << 32) + context.Seed);
        keyOf = new ulong[program.Variables];
        for (int i = 0; i < equations.Count; i++)
        {
            ulong multiplier = SplitMix.Mix((ulong)i + 1) | 1;
            rightSide += multiplier * (ulong)equations[i].Least;
            for (int k = 0; k < equations[i].Variables.Length; k++)
            {
                keyOf[equations[i].Variables[k]] += multiplier * (ulong)equations[i].Weights[k];
            }
        }
    }

    public BinaryProgram Program { get; }

    public bool GoesStraightToComplete { get; set; }

    /// <summary>With this many matches that other rows reject, the equations are not what makes the problem hard, and the method gives up.</summary>
    public long MostMatches => 1 + (10_000_000 / Math.Max(100, Program.Variables));

    /// <summary>An estimate for the complete round; infinite if there will be none.</summary>
    public double CompleteEffort => Program.Variables > MostFreeInCompleteRound
        ? double.PositiveInfinity
        : StepEffort * Math.ScaleB(2, Math.Max(Program.Variables / 2, Program.Variables - 22));

    /// <summary>Null if the method has nothing to offer on this program.</summary>
    public static MeetingRounds? For(BinaryProgram program, SolveContext context, int stream = 0)
    {
        var equations = program.Rows.FindAll(row => row.Least == row.Most);
        bool applies = equations.Count > 0 && (equations.Count <= MostEquationsForGuessing || program.Variables <= MostFreeInCompleteRound);
        return applies ? new MeetingRounds(program, equations, context, stream) : null;
    }

    /// <summary>The next chunk and its round; null if none is left. The complete round has its own pool, and gives −1.</summary>
    public HalfSums? Claim(out long chunk)
    {
        lock (gate)
        {
            chunk = 0;
            if (round is null || claimed == round.Chunks)
            {
                int n = Program.Variables, count = round is null ? FirstFree : round.FreeCount + MoreFree;
                count = n <= MostFreeInCompleteRound && count > Math.Min(n - MoreFree, MostFreeInOtherRounds) ? n : count;
                if (count < n && count > MostFreeInOtherRounds)
                {
                    return null;
                }

                // The guesses have been made once the complete round has begun, on another rank or in an earlier run.
                count = GoesStraightToComplete && n <= MostFreeInCompleteRound ? n : count;
                int[] free = ChooseFree(count);
                (round, claimed) = (new HalfSums(Program, keyOf, rightSide, free, Centred(free), memoryLimit), 0);
            }

            chunk = round.FreeCount == Program.Variables ? -1 : claimed++;
            return rejected >= MostMatches ? null : round;
        }
    }

    /// <summary>Reports a chunk without a solution. False if it may have been left unfinished.</summary>
    public bool Finish(long matches) => Interlocked.Add(ref rejected, matches) < MostMatches;

    /// <summary>One variable by chance from each of <paramref name="count"/> equal stretches.</summary>
    private int[] ChooseFree(int count)
    {
        int[] free = new int[count];
        for (long k = 0, n = Program.Variables; k < count; k++)
        {
            int from = (int)(k * n / count), to = (int)((k + 1) * n / count);
            free[k] = from + random.Next(to - from);
        }

        return free;
    }

    /// <summary>Sets the other variables so that each equation is left needing about half of the free variables' weight, where most subsets lie.</summary>
    private bool[] Centred(int[] free)
    {
        int n = Program.Variables, m = equations.Count;
        bool[] bits = new bool[n];
        double[] weights = new double[free.Length < n ? n * m : 0], need = new double[m];
        for (int i = 0; i < m && free.Length < n; i++)
        {
            need[i] = equations[i].Least;
            for (int k = 0; k < equations[i].Variables.Length; k++)
            {
                weights[(equations[i].Variables[k] * m) + i] = equations[i].Weights[k];
            }

            foreach (int j in free)
            {
                (need[i], weights[(j * m) + i]) = (need[i] - (weights[(j * m) + i] / 2), 0);
            }
        }

        for (bool improved = free.Length < n; improved;)
        {
            improved = false;
            for (int j = 0; j < n; j++)
            {
                double sign = bits[j] ? -1 : 1, gain = 0;
                for (int i = 0; i < m; i++)
                {
                    gain += weights[(j * m) + i] * ((2 * sign * need[i]) - (1.001 * weights[(j * m) + i]));
                }

                for (int i = 0; i < m && gain > 0; i++)
                {
                    need[i] -= sign * weights[(j * m) + i];
                }

                (bits[j], improved) = (bits[j] ^ (gain > 0), improved || gain > 0);
            }
        }

        return bits;
    }
}
