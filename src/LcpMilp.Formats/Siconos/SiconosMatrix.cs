using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Siconos;

/// <summary>Reads a Siconos matrix, dense, in sparse blocks or sparse. Dense parts are stored column by column.</summary>
internal static class SiconosMatrix
{
    private const int Dense = 0;
    private const int SparseBlocks = 1;
    private const int Sparse = 2;

    public static NumberArray Read(WordReader words, int order)
    {
        long storage = words.Integer("the storage type of a Siconos matrix (0 dense, 1 blocks, 2 sparse)", Dense, Sparse);
        ReadShape(words, order);
        if (storage != Dense)
        {
            return storage == SparseBlocks ? ReadBlocks(words, order) : CSparseText.Read(words, order);
        }

        ReadShape(words, order);
        return NumberArray.FromColumnMajor(order, order, words.Numbers(ReadLimits.RequireShape(order, order, "M"), "M"));
    }

    private static void ReadShape(WordReader words, int order)
    {
        words.Integer("the number of rows of M", order, order);
        words.Integer("the number of columns of M", order, order);
    }

    private static NumberArray ReadBlocks(WordReader words, int order)
    {
        List<MatrixEntry> entries = [];
        int blocks = (int)words.Integer("the number of blocks", 0, ReadLimits.Entries);
        if (blocks == 0)
        {
            return NumberArray.FromEntries(order, order, entries);
        }

        int blockRows = (int)words.Integer("the number of block rows", 1, order), blockColumns = (int)words.Integer("the number of block columns", 1, order);
        int[] rowEnds = Ascending(words, blockRows, order, "the block row ends"), columnEnds = Ascending(words, blockColumns, order, "the block column ends");
        int startCount = (int)words.Integer("the number of row starts", 2, blockRows + 1);
        words.Integer("the number of block positions", blocks, blocks);
        int[] starts = Ascending(words, startCount, blocks, "the row starts");
        int[] positions = new int[words.RequireRoom(blocks, "the block positions")];
        for (int block = 0; block < blocks; block++)
        {
            positions[block] = (int)words.Integer("the column of a block", 0, blockColumns - 1);
        }

        for (int row = 0, block = 0; row + 1 < startCount; row++)
        {
            for (; block < starts[row + 1]; block++)
            {
                words.Integer("the number of a block", block, block);
                ReadBlock(words, Extent(rowEnds, row), Extent(columnEnds, positions[block]), entries);
            }
        }

        return NumberArray.FromEntries(order, order, entries);
    }

    private static void ReadBlock(WordReader words, (int Start, int End) rows, (int Start, int End) columns, List<MatrixEntry> entries)
    {
        for (int j = columns.Start; j < columns.End; j++)
        {
            for (int i = rows.Start; i < rows.End; i++)
            {
                entries.Add(new MatrixEntry(i, j, words.Number("a block of M")));
            }
        }
    }

    private static (int Start, int End) Extent(int[] ends, int index) => (index == 0 ? 0 : ends[index - 1], ends[index]);

    /// <summary>Whole numbers that never fall and that end at <paramref name="last"/>.</summary>
    private static int[] Ascending(WordReader words, int count, int last, string what)
    {
        int[] values = new int[words.RequireRoom(count, what)];
        for (int i = 0; i < count; i++)
        {
            values[i] = (int)words.Integer($"each of {what}", i == count - 1 ? last : i == 0 ? 0 : values[i - 1], last);
        }

        return values;
    }
}
