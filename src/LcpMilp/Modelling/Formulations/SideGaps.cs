using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>The gaps of a system's sides at a point of its problem.</summary>
internal static class SideGaps
{
    /// <summary>The point with a value for every column. A mixed LCP's may lack those that take up a negative w.</summary>
    public static double[] WithParts(this PairedSystem system, double[] point)
    {
        double[] columns = new double[system.Columns];
        point.AsSpan(0, Math.Min(point.Length, columns.Length)).CopyTo(columns);
        foreach (var (row, column, _) in system.Matrix.Entries.Where(entry => entry.Column >= point.Length))
        {
            columns[column] = Math.Max(0, -Residuals.Row(system.Matrix, row, system.Constant[row], columns).Value);
        }

        return columns;
    }

    public static double GapAt(this PairedSystem system, Side side, double[] columns)
    {
        int row = side.Variable - system.Columns;
        double value = row < 0 ? columns[side.Variable] : Residuals.Row(system.Matrix, row, system.Constant[row], columns).Value;
        return side.Sign * (value - system.Anchor(side));
    }
}
