using LcpMilp.Engines;
using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The rows that say that at most one of some integers is chosen. Such a row is a binary itself, and a branch on it decides whether any is
/// chosen without saying which. Where the choices are nearly alike, branches on them alone would try out every combination.
/// </summary>
internal static class PackingRows
{
    /// <summary>With two choices, branches on them do as well.</summary>
    private const int LeastChoices = 3;

    /// <summary>The variable of each such row, and the step in which it moves.</summary>
    public static (int Variable, double Step)[] Of(PairedSystem system, Integrality integers)
    {
        List<(int, double)> found = [];
        for (int row = 0, v = system.Columns; row < system.Rows && integers.Columns.Length > 0; row++, v++)
        {
            double one = double.IsFinite(system.Upper[v]) ? system.Upper[v] : system.Lower[v];
            var columns = system.Matrix.ColumnsOf(row);
            bool isPacking = columns.Length >= LeastChoices && system.Constant[row] == 0 && !system.IsFixed(v)
                && (one > 0 ? system.Upper[v] : system.Lower[v]) == one;
            for (int k = 0; isPacking && k < columns.Length; k++)
            {
                isPacking = one != 0 && system.Matrix.ValuesOf(row)[k] * integers.StepOf(columns[k]) == one;
            }

            if (isPacking)
            {
                found.Add((v, Math.Abs(one)));
            }
        }

        return [.. found];
    }
}
