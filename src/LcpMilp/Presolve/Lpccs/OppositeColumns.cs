using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>
/// Joins x⁺ and x⁻, two nonnegative columns that are opposite in every row and in the cost, into the one variable x⁺ − x⁻.
/// </summary>
internal sealed class OppositeColumns : IReduction
{
    private readonly SystemEdit edit;
    private readonly List<(int Plus, int Minus)> joined;

    private OppositeColumns(PairedSystem system, List<(int Plus, int Minus)> joined)
    {
        this.joined = joined;
        edit = new SystemEdit(system);
        foreach (var (plus, minus) in joined)
        {
            (edit.Lower[plus], edit.IsDropped[minus]) = (-system.Upper[minus], true);
        }

        Reduced = edit.Build();
    }

    public PairedSystem Reduced { get; }

    /// <summary>Null if there are none.</summary>
    public static OppositeColumns? Of(PairedSystem system)
    {
        bool[] isPlain = SystemEdit.PlainColumns(system);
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

        return joined.Count > 0 ? new OppositeColumns(system, joined) : null;
    }

    public double[] Expand(ReadOnlySpan<double> columns, bool isRay)
    {
        double[] point = edit.Spread(columns);
        foreach (var (plus, minus) in joined)
        {
            (point[plus], point[minus]) = (Math.Max(0, point[plus]), Math.Max(0, -point[plus]));
        }

        return point;
    }

    private static bool AreOpposite(PairedSystem system, ProblemMatrix byColumns, int first, int second) =>
        system.Cost?[first] == -system.Cost?[second]
        && byColumns.ColumnsOf(first).SequenceEqual(byColumns.ColumnsOf(second))
        && byColumns.ValuesOf(first).ToArray().Select(value => -value).SequenceEqual(byColumns.ValuesOf(second).ToArray());
}
