using static System.FormattableString;

namespace LcpMilp.Formats.Import;

/// <summary>
/// Finds what a point breaks in a model as its file states it, so that a rejection names the user's own rows and variables.
/// </summary>
internal static class ModelCheck
{
    /// <summary>The first fault, or null. A row is measured against the size of its terms.</summary>
    public static string? Fault(AlgebraicModel model, double[] x, double tolerance)
    {
        if (x.Length != model.VariableCount)
        {
            return $"x has {Counted.Of(x.Length, "entry")}, but the model has {Counted.Of(model.VariableCount, "variable")}";
        }

        foreach (var (residual, describe) in Requirements(model, x, tolerance))
        {
            if (!(residual <= tolerance))
            {
                return Invariant($"{describe()}: the residual {residual:G3} is above the tolerance {tolerance}");
            }
        }

        return null;
    }

    private static IEnumerable<(double Residual, Func<string> Describe)> Requirements(AlgebraicModel model, double[] x, double tolerance)
    {
        var names = model.Names;
        foreach (var (j, value) in x.Index())
        {
            double outside = Math.Max(model.Lower[j] - value, value - model.Upper[j]);
            bool mayBeZero = model.SemiContinuous.AsSpan().BinarySearch(j) >= 0;
            yield return (mayBeZero ? Math.Min(outside, Math.Abs(value)) : outside, () => $"{names.Variable(j)} is outside its bounds");
        }

        foreach (int j in model.Integers)
        {
            yield return (Math.Abs(x[j] - Math.Round(x[j])), () => $"{names.Variable(j)} is not whole");
        }

        var switchedOff = model.Indicators.Where(each => x[each.Variable] > 0.5 != each.HoldsAtOne).Select(each => each.Row);
        foreach (int row in Enumerable.Range(0, model.RowCount).Except(switchedOff))
        {
            var (value, size) = model.RowAt(row, 0, x);
            double outside = Math.Max(model.RowLower[row] - value, value - model.RowUpper[row]);
            yield return (outside / Math.Max(1, size), () => $"{names.Row(row)} does not hold");
        }

        foreach (var condition in model.Conditions)
        {
            int j = condition.Variable;
            var (value, size) = model.FunctionAt(condition, x);
            var (lower, upper) = model.AnchorsOf(condition);
            double residual = Residuals.OfPair(x[j] - lower, x[j] - upper, value / Math.Max(1, size));
            yield return (residual, () => $"{names.Row(condition.Row)} is not complementary to {names.Variable(j)}");
        }

        foreach (int[] set in model.Sets.Where(set => set.Length > 1))
        {
            int[] bySize = [.. set.OrderByDescending(j => Math.Abs(x[j]))];
            var (first, second) = (bySize[0], bySize[1]);
            yield return (Math.Abs(x[second]), () => $"{names.Variable(first)} and {names.Variable(second)} of one set are both nonzero");
        }

        foreach (int[] set in model.NeighbourSets)
        {
            int first = Array.FindIndex(set, j => Math.Abs(x[j]) > tolerance);
            int last = Array.FindLastIndex(set, j => Math.Abs(x[j]) > tolerance);
            if (last > first + 1)
            {
                yield return (Math.Min(Math.Abs(x[set[first]]), Math.Abs(x[set[last]])),
                    () => $"{names.Variable(set[first])} and {names.Variable(set[last])} are both nonzero, and no neighbours in their set");
            }
        }
    }
}
