using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>The squared length of each row of B⁻¹, for dual steepest-edge pricing, kept by the update of Forrest and Goldfarb.</summary>
internal sealed class DualEdgeWeights
{
    /// <summary>An update that cancels must not make a row look irresistible.</summary>
    private const double Least = 1e-4;

    private readonly IndexedVector leaving;

    public DualEdgeWeights(int rows)
    {
        leaving = new IndexedVector(rows);
        Weights = new double[rows];
        Weights.AsSpan().Fill(1);
    }

    public double[] Weights { get; }

    /// <summary>Notes the row of B⁻¹ that is about to leave, which also gives its exact weight.</summary>
    public void Load(int row, IndexedVector inverseRow)
    {
        double weight = 0;
        leaving.Clear();
        foreach (int i in inverseRow.Places)
        {
            leaving.Append(i, inverseRow.Values[i]);
            weight += inverseRow.Values[i] * inverseRow.Values[i];
        }

        Weights[row] = weight;
    }

    /// <summary>Follows the exchange of the loaded row with this column. The factors must still be those from before it.</summary>
    public void Update(int row, IndexedVector column, BasisFactor factor)
    {
        factor.Solve(leaving);
        double[] weights = Weights, overlaps = leaving.Values, entries = column.Values;
        double inverse = 1 / entries[row], weight = weights[row];
        foreach (int i in column.Places)
        {
            double ratio = entries[i] * inverse;
            weights[i] = Fast.Max(Least, weights[i] + (ratio * ((ratio * weight) - (2 * overlaps[i]))));
        }

        weights[row] = Fast.Max(Least, weight * inverse * inverse);
    }
}
