namespace LcpMilp;

/// <summary>
/// The signs that a point allows the multipliers of its rows and bounds. The duals solve a linear program that makes the gradient Aᵀy
/// plus the multipliers of the bounds, so they are the same whichever method found the point.
/// </summary>
internal sealed class Stationarity
{
    /// <summary>A bound this near, beside the size of the terms, is active.</summary>
    private const double Active = 1e-9;

    /// <summary>The share of the gradient that may stay unexplained, as the point is an optimum only to rounding.</summary>
    private const double Unexplained = 1e-7;

    private readonly ProblemMatrix matrix;

    public Stationarity(ProblemMatrix matrix, double[] rowLower, double[] rowUpper, double[] lower, double[] upper, double[] x)
    {
        (this.matrix, Rows, Bounds) = (matrix, new Signs[matrix.RowCount], new Signs[x.Length]);
        for (int row = 0; row < Rows.Length; row++)
        {
            var (value, size) = Residuals.Row(matrix, row, 0, x);
            Rows[row] = new Signs(IsAt(value, rowLower[row], size), IsAt(value, rowUpper[row], size));
        }

        for (int j = 0; j < x.Length; j++)
        {
            Bounds[j] = new Signs(IsAt(x[j], lower[j]), IsAt(x[j], upper[j]));
        }
    }

    public Signs[] Rows { get; }

    public Signs[] Bounds { get; }

    /// <summary>
    /// The duals on the piece of x, where the integers are fixed. Where both members of a pair are zero, both get the sign of an ordinary
    /// bound if that can be (strong stationarity). Otherwise the first is held at zero.
    /// </summary>
    public static Duals OnPiece(Lpcc problem, double[] x, SolveOptions limits, CancellationToken cancellation)
    {
        var signs = new Stationarity(
            problem.Constraints, problem.RowLower.Raw(), problem.RowUpper.Raw(), problem.Lower.Raw(), problem.Upper.Raw(), x);
        double[] cost = problem.Objective?.Raw() ?? [];
        Duals? Solve() => signs.Solve(
            j => problem.Quadratic is { } q ? Residuals.Row(q, j, cost[j], x) : (cost[j], Math.Abs(cost[j])), limits, cancellation);

        Array.ForEach([.. problem.Integers], j => signs.Bounds[j] = Signs.Any);
        List<int> undecided = [];
        foreach (var (first, second) in problem.Pairs)
        {
            signs.AllowFor(first, x[first], isHeld: first == second || !IsAt(x[second], 0));
            signs.AllowFor(second, x[second], isHeld: !IsAt(x[first], 0));
            undecided.AddRange(IsAt(x[first], 0) && IsAt(x[second], 0) ? [first] : []);
        }

        var duals = Solve();
        undecided.ForEach(j => signs.Bounds[j] = Signs.Any);
        return duals ?? (undecided.Count > 0 ? Solve() : null) ?? Duals.None;
    }

    /// <summary>The limits for the duals of a solve that has taken this long.</summary>
    public static SolveOptions LimitsAfter(TimeSpan elapsed, TimeSpan? timeLimit) =>
        new() { TimeLimit = timeLimit < elapsed ? TimeSpan.Zero : timeLimit - elapsed, Threads = 1 };

    public static bool IsAt(double value, double bound) => IsAt(value, bound, Math.Abs(value));

    public static bool IsAt(double value, double bound, double size) => Math.Abs(value - bound) <= Active * Math.Max(1, size);

    /// <summary>Null where no multipliers have these signs, or at a limit.</summary>
    /// <param name="slopeOf">The slope along one variable of the objective to minimise, and the sum of the sizes of its terms.</param>
    /// <param name="limits">For the linear program.</param>
    /// <param name="cancellation">Stops it.</param>
    public Duals? Solve(Func<int, (double Value, double Size)> slopeOf, SolveOptions limits, CancellationToken cancellation)
    {
        double[] gradient = new double[Bounds.Length];
        double scale = 0;
        for (int j = 0; j < gradient.Length; j++)
        {
            (gradient[j], double size) = slopeOf(j);
            scale = Math.Max(scale, size);
        }

        var columns = matrix.Transpose();
        var result = LcpSolver.Solve(Program(columns, gradient), limits, cancellation);
        if (!(result.Objective <= Unexplained * scale))
        {
            return null;
        }

        double[] y = [.. result.X.AsSpan(0, Rows.Length)], reduced = new double[gradient.Length];
        for (int j = 0; j < reduced.Length; j++)
        {
            reduced[j] = Math.Clamp(-Residuals.Row(columns, j, -gradient[j], y).Value, Bounds[j].Least, Bounds[j].Most) + 0.0;
        }

        return new Duals(ProblemData.Freeze(y), ProblemData.Freeze(reduced));
    }

    private void AllowFor(int member, double value, bool isHeld)
    {
        if (IsAt(value, 0))
        {
            Bounds[member] = isHeld ? Signs.Any : Bounds[member] with { MayBePositive = true };
        }
    }

    /// <summary>Row j says that gradient − Aᵀy is a multiplier of the bounds of xⱼ, up to two errors whose sum is minimised.</summary>
    private Lpcc Program(ProblemMatrix columns, double[] gradient)
    {
        int count = gradient.Length, variables = Rows.Length + (2 * count);
        var rows = new MatrixBuilder(count, columns.NonzeroCount + (2 * count));
        double[] least = new double[count], most = new double[count];
        for (int j = 0; j < count; j++)
        {
            rows.AddRowOf(columns, j);
            rows.Add(Rows.Length + (2 * j), 1);
            rows.Add(Rows.Length + (2 * j) + 1, -1);
            rows.EndRow();
            (least[j], most[j]) = (gradient[j] - Bounds[j].Most, gradient[j] - Bounds[j].Least);
        }

        double[] cost = new double[variables], lower = new double[variables], upper = new double[variables];
        for (int v = 0; v < variables; v++)
        {
            (cost[v], lower[v], upper[v]) = v < Rows.Length ? (0, Rows[v].Least, Rows[v].Most) : (1, 0, double.PositiveInfinity);
        }

        return Lpcc.FromMatrix(rows.Build(variables), least, most, pairs: [], cost, lower, upper);
    }

    /// <summary>The values that a multiplier may take.</summary>
    internal readonly record struct Signs(bool MayBePositive, bool MayBeNegative)
    {
        public static Signs Any => new(true, true);

        public double Least => MayBeNegative ? double.NegativeInfinity : 0;

        public double Most => MayBePositive ? double.PositiveInfinity : 0;
    }
}
