using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>The squared length of each row of B⁻¹, for dual steepest-edge pricing, kept by the update of Forrest and Goldfarb.</summary>
internal sealed class DualEdgeWeights
{
    /// <summary>An update that cancels must not make a row look irresistible.</summary>
    private const double Least = 1e-4;

    /// <summary>Updates from guessed weights may grow without end, and must not overflow.</summary>
    private const double Most = 1e30;

    private readonly IndexedVector leaving;

    /// <summary>The weights by variable, while a factorisation or another basis changes the rows.</summary>
    private readonly double[] ofVariables;
    private int loaded = -1;

    public DualEdgeWeights(int rows, int variables)
    {
        ofVariables = new double[variables];
        ofVariables.AsSpan().Fill(1);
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

        (Weights[row], loaded) = (weight, row);
    }

    /// <summary>Notes the weight of each basic variable.</summary>
    public void PutAside(ReadOnlySpan<int> basic)
    {
        for (int i = 0; i < basic.Length; i++)
        {
            ofVariables[basic[i]] = Weights[i];
        }
    }

    /// <summary>
    /// Gives each row the weight that its variable last had here or in another tableau. For a nearby basis that is a good guess.
    /// </summary>
    public void TakeBack(ReadOnlySpan<int> basic, DualEdgeWeights from)
    {
        loaded = -1;
        for (int i = 0; i < basic.Length; i++)
        {
            Weights[i] = from.ofVariables[basic[i]] is < Most and var weight ? weight : 1;
        }
    }

    /// <summary>Follows the exchange of the loaded row with this column. The factors must still be those from before it.</summary>
    public void Update(int row, IndexedVector column, BasisFactor factor)
    {
        // The primal simplex method exchanges rows that it has not read.
        if (row != loaded)
        {
            (Weights[row], loaded) = (1, -1);
            return;
        }

        loaded = -1;
        factor.Solve(leaving);
        double[] weights = Weights, overlaps = leaving.Values, entries = column.Values;
        double inverse = 1 / entries[row], weight = weights[row];
        foreach (int i in column.Places)
        {
            double ratio = entries[i] * inverse;
            weights[i] = Math.Clamp(weights[i] + (ratio * ((ratio * weight) - (2 * overlaps[i]))), Least, Most);
        }

        weights[row] = Fast.Max(Least, weight * inverse * inverse);
    }
}
