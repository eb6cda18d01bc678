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

        model = model.IsPlain ? model : Tangent(model, x);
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

    /// <summary>The plain model that agrees with this one near a point, with the same rows and variables.</summary>
    private static AlgebraicModel Tangent(AlgebraicModel model, double[] x)
    {
        double[] lower = [.. model.Lower], upper = [.. model.Upper], rowLower = [.. model.RowLower], rowUpper = [.. model.RowUpper];
        List<MatrixEntry> entries = [.. model.Matrix.Entries];
        double[] shifts = new double[model.RowCount];
        foreach (var (row, (first, second, factor)) in model.RowProducts.SelectMany(row => row.Value.Select(product => (row.Key, product))))
        {
            entries.AddRange(new MatrixEntry(row, first, factor * x[second]), new MatrixEntry(row, second, factor * x[first]));
            double shift = factor * x[first] * x[second];
            (rowLower[row], rowUpper[row], shifts[row]) = (rowLower[row] + shift, rowUpper[row] + shift, shifts[row] + shift);
        }

        foreach (var (row, _, _) in model.Indicators.Where(each => x[each.Variable] > 0.5 != each.HoldsAtOne))
        {
            (rowLower[row], rowUpper[row]) = (double.NegativeInfinity, double.PositiveInfinity);
        }

        var switched = model.SemiContinuous.Where(j => lower[j] > 0 || upper[j] < 0).Concat(model.NeighbourSets.SelectMany(set => set));
        foreach (int j in switched.Where(j => IsAt(x[j], 0)))
        {
            lower[j] = upper[j] = 0;
        }

        return new AlgebraicModel(ProblemMatrix.FromEntries(model.RowCount, x.Length, entries), rowLower, rowUpper, lower, upper)
        {
            Integers = model.Integers,
            Conditions = Array.ConvertAll(model.Conditions, each => each with { Constant = each.Constant - shifts[each.Row] }),
            Sets = model.Sets,
        };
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
