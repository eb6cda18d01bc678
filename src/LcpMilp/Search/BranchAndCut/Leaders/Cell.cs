namespace LcpMilp.BranchAndCut;

/// <summary>
/// A polytope in few dimensions, as the hull of its corners. Each corner names as many facets as there are dimensions, and two that
/// share all but one are joined by an edge. No tolerance decides that, so rounding can add corners but never lose one.
/// </summary>
internal sealed class Cell
{
    private readonly (double[] Point, int[] Facets)[] corners;
    private readonly int nextFacet;

    private Cell((double[], int[])[] corners, int nextFacet) => (this.corners, this.nextFacet) = (corners, nextFacet);

    public IEnumerable<double[]> Corners => corners.Select(corner => corner.Point);

    public double[] Centre => [.. corners[0].Point.Select((_, k) => corners.Average(corner => corner.Point[k]))];

    public static Cell Box((double Least, double Most)[] ranges)
    {
        (double[], int[]) Corner(int ends) => (
            [.. ranges.Select((range, k) => ((ends >> k) & 1) == 0 ? range.Least : range.Most)],
            [.. ranges.Select((_, k) => (2 * k) + ((ends >> k) & 1))]);
        return new Cell([.. Enumerable.Range(0, 1 << ranges.Length).Select(Corner)], 2 * ranges.Length);
    }

    /// <summary>The parts where an affine function is at least zero and at most zero. It must have both signs at the corners.</summary>
    public (Cell Above, Cell Below) Split(Func<double[], double> function)
    {
        var bySign = corners.Select(corner => (Corner: corner, Value: function(corner.Point))).ToLookup(each => each.Value >= 0);
        List<(double[], int[])> between = [];
        foreach (var (high, up) in bySign[true])
        {
            foreach (var (low, down) in bySign[false])
            {
                if (Array.FindAll(high.Facets, low.Facets.Contains) is var edge && edge.Length >= high.Point.Length - 1)
                {
                    double share = up / (up - down);
                    between.Add(([.. high.Point.Zip(low.Point, (a, b) => a + (share * (b - a)))], [.. edge, nextFacet]));
                }
            }
        }

        Cell Part(bool isAbove) => new([.. bySign[isAbove].Select(each => each.Corner), .. between], nextFacet + 1);
        return (Part(true), Part(false));
    }
}
