using System.Numerics;

namespace LcpMilp.TestSupport;

/// <summary>Visits every complementary piece of a model. A set of pieces is skipped only when what they have in common is exactly empty.</summary>
internal static class BruteForceSearch<T>
    where T : IBinaryInteger<T>
{
    public static SolveStatus Status(BruteForceModel model) =>
        Relaxation(model) is not { } root ? SolveStatus.Infeasible : Pieces(model, root, 0).Any() ? SolveStatus.Solved : SolveStatus.NoSolution;

    /// <summary>The best point of each piece, or null for a piece on which the cost is unbounded.</summary>
    public static List<double[]?> Minima(BruteForceModel model, BigInteger[] cost) =>
        [.. Pieces(model).Select(piece => piece.Minimise(cost) ? Rounded(piece) : null)];

    /// <summary>The least cost over all pieces, rounded only at the end; minus infinity if it is unbounded.</summary>
    public static double Least(BruteForceModel model, BigInteger[] cost) => Pieces(model).Min(piece =>
    {
        if (!piece.Minimise(cost))
        {
            return double.NegativeInfinity;
        }

        var (numerators, denominator) = piece.Point;
        return (double)numerators.Select((value, j) => value * cost[j + 1]).Aggregate(BigInteger.Add) / (double)denominator;
    });

    public static bool IsBounded(BruteForceModel model) => Relaxation(model) is not { } root || Directions(model).All(root.Minimise);

    public static bool IsFinite(BruteForceModel model) => Pieces(model).All(piece =>
    {
        string start = Key(piece);
        return Directions(model).All(direction => piece.Minimise(direction) && Key(piece) == start);
    });

    public static List<double[]> Vertices(BruteForceModel model) =>
        [.. Pieces(model).SelectMany(piece => Corners(piece, model.Unknowns)).DistinctBy(Key).Select(Rounded)];

    private static BruteForceTableau<T>? Relaxation(BruteForceModel model)
    {
        var tableau = new BruteForceTableau<T>(model.Unknowns);
        model.Inequalities.ForEach(form => tableau.Add(form));
        return tableau.MakeFeasible() ? tableau : null;
    }

    private static IEnumerable<BruteForceTableau<T>> Pieces(BruteForceModel model) => Relaxation(model) is { } root ? Pieces(model, root, 0) : [];

    private static IEnumerable<BruteForceTableau<T>> Pieces(BruteForceModel model, BruteForceTableau<T> node, int depth) =>
        depth == model.Choices.Count ? [node] : model.Choices[depth].SelectMany(alternative =>
        {
            var child = node.Copy();
            if (alternative.Nonnegative is { } form)
            {
                child.Add(form);
            }

            int row = alternative.Zero is { } zero ? child.Add(zero) : model.Unknowns + alternative.Tight;
            return child.Tighten(row) && child.MakeFeasible() ? Pieces(model, child, depth + 1) : [];
        });

    /// <summary>Every feasible point that some further independent rows, from the given one on, pin down.</summary>
    private static IEnumerable<BruteForceTableau<T>> Corners(BruteForceTableau<T> face, int firstRow) =>
        face.IsPoint ? [face] : Enumerable.Range(firstRow, face.RowCount - firstRow).Where(row => !face.IsConstant(row)).SelectMany(row =>
        {
            var child = face.Copy();
            return child.Tighten(row) && child.MakeFeasible() ? Corners(child, row + 1) : [];
        });

    private static IEnumerable<BigInteger[]> Directions(BruteForceModel model) =>
        from j in Enumerable.Range(0, model.Unknowns)
        from sign in new[] { 1, -1 }
        select BruteForceModel.Integers([0, .. model.Unit(j).Select(value => sign * value)]);

    private static string Key(BruteForceTableau<T> tableau)
    {
        var (numerators, denominator) = tableau.Point;
        var divisor = numerators.Aggregate(denominator, BigInteger.GreatestCommonDivisor);
        return string.Join(' ', numerators.Append(denominator).Select(value => value / divisor));
    }

    private static double[] Rounded(BruteForceTableau<T> tableau)
    {
        var (numerators, denominator) = tableau.Point;
        return Array.ConvertAll(numerators, numerator =>
        {
            int shift = (int)(denominator.GetBitLength() - numerator.GetBitLength()) + 80;
            return Math.ScaleB((double)((numerator << shift) / denominator), -shift);
        });
    }
}
