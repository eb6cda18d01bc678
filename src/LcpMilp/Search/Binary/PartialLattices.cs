using LcpMilp.Enumeration;
using LcpMilp.Numerics;
using LcpMilp.Runtime;

namespace LcpMilp.Binary;

/// <summary>
/// For equations with far more binaries than a solution needs: frees just enough of them, sets the others greedily, and searches the small
/// lattice that is left. Each failure frees one more. It cannot show that there is no solution.
/// </summary>
internal sealed class PartialLattices(BinaryProgram program, int firstCount, SolveContext context, int stream) : ISearch
{
    /// <summary>The free variables are to leave about two to this power solutions.</summary>
    private const int SpareBits = 5;
    private const int LeastSet = 6, LeastFree = 30, MostFree = 100;

    private readonly SplitMix random = new(((long)stream << 32) + context.Seed);
    private (LatticeSearch Search, int[] Free, bool[] Bits)? attempt;
    private int count = firstCount;
    private double earlierEffort;

    public string Name => LatticeSearch.Method;

    public double Effort => earlierEffort + (attempt?.Search.Effort ?? 0);

    public double Remaining => double.PositiveInfinity;

    /// <summary>How many to free, taking each equation's sum for normally distributed. Null if that is nearly all, or too many.</summary>
    public static int? EnoughFree(BinaryProgram program)
    {
        // Plain loops, as every small knapsack comes by here, and queries over numbers are not precompiled.
        double[] variances = new double[program.Rows.Count];
        for (int i = 0; i < variances.Length; i++)
        {
            foreach (long weight in program.Rows[i].IsEquation ? program.Rows[i].Weights : [])
            {
                variances[i] += (double)weight * weight / 4;
            }
        }

        for (int free = LeastFree; free <= Math.Min(MostFree, program.Variables - LeastSet); free++)
        {
            double bits = 0;
            foreach (double variance in variances)
            {
                bits += Math.Log2(1 + (2 * Math.PI * variance * free / program.Variables)) / 2;
            }

            if (free >= bits + SpareBits)
            {
                return free;
            }
        }

        return null;
    }

    public Outcome? Advance()
    {
        if (count > Math.Min(MostFree, program.Variables - 1))
        {
            return Outcome.Unknown(StopReason.IncompleteMethod);
        }

        var (search, free, bits) = attempt ??= Begin();
        if (search.Advance() is not { } outcome)
        {
            return null;
        }

        if (outcome.Point is { } point)
        {
            for (int k = 0; k < free.Length; k++)
            {
                bits[free[k]] = point[k] == 1;
            }

            return program.Solution(bits);
        }

        (earlierEffort, attempt, count) = (Effort, null, count + 1);
        search.Dispose();
        return null;
    }

    public void Dispose() => attempt?.Search.Dispose();

    private (LatticeSearch, int[], bool[]) Begin()
    {
        int[] free = PartialChoice.Free(program.Variables, count, random);
        bool[] bits = PartialChoice.Centred(program.Variables, program.Rows.FindAll(row => row.IsEquation), free);
        earlierEffort += 50.0 * program.Rows.Sum(row => row.Variables.Length);
        return (new LatticeSearch(program.Part(free, bits), new WorkPool(), context, stream), free, bits);
    }
}
