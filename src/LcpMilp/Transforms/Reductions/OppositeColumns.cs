using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Joins x⁺ and x⁻, two nonnegative columns that are opposite in every row and in the cost, into the one variable x⁺ − x⁻.
/// </summary>
internal static class OppositeColumns
{
    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem system)
    {
        bool[] isPlain = system.PlainColumns();
        double[] fingerprints = [.. system.Cost ?? new double[system.Columns]];
        for (int i = 0; i < system.Rows; i++)
        {
            double weight = 1 + (SplitMix.Mix((ulong)i + 1) / (double)ulong.MaxValue);
            for (int k = system.Matrix.RowStart[i]; k < system.Matrix.RowStart[i + 1]; k++)
            {
                fingerprints[system.Matrix.Columns[k]] += weight * system.Matrix.Values[k];
            }
        }

        ProblemMatrix? byColumns = null;
        Dictionary<double, int> waiting = [];
        List<(int Plus, int Minus)> joined = [];
        foreach (int j in Enumerable.Range(0, system.Columns).Where(j => isPlain[j] && system.Lower[j] == 0))
        {
            if (waiting.Remove(-fingerprints[j], out int plus) && AreOpposite(system, byColumns ??= system.Matrix.Transpose(), plus, j))
            {
                joined.Add((plus, j));
            }
            else
            {
                waiting[fingerprints[j]] = j;
            }
        }

        return joined.Count > 0 ? Join(system, joined) : null;
    }

    private static Transform Join(PairedSystem system, List<(int Plus, int Minus)> joined)
    {
        var edit = new ModelEdit(system);
        foreach (var (plus, minus) in joined)
        {
            (edit.Lower[plus], edit.IsDropped[minus]) = (-system.Upper[minus], true);

            // Both rise until the difference, which stands in the place of x⁺, has left it nonnegative.
            edit.Steps.Add(new RecoveryStep(plus, 1, 0) { Direction = 1, Companion = (minus, 1) }, (plus, 1));
        }

        return edit.Build();
    }

    private static bool AreOpposite(PairedSystem system, ProblemMatrix byColumns, int first, int second) =>
        system.Cost?[first] == -system.Cost?[second]
        && byColumns.ColumnsOf(first).SequenceEqual(byColumns.ColumnsOf(second))
        && byColumns.ValuesOf(first).ToArray().Select(value => -value).SequenceEqual(byColumns.ValuesOf(second).ToArray());
}
