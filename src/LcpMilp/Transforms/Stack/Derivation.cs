using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A multiple of an equation that a transform added to another row, or to the cost.</summary>
internal sealed record RowAddition(int Equation, double Factor, int To)
{
    public const int Cost = -1;
}

/// <summary>
/// A bound that a transform took from a row, or from that row plus a multiple of another. Multipliers that lean on the bound are
/// undone by leaning on those rows instead.
/// </summary>
internal readonly record struct Derivation(Side Side, int Row, int OtherRow = RecoveryStep.Nobody, double OtherFactor = 0)
{
    /// <summary>The way back for multipliers, by row.</summary>
    /// <param name="source">The model that was transformed.</param>
    /// <param name="derivations">In the order in which they were made.</param>
    /// <param name="places">The source's row for each row of the result. One that has none takes the place after the last.</param>
    /// <param name="factors">What the multipliers are multiplied by, or null for ones.</param>
    /// <param name="additions">Of equations that were not changed themselves.</param>
    public static Recovery Recover(
        PairedSystem source, List<Derivation> derivations, int[] places, double[]? factors = null, List<RowAddition>? additions = null)
    {
        var steps = new RecoveryBuilder();
        var byColumns = derivations.Count > 0 ? source.Matrix.Transpose() : source.Matrix;
        foreach (var (side, row, other, factor) in derivations)
        {
            // The weight of a row's variable is its multiplier, and that of a column is its cost less its entries' share.
            int v = side.Variable, own = v - source.Columns;
            double Effect(int i) => i == RecoveryStep.Nobody ? 0 : own < 0 ? -source.Matrix[i, v] : i == own ? 1 : 0;
            double pivot = Effect(row) + (factor * Effect(other));
            var step = new RecoveryStep(row, pivot, own < 0 ? source.Cost?[v] ?? 0 : 0)
            {
                Direction = -Math.Sign(side.Sign * pivot),
                Companion = (other, factor),
            };
            if (own < 0)
            {
                steps.Add(step, byColumns, v, factor: -1);
            }
            else
            {
                steps.Add(step, (own, 1));
            }
        }

        foreach (var (equation, factor, to) in additions ?? [])
        {
            bool isToCost = to == RowAddition.Cost;
            steps.Add(new RecoveryStep(equation, -1, isToCost ? -factor : 0), isToCost ? [] : [(to, factor)]);
        }

        return steps.Build(source.Rows, new double[source.Rows + 1], places, factors);
    }
}
