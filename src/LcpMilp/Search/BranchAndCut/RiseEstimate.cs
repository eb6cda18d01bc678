using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Guesses from a dense tableau how much a bound change raises the cost: the distance to the new bound, measured along the edges
/// that lead there, each weighted by its reduced cost. Unlike the plain gap, that tells a cheap move at this node from a dear one.
/// </summary>
internal sealed class RiseEstimate
{
    /// <summary>Each edge is taken to cost this share of the mean more, as the cheapest ones are soon blocked.</summary>
    private const double Toll = 0.5;

    private IndexedVector rowScratch = new(0);
    private double[] reduced = [];
    private double[] rising = [];
    private double[] falling = [];

    /// <summary>Reads the reduced costs at the program's vertex.</summary>
    public void Price(NodeLp lp)
    {
        var vertex = lp.Vertex;
        if (rowScratch.Values.Length != vertex.Tableau.Rows || reduced.Length != vertex.CanRise.Length)
        {
            int slots = vertex.CanRise.Length;
            (rowScratch, reduced, rising, falling) = (new(vertex.Tableau.Rows), new double[slots], new double[slots], new double[slots]);
        }

        Simplex.ReducedCosts(vertex, lp.Solver.Cost, rowScratch, reduced);
        double sum = 0, count = 0;
        for (int slot = 0; slot < reduced.Length; slot++)
        {
            double movable = Fast.Max(vertex.CanRise[slot], vertex.CanFall[slot]);
            (sum, count) = (sum + (movable * Math.Abs(reduced[slot])), count + movable);
        }

        double toll = sum > 0 ? Toll * sum / count : 1;
        for (int slot = 0; slot < reduced.Length; slot++)
        {
            double ease = 1 / (Math.Abs(reduced[slot]) + toll);
            (rising[slot], falling[slot]) = (ease * vertex.CanRise[slot], ease * vertex.CanFall[slot]);
        }
    }

    /// <summary>Zero if the vertex is within the new bound.</summary>
    public double Of(Vertex vertex, BoundChange change)
    {
        double sign = change.Side.Sign, distance = sign * (change.Value - vertex.ValueOf(change.Side.Variable));
        int place = vertex.Tableau.Place[change.Side.Variable];
        if (distance <= 0 || vertex.Tableau is not DenseTableau dense)
        {
            return Math.Max(0, distance);
        }

        double speed =
            place < 0 ? rising[~place] + falling[~place] : Math.Sqrt(Kernels.UsefulNorm(dense.Row(place), sign, rising, falling));
        return distance / (speed + Tolerances.DoubtfulPivot);
    }
}
