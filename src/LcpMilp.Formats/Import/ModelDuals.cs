using static LcpMilp.Stationarity;

namespace LcpMilp.Formats.Import;

/// <summary>The duals of a model's own rows and variables, with its own sense: the rates at which its objective changes.</summary>
internal static class ModelDuals
{
    /// <summary>As <see cref="OnPiece"/> gives them for a problem. There are none without an objective, or at a limit.</summary>
    public static Duals Find(AlgebraicModel model, double[] x, SolveOptions limits, CancellationToken cancellation)
    {
        if (model.Objective is not { } objective)
        {
            return Duals.None;
        }

        (double, double) SlopeOf(int j)
        {
            var (slope, size) = objective.SlopeAt(j, x);
            return (objective.Sign * slope, size);
        }

        var duals = AllowedSigns(model, x, isStrong: true).Solve(SlopeOf, limits, cancellation);
        if (duals is null && model.Conditions.Length + model.Sets.Length > 0)
        {
            duals = AllowedSigns(model, x, isStrong: false).Solve(SlopeOf, limits, cancellation);
        }

        double InOwnSense(double rate) => (objective.Sign * rate) + 0.0;
        return duals is null ? Duals.None : new Duals([.. duals.Rows.Select(InOwnSense)], [.. duals.ReducedCosts.Select(InOwnSense)]);
    }

    /// <summary>Unless <paramref name="isStrong"/>, a variable that rests where its function is zero too is held there.</summary>
    private static Stationarity AllowedSigns(AlgebraicModel model, double[] x, bool isStrong)
    {
        var signs = new Stationarity(model.Matrix, model.RowLower, model.RowUpper, model.Lower, model.Upper, x);
        Array.ForEach(model.Integers, j => signs.Bounds[j] = Signs.Any);
        foreach (var condition in model.Conditions)
        {
            int j = condition.Variable;
            var (value, size) = model.FunctionAt(condition, x);
            var (lower, upper) = model.AnchorsOf(condition);
            bool isZero = IsAt(value, 0, size), isAtLower = IsAt(x[j], lower), isAtUpper = IsAt(x[j], upper);
            signs.Rows[condition.Row] = new Signs(isZero && !isAtUpper, isZero && !isAtLower);
            if (!isZero || (!isStrong && (isAtLower || isAtUpper)))
            {
                signs.Bounds[j] = Signs.Any;
            }
        }

        foreach (int[] set in model.Sets)
        {
            bool hasNonzero = Array.Exists(set, j => !IsAt(x[j], 0));
            int[] held = hasNonzero ? Array.FindAll(set, j => IsAt(x[j], 0)) : [.. set.Skip(isStrong ? set.Length : 1)];
            Array.ForEach(held, j => signs.Bounds[j] = Signs.Any);
        }

        return signs;
    }
}
