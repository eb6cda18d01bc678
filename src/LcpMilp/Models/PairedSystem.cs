namespace LcpMilp.Models;

/// <summary>
/// The one model, which every problem becomes and every transform rewrites. Variables 0 … Columns − 1 are the columns x; variable Columns + i is row i,
/// with the value Constant[i] + (Ax)ᵢ. Every variable has bounds, and of every pair one side must hold.
/// The bound that a side names is finite. The arrays are never written to.
/// </summary>
internal sealed record PairedSystem(ProblemMatrix Matrix, double[] Constant, double[] Lower, double[] Upper, Pair[] Pairs)
{
    /// <summary>The cost of each column, to be minimised, or null.</summary>
    public double[]? Cost { get; init; }

    /// <summary>The symmetric Q that adds ½xᵀQx to the cost, or null.</summary>
    public ProblemMatrix? Quadratic { get; init; }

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
        List<int> copied = [];
        Side AtZero(int variable)
        {
            if (lower[variable] <= 0 && upper[variable] >= 0)
            {
                lower[variable] = 0;
                return Side.Lower(variable);
            }

            copied.Add(variable);
            lower.Add(0);
            upper.Add(double.PositiveInfinity);
            return Side.Lower(lower.Count - 1);
        }

        Pair[] pairs = [.. problem.Pairs.Select(pair => new Pair(AtZero(pair.First), AtZero(pair.Second)))];
        return new PairedSystem(WithCopies(problem.Constraints, copied), new double[lower.Count - n], [.. lower], [.. upper], pairs)
        { Cost = problem.Objective?.Raw(), Quadratic = problem.Quadratic, Integers = [.. problem.Integers] };
    }

    public static PairedSystem From(Problem problem) => problem switch
    {
        Lcp lcp => From(lcp),
        MixedLcp mixed => From(mixed),
        Lpcc lpcc => From(lpcc),
        FrictionLcp => throw new UnsupportedSolveException($"{problem.Kind} can be solved, verified and converted, but no more"),
        _ => throw new ArgumentException($"{problem.Kind} must be restated as an LCP first", nameof(problem)),
    };

    /// <summary>The bound that a side names.</summary>
    public double Anchor(Side side) => side.IsUpper ? Upper[side.Variable] : Lower[side.Variable];

    /// <summary>How far a side's variable is from its bound at a point; negative if it is beyond.</summary>
    public double GapAt(Side side, ReadOnlySpan<double> columns)
    {
        int row = side.Variable - Columns;
        double value = row < 0 ? columns[side.Variable] : Residuals.Row(Matrix, row, Constant[row], columns).Value;
        return side.Sign * (value - Anchor(side));
    }

    public bool IsFixed(int variable) => Lower[variable] == Upper[variable];

    public bool IsFree(int variable) => double.IsInfinity(Lower[variable]) && double.IsInfinity(Upper[variable]);

    public double ObjectiveAt(ReadOnlySpan<double> columns) => Residuals.Objective(Cost ?? [], Quadratic, columns);

    /// <summary>By variable: whether it is in a pair.</summary>
    public bool[] PairedVariables()
    {
        bool[] isPaired = new bool[Variables];
        foreach (var (first, second) in Pairs)
        {
            isPaired[first.Variable] = isPaired[second.Variable] = true;
        }

        return isPaired;
    }

    /// <summary>By column: whether it is continuous, and in no pair and no quadratic term.</summary>
    public bool[] PlainColumns()
    {
        bool[] isPaired = PairedVariables(), isPlain = new bool[Columns];
        for (int j = 0; j < isPlain.Length; j++)
        {
            isPlain[j] = !isPaired[j] && !IsCurved(j);
        }

        Array.ForEach(Integers, j => isPlain[j] = false);
        return isPlain;
    }

    /// <summary>By column: whether it is plain and fixed.</summary>
    public bool[] ConstantColumns()
    {
        bool[] isConstant = PlainColumns();
        for (int j = 0; j < isConstant.Length; j++)
        {
            isConstant[j] &= IsFixed(j);
        }

        return isConstant;
    }

    public bool IsCurved(int column) => Quadratic is not null && !Quadratic.ColumnsOf(column).IsEmpty;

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

    private static ProblemMatrix WithCopies(ProblemMatrix rows, List<int> columns)
    {
        int count = rows.NonzeroCount;
        return columns.Count == 0 ? rows : new ProblemMatrix(
            rows.ColumnCount,
            [.. rows.RowStart, .. Enumerable.Range(count + 1, columns.Count)],
            [.. rows.Columns.AsSpan(0, count), .. columns],
            [.. rows.Values.AsSpan(0, count), .. columns.Select(_ => 1.0)]);
    }
}
