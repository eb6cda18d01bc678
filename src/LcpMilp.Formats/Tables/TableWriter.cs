using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Writes n rows of n + 1 numbers: M, then q.</summary>
internal static class TableWriter
{
    public static void Write(Lcp problem, TextWriter writer, char separator)
    {
        if (problem.Order == 0)
        {
            throw new InvalidProblemException("a table cannot hold a problem of order 0; use .json");
        }

        var matrix = ProblemPart.Augmented(problem);
        ProblemPart.RequireDenseSize(matrix);
        foreach (double[] row in ProblemPart.DenseRows(matrix))
        {
            writer.Write(string.Join(separator, row.Select(NumberText.Format)));
            writer.Write('\n');
        }
    }
}
