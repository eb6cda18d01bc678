using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>A contact problem in units of about one, with its lower bounds moved to zero, and the factors of M plus a diagonal.</summary>
internal sealed class ContactSystem
{
    /// <summary>Forces are rarely unique, so the diagonal gets at least this much.</summary>
    private const double Regularisation = 1e-13;

    private const long FillLimit = 50_000_000;
    private const double Accuracy = 1e-8;
    private const int MostRefinements = 2;

    private readonly MixedLcp original;
    private readonly double[] units, origin, q, shift;
    private readonly ProblemMatrix matrix;
    private readonly SparseFactor factor;
    private readonly PivotRule rule;

    private ContactSystem(MixedLcp problem, SparseAnalysis analysis, SolveContext context)
    {
        var (m, n) = (problem.M, problem.Order);
        original = problem;
        IsFree = [.. problem.Lower.Select(double.IsInfinity)];
        origin = [.. problem.Lower.Select(bound => double.IsInfinity(bound) ? 0 : bound)];
        q = [.. Enumerable.Range(0, n).Select(i => Residuals.Row(m, i, problem.Q[i], origin).Value)];
        (units, double[] rowUnits) = DiagonalUnits.Of(m, q);
        double[] values = new double[m.NonzeroCount];
        for (int i = 0; i < n; i++)
        {
            q[i] /= rowUnits[i];
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                values[k] = m.Values[k] * units[m.Columns[k]] / rowUnits[i];
            }
        }

        (matrix, shift) = (new ProblemMatrix(n, m.RowStart, m.Columns, values), new double[n]);
        factor = new SparseFactor(analysis, symmetric: false, context);
        rule = new PivotRule(new sbyte[n], Least: 1e-3 * Regularisation, Replacement: Regularisation);
    }

    public int Order => q.Length;

    public bool[] IsFree { get; }

    public int DeterminantSign => factor.DeterminantSign;

    /// <summary>Null if the factors would be too large, or the solve must stop.</summary>
    public static ContactSystem? Of(MixedLcp problem, SolveContext context)
    {
        if (SparseAnalysis.Of(problem.M, context) is not { Entries: <= FillLimit } first)
        {
            return null;
        }

        var analysis = SparseAnalysis.InOrder(problem.M, WithConstraintsLate(problem.M, first.Sequence));
        return analysis.Entries <= FillLimit ? new ContactSystem(problem, analysis, context) : null;
    }

    /// <summary>One entry of Mz + q.</summary>
    public double Row(int i, double[] z) => Residuals.Row(matrix, i, q[i], z).Value;

    public bool Factorize(double[] diagonal)
    {
        for (int i = 0; i < shift.Length; i++)
        {
            shift[i] = diagonal[i] + Regularisation;
        }

        return factor.Factorize(matrix.Values, shift, rule);
    }

    public void Solve(double[] rightSide, double[] x) => factor.Refine(rightSide, x, shift, Accuracy, MostRefinements);

    /// <summary>The point in the original variables, within their bounds.</summary>
    public double[] Restore(double[] z) =>
        [.. Enumerable.Range(0, Order).Select(i => Math.Max(origin[i] + (z[i] * units[i]), original.Lower[i]) + 0.0)];

    /// <summary>A row without a diagonal entry would give a tiny pivot, so it waits for its neighbours that have one.</summary>
    private static int[] WithConstraintsLate(ProblemMatrix m, ReadOnlySpan<int> sequence)
    {
        double[] diagonal = m.Diagonal();
        int[] stepOf = new int[sequence.Length];
        for (int step = 0; step < sequence.Length; step++)
        {
            stepOf[sequence[step]] = step;
        }

        return [.. Enumerable.Range(0, stepOf.Length).OrderBy(i => diagonal[i] > 0 ? stepOf[i] : LastNeighbour(i) + 0.5)];

        int LastNeighbour(int i) => m.ColumnsOf(i).ToArray().Where(j => diagonal[j] > 0).Append(i).Max(j => stepOf[j]);
    }
}
