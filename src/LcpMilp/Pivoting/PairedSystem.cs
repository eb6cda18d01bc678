namespace LcpMilp.Pivoting;

/// <summary>
/// The one form that the core works on. Variables 0 … Columns − 1 are the columns x; variable Columns + i is row i,
/// with the value Constant[i] + (Ax)ᵢ. Every variable has bounds, and of every pair one side must hold.
/// The bound that a side names is finite. The arrays are never written to.
/// </summary>
internal sealed record PairedSystem(ProblemMatrix Matrix, double[] Constant, double[] Lower, double[] Upper, Pair[] Pairs)
{
    /// <summary>The cost of each column, to be minimised, or null.</summary>
    public double[]? Cost { get; init; }

    /// <summary>How the data were rounded. A system that is derived from another takes over that one's.</summary>
    public Rounding Rounding { get; init; } = new(Matrix, Constant, Lower, Upper);

    /// <summary>The columns that must be whole numbers.</summary>
    public int[] Integers { get; init; } = [];

    public int Columns { get; } = Matrix.ColumnCount;

    public int Rows { get; } = Matrix.RowCount;

    public int Variables => Columns + Rows;

    /// <summary>Variable i is zᵢ and variable n + i is wᵢ; pair i is (zᵢ, wᵢ).</summary>
    public static PairedSystem From(Lcp problem)
    {
        int n = problem.Order;
        double[] upper = new double[2 * n];
        upper.AsSpan().Fill(double.PositiveInfinity);
        var pairs = new Pair[n];
        for (int i = 0; i < n; i++)
        {
            pairs[i] = new Pair(Side.Lower(i), Side.Lower(n + i));
        }

        return new PairedSystem(problem.M, problem.Q.Raw(), new double[2 * n], upper, pairs);
    }

    /// <summary>The first n columns are z. A zᵢ with two bounds adds a column v ≥ 0 to its row, which takes up a negative wᵢ.</summary>
    public static PairedSystem From(MixedLcp problem)
    {
        int n = problem.Order;
        bool IsBoxed(int i) => problem.Lower[i] < problem.Upper[i] && double.IsFinite(problem.Lower[i]) && double.IsFinite(problem.Upper[i]);
        int columns = n + Enumerable.Range(0, n).Count(IsBoxed);
        double[] lower = new double[columns + n], upper = new double[columns + n];
        upper.AsSpan().Fill(double.PositiveInfinity);
        problem.Lower.CopyTo(lower);
        problem.Upper.CopyTo(upper);
        var matrix = new MatrixBuilder(n, problem.M.NonzeroCount + columns - n);
        var pairs = new List<Pair>();
        for (int i = 0, extra = n; i < n; i++)
        {
            int row = columns + i;
            matrix.AddRowOf(problem.M, i);
            if (lower[i] == upper[i])
            {
                lower[row] = double.NegativeInfinity;
            }
            else if (double.IsFinite(lower[i]))
            {
                pairs.Add(new Pair(Side.Lower(i), Side.Lower(row)));
            }
            else if (double.IsFinite(upper[i]))
            {
                (lower[row], upper[row]) = (double.NegativeInfinity, 0);
                pairs.Add(new Pair(Side.Upper(i), Side.Upper(row)));
            }
            else
            {
                upper[row] = 0;
            }

            if (IsBoxed(i))
            {
                matrix.Add(extra, 1);
                pairs.Add(new Pair(Side.Upper(i), Side.Lower(extra++)));
            }

            matrix.EndRow();
        }

        return new PairedSystem(matrix.Build(columns), problem.Q.Raw(), lower, upper, [.. pairs]);
    }

    /// <summary>
    /// The first columns are x. A member of a pair whose lower bound is positive is paired through an extra row that copies it.
    /// </summary>
    public static PairedSystem From(Lpcc problem)
    {
        int n = problem.VariableCount;
        List<double> lower = [.. problem.Lower, .. problem.RowLower], upper = [.. problem.Upper, .. problem.RowUpper];
        var matrix = new MatrixBuilder(problem.RowLower.Length, problem.Constraints.NonzeroCount);
        for (int i = 0; i < problem.RowLower.Length; i++)
        {
            matrix.AddRowOf(problem.Constraints, i);
            matrix.EndRow();
        }

        Side AtZero(int variable)
        {
            if (lower[variable] <= 0 && upper[variable] >= 0)
            {
                lower[variable] = 0;
                return Side.Lower(variable);
            }

            matrix.Add(variable, 1);
            matrix.EndRow();
            lower.Add(0);
            upper.Add(double.PositiveInfinity);
            return Side.Lower(lower.Count - 1);
        }

        Pair[] pairs = [.. problem.Pairs.Select(pair => new Pair(AtZero(pair.First), AtZero(pair.Second)))];
        return new PairedSystem(matrix.Build(n), new double[lower.Count - n], [.. lower], [.. upper], pairs)
        { Cost = problem.Objective?.Raw(), Integers = [.. problem.Integers] };
    }

    public static PairedSystem From(Problem problem) => problem switch
    {
        Lcp lcp => From(lcp),
        MixedLcp mixed => From(mixed),
        Lpcc lpcc => From(lpcc),
        _ => throw new ArgumentException($"{problem.Kind} must be restated as an LCP first", nameof(problem)),
    };

    /// <summary>The bound that a side names.</summary>
    public double Anchor(Side side) => side.IsUpper ? Upper[side.Variable] : Lower[side.Variable];

    /// <summary>The same system with these sides holding.</summary>
    public PairedSystem WithFixed(ReadOnlySpan<Side> sides)
    {
        double[] lower = [.. Lower], upper = [.. Upper];
        foreach (var side in sides)
        {
            (side.IsUpper ? lower : upper)[side.Variable] = Anchor(side);
        }

        return this with { Lower = lower, Upper = upper };
    }
}
