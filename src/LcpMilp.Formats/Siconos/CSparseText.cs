using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Siconos;

/// <summary>Reads Siconos's sparse storage, which is CSparse's printout of a matrix: as triplets, or column by column.</summary>
internal static class CSparseText
{
    private const int Triplets = 1;
    private const int CompressedColumns = 2;

    public static NumberArray Read(WordReader words, int order)
    {
        long layout = words.Integer("the layout of a sparse matrix (1 triplets, 2 columns)", Triplets, CompressedColumns);

        // The banner names CSparse's version, and the next line ends "nnz: COUNT" or "nnz: COUNT, 1-norm: NORM".
        SkipPast(words, "nnz:");
        int count = NumberText.TryParseInteger(words.Next().TrimEnd(','), out long declared)
            ? words.RequireRoom(ReadLimits.RequireEntries(declared, "M"), "M")
            : throw words.Error("the number of entries must follow 'nnz:'");
        while (!words.AtEndOfLine)
        {
            words.Next();
        }

        List<MatrixEntry> entries = new(count);
        if (layout == CompressedColumns)
        {
            ReadColumns(words, order, count, entries);
        }

        while (entries.Count < count)
        {
            int row = (int)words.Integer("the row of an entry", 0, order - 1);
            int column = (int)words.Integer("the column of an entry", 0, order - 1);
            entries.Add(new MatrixEntry(row, column, ReadValue(words)));
        }

        return NumberArray.FromEntries(order, order, entries);
    }

    /// <summary>Each column opens "col J : locations FIRST to LAST".</summary>
    private static void ReadColumns(WordReader words, int order, int count, List<MatrixEntry> entries)
    {
        for (int column = 0; column < order; column++)
        {
            Expect(words, "col");
            words.Integer("the number of a column", column, column);
            Expect(words, ":");
            Expect(words, "locations");
            words.Integer("the first location of a column", entries.Count, entries.Count);
            Expect(words, "to");
            long last = words.Integer("the last location of a column", (column == order - 1 ? count : entries.Count) - 1, count - 1);
            while (entries.Count <= last)
            {
                entries.Add(new MatrixEntry((int)words.Integer("the row of an entry", 0, order - 1), column, ReadValue(words)));
            }
        }
    }

    private static double ReadValue(WordReader words)
    {
        Expect(words, ":");
        return words.Number("an entry of M");
    }

    private static void Expect(WordReader words, string expected)
    {
        var word = words.Next();
        if (!word.SequenceEqual(expected))
        {
            throw words.Error(word.IsEmpty ? "the file ends early, in M" : $"expected '{expected}' in M, not {TextError.Quote(word)}");
        }
    }

    private static void SkipPast(WordReader words, string mark)
    {
        for (var word = words.Next(); !word.SequenceEqual(mark); word = words.Next())
        {
            if (word.IsEmpty)
            {
                throw words.Error($"the file ends early: a sparse matrix must give its number of entries after '{mark}'");
            }
        }
    }
}
