using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.MatrixMarket;

/// <summary>Writes M and q as one coordinate matrix.</summary>
internal static class MatrixMarketWriter
{
    public static void Write(Lcp problem, TextWriter writer)
    {
        var matrix = ProblemPart.Augmented(problem);
        writer.Write("%%MatrixMarket matrix coordinate real general\n% An LCP: M, with q as the last column.\n");
        writer.Write($"{matrix.RowCount} {matrix.ColumnCount} {matrix.NonzeroCount}\n");
        foreach (var (row, column, value) in matrix.Entries)
        {
            writer.Write($"{row + 1} {column + 1} {NumberText.Format(value)}\n");
        }
    }
}
