namespace LcpMilp.Engines;

/// <summary>
/// The linear program that minimises the sum of the violations of one side's rows, as a mixed LCP in z and the rows' multipliers,
/// which lie within ±1. It always has a solution, and if a violation is left, the multipliers are a Farkas ray.
/// </summary>
internal sealed class ElasticProgram
{
    private readonly BalancedProblem balanced;
    private readonly List<int> rows = [];

    public ElasticProgram(BalancedProblem balanced, sbyte side)
    {
        this.balanced = balanced;
        var source = balanced.Problem;
        int n = source.Order;
        var chosen = new MatrixBuilder(n, source.M.NonzeroCount);
        for (int i = 0; i < n; i++)
        {
            if (balanced.Structure.Signs[i] == side && MultiplierSigns(source, i) != (0, 0))
            {
                rows.Add(i);
                chosen.AddRowOf(source.M, i);
                chosen.EndRow();
            }
        }

        int order = n + rows.Count;
        double[] q = new double[order], lower = new double[order], upper = new double[order];
        source.Lower.CopyTo(lower);
        source.Upper.CopyTo(upper);
        for (int r = 0; r < rows.Count; r++)
        {
            q[n + r] = source.Q[rows[r]];
            (lower[n + r], upper[n + r]) = MultiplierSigns(source, rows[r]);
        }

        Problem = new MixedLcp(SkewMatrix(chosen.Build(n)), ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));
    }

    public MixedLcp Problem { get; }

    /// <summary>K asks wᵢ ≥ 0 where zᵢ has no upper bound, and wᵢ ≤ 0 where it has no lower one.</summary>
    public static (int Least, int Most) MultiplierSigns(MixedLcp problem, int row) =>
        (double.IsInfinity(problem.Lower[row]) ? -1 : 0, double.IsInfinity(problem.Upper[row]) ? 1 : 0);

    /// <summary>[0 −Aᵀ; A 0].</summary>
    public static ProblemMatrix SkewMatrix(ProblemMatrix constraints)
    {
        var columns = constraints.Transpose();
        int order = columns.RowCount + constraints.RowCount;
        var matrix = new MatrixBuilder(order, 2 * constraints.NonzeroCount);
        for (int j = 0; j < columns.RowCount; j++)
        {
            matrix.AddRowOf(columns, j, factor: -1, shift: columns.RowCount);
            matrix.EndRow();
        }

        for (int i = 0; i < constraints.RowCount; i++)
        {
            matrix.AddRowOf(constraints, i);
            matrix.EndRow();
        }

        return matrix.Build(order);
    }

    /// <summary>The multipliers in a solution, by row of the balanced problem.</summary>
    public double[] Multipliers(double[] solution)
    {
        double[] multipliers = new double[balanced.Problem.Order];
        for (int r = 0; r < rows.Count; r++)
        {
            multipliers[rows[r]] = solution[multipliers.Length + r];
        }

        return multipliers;
    }
}
