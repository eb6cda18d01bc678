namespace LcpMilp.Formats.Import;

/// <summary>
/// The multipliers y of a model's rows at an optimum: the rate at which the objective changes with each right-hand side.
/// They solve a linear program that makes the gradient Aᵀy plus the multipliers of the bounds, with the signs that the point allows.
/// Where both sides of a pair are zero, both must have the sign of an ordinary bound (strong stationarity). There may then be none.
/// </summary>
internal static class RowDuals
{
    /// <summary>A bound this near, beside the size of the terms, is active.</summary>
    private const double Active = 1e-9;

    /// <summary>The share of the gradient that may stay unexplained, as the point is an optimum only to rounding.</summary>
    private const double Unexplained = 1e-7;

    /// <summary>Null with integers, where no multipliers exist, or at a limit.</summary>
    public static double[]? Find(AlgebraicModel model, double[] x, SolveOptions limits, CancellationToken cancellation)
    {
        if (model.Objective is not { } objective || model.Integers.Length > 0)
        {
            return null;
        }

        var (rows, bounds) = AllowedSigns(model, x);
        double[] gradient = new double[x.Length];
        double scale = 0;
        for (int j = 0; j < x.Length; j++)
        {
            var (slope, size) = objective.SlopeAt(j, x);
            (gradient[j], scale) = (objective.Sign * slope, Math.Max(scale, size));
        }

        var result = LcpSolver.Solve(Stationarity(model, gradient, rows, bounds), limits, cancellation);
        return result.Objective <= Unexplained * scale ? [.. result.X.Take(model.RowCount).Select(y => objective.Sign * y)] : null;
    }

    /// <summary>Row j says that gradient − Aᵀy is a multiplier of the bounds of xⱼ, up to two errors whose sum is minimised.</summary>
    private static Lpcc Stationarity(AlgebraicModel model, double[] gradient, Interval[] rows, Interval[] bounds)
    {
        var columns = model.Matrix.Transpose();
        int errors = 2 * gradient.Length;
        var matrix = new MatrixBuilder(gradient.Length, columns.NonzeroCount + errors);
        for (int j = 0; j < gradient.Length; j++)
        {
            matrix.AddRowOf(columns, j);
            matrix.Add(rows.Length + (2 * j), 1);
            matrix.Add(rows.Length + (2 * j) + 1, -1);
            matrix.EndRow();
        }

        return Lpcc.FromMatrix(
            matrix.Build(rows.Length + errors),
            gradient.Select((slope, j) => slope - bounds[j].Most),
            gradient.Select((slope, j) => slope - bounds[j].Least),
            pairs: [],
            objective: [.. new double[rows.Length], .. Enumerable.Repeat(1.0, errors)],
            lower: [.. rows.Select(row => row.Least), .. new double[errors]],
            upper: [.. rows.Select(row => row.Most), .. Enumerable.Repeat(double.PositiveInfinity, errors)]);
    }

    private static (Interval[] Rows, Interval[] Bounds) AllowedSigns(AlgebraicModel model, double[] x)
    {
        Interval[] rows = new Interval[model.RowCount], bounds = new Interval[x.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            var (value, size) = Residuals.Row(model.Matrix, row, 0, x);
            rows[row] = Interval.Of(IsAt(value, model.RowLower[row], size), IsAt(value, model.RowUpper[row], size));
        }

        for (int j = 0; j < x.Length; j++)
        {
            bounds[j] = Interval.Of(IsAt(x[j], model.Lower[j]), IsAt(x[j], model.Upper[j]));
        }

        foreach (var condition in model.Conditions)
        {
            int j = condition.Variable;
            var (value, size) = model.FunctionAt(condition, x);
            var (lower, upper) = model.AnchorsOf(condition);
            if (IsAt(value, 0, size))
            {
                rows[condition.Row] = Interval.Of(mayBePositive: !IsAt(x[j], upper), mayBeNegative: !IsAt(x[j], lower));
            }
            else
            {
                bounds[j] = Interval.Any;
            }
        }

        foreach (int[] set in model.Sets.Where(set => Array.Exists(set, j => !IsAt(x[j], 0))))
        {
            Array.ForEach(set, j => bounds[j] = IsAt(x[j], 0) ? Interval.Any : bounds[j]);
        }

        return (rows, bounds);
    }

    private static bool IsAt(double value, double bound) => IsAt(value, bound, Math.Abs(value));

    private static bool IsAt(double value, double bound, double size) => Math.Abs(value - bound) <= Active * Math.Max(1, size);

    /// <summary>The values that a multiplier may take.</summary>
    private readonly record struct Interval(double Least, double Most)
    {
        public static Interval Any => Of(mayBePositive: true, mayBeNegative: true);

        public static Interval Of(bool mayBePositive, bool mayBeNegative) =>
            new(mayBeNegative ? double.NegativeInfinity : 0, mayBePositive ? double.PositiveInfinity : 0);
    }
}
