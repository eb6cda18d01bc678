using static System.FormattableString;

namespace LcpMilp.Certify;

/// <summary>One condition on a point.</summary>
/// <param name="Residual">How far it is from holding, with a row measured against its terms or 1, whichever is more.</param>
/// <param name="Share">The same with a row measured against its terms alone, which no choice of units changes.</param>
/// <param name="Describe">Its place and the values in it.</param>
internal readonly record struct Condition(double Residual, double Share, Func<string> Describe);

/// <summary>Lists the conditions that a floating-point answer must meet, in the order of the problem's data.</summary>
internal static class PointChecker
{
    public static IEnumerable<Condition> Conditions(MixedLcp problem, IReadOnlyList<double> z)
    {
        var (w, size) = Rows(problem.M, [.. problem.Q], z);
        double Median(int i, double scale) => Math.Abs(Math.Min(z[i] - problem.Lower[i], Math.Max(z[i] - problem.Upper[i], w[i] / scale)));
        return Enumerable.Range(0, problem.Order).Select(i => new Condition(
            Median(i, Math.Max(1, size[i])),
            Median(i, Math.Max(double.Epsilon, size[i])),
            () => Invariant($"pair {i} has z = {z[i]} and w = {w[i]}")));
    }

    public static IEnumerable<Condition> Conditions(Lpcc problem, IReadOnlyList<double> x)
    {
        static double Outside(double value, double lower, double upper) => Math.Max(0, Math.Max(lower - value, value - upper));
        for (int j = 0; j < x.Count; j++)
        {
            int index = j;
            double outside = Outside(x[j], problem.Lower[j], problem.Upper[j]);
            yield return new Condition(outside, outside, () => Invariant($"x[{index}] = {x[index]} is outside its bounds"));
        }

        foreach (int j in problem.Integers)
        {
            double fraction = Math.Abs(x[j] - Math.Round(x[j]));
            yield return new Condition(fraction, fraction, () => Invariant($"x[{j}] = {x[j]} is not a whole number"));
        }

        var (activity, size) = Rows(problem.Constraints, new double[problem.RowLower.Length], x);
        for (int i = 0; i < activity.Length; i++)
        {
            int index = i;
            double outside = Outside(activity[i], problem.RowLower[i], problem.RowUpper[i]);
            yield return new Condition(
                outside / Math.Max(1, size[i]), outside / Math.Max(double.Epsilon, size[i]), () => Invariant($"row {index} is {activity[index]}, outside its bounds"));
        }

        foreach (var (k, (first, second)) in problem.Pairs.Index())
        {
            double least = Math.Abs(Math.Min(x[first], x[second]));
            yield return new Condition(least, least, () => Invariant($"pair {k} has x[{first}] = {x[first]} and x[{second}] = {x[second]}"));
        }
    }

    /// <summary>Adds Ax to the constants, and sums the magnitudes of each row's terms.</summary>
    public static (double[] Value, double[] Size) Rows(ProblemMatrix matrix, double[] constants, IReadOnlyList<double> x)
    {
        double[] size = Array.ConvertAll(constants, Math.Abs);
        foreach (var (row, column, value) in matrix.Entries)
        {
            constants[row] += value * x[column];
            size[row] += Math.Abs(value * x[column]);
        }

        return (constants, size);
    }
}
