using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// Wolfe's way off a degenerate vertex. Each basic variable is imagined a random, infinitely small distance inside its bound, and those
/// distances break the ties of the ratio test. Every step then gains something imaginary, and no value or bound has to be put back.
/// </summary>
internal sealed class Perturbation
{
    /// <summary>Added to each distance, so that one near zero does not make a tiny pivot win.</summary>
    private const double Slack = 1e-3;

    /// <summary>By variable.</summary>
    private readonly double[] distances;

    public Perturbation(Vertex vertex, SplitMix random)
    {
        distances = new double[vertex.System.Variables];
        foreach (int v in vertex.Tableau.Basic)
        {
            distances[v] = vertex.Lower[v] == vertex.Upper[v] ? 0 : 1 + random.NextDouble();
        }
    }

    /// <summary>Among rows that block at once, the one with the largest pivot times this blocks first.</summary>
    public double Urgency(Vertex vertex, int row) => 1 / (distances[vertex.Tableau.Basic[row]] + Slack);

    /// <summary>Takes the imaginary step along the edge whose column is loaded, before the pivot on the row that ends it.</summary>
    public void Follow(Vertex vertex, int slot, double direction, int row)
    {
        int[] basic = vertex.Tableau.Basic;
        double length = distances[basic[row]] / Math.Abs(vertex.Column.Values[row]);
        foreach (int i in vertex.Column.Places)
        {
            double inward = vertex.RowValue[i] - vertex.RowLower[i] <= vertex.RowUpper[i] - vertex.RowValue[i] ? direction : -direction;
            bool isFixed = vertex.RowLower[i] == vertex.RowUpper[i];
            distances[basic[i]] = isFixed ? 0 : Math.Abs(distances[basic[i]] + (inward * length * vertex.Column.Values[i]));
        }

        distances[vertex.Tableau.Nonbasic[slot]] = length;
    }
}
