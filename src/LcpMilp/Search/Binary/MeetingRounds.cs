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
        var equations = program.Rows.FindAll(row => row.IsEquation);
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
                int[] free = PartialChoice.Free(n, count, random);
                bool[] others = PartialChoice.Centred(n, equations, free);
                (round, claimed) = (new HalfSums(Program, keyOf, rightSide, free, others, memoryLimit), 0);
            }

            chunk = round.FreeCount == Program.Variables ? -1 : claimed++;
            return rejected >= MostMatches ? null : round;
        }
    }

    /// <summary>Reports a chunk without a solution. False if it may have been left unfinished.</summary>
    public bool Finish(long matches) => Interlocked.Add(ref rejected, matches) < MostMatches;
}
