using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Tables;

/// <summary>Recognises the sums that people put under a table, or beside it.</summary>
internal static class Totals
{
    /// <summary>Sums are often shown with fewer digits than they were computed with.</summary>
    private const double Rounding = 1e-3;

    public static bool IsLabelled(Table table, TableRow row) => PartNames.IsTotal(table.Label(row));

    /// <summary>Whether the last row is the sum of two or more above it.</summary>
    public static bool AddUp(Table table, List<TableRow> rows, IEnumerable<int> columns) => rows.Count > 2 && columns.All(column =>
        table.IsEmpty(rows[^1], column)
            || IsSum(table.Number(rows[^1], column), rows.SkipLast(1).Select(row => table.Number(row, column))));

    public static bool IsSum(double total, IEnumerable<double> terms)
    {
        double[] all = [.. terms];
        return Math.Abs(all.Sum() - total) <= Rounding * all.Sum(Math.Abs);
    }

    public static InvalidProblemException Refusal(Table table, TableRow row) =>
        new($"{table.Place(row)}: this is a row of totals, which is no part of the problem; remove it");
}
