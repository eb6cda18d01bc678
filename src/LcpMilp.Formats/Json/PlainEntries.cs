using System.Buffers.Text;
using csFastFloat;

namespace LcpMilp.Formats.Json;

/// <summary>
/// Scans a run of ", [row, column, value]" faster than a JSON reader, which sees five tokens in each.
/// It stops before anything unusual or wrong, and leaves that to the reader.
/// </summary>
internal static class PlainEntries
{
    /// <summary>Gives the bytes that the entries took.</summary>
    public static int Scan(ReadOnlySpan<byte> text, List<MatrixEntry> entries)
    {
        int done = 0, at = 0;
        while (entries.Count < ReadLimits.Entries && Take(text, ref at, ',') && Take(text, ref at, '[')
            && TakeIndex(text, ref at, out int row) && Take(text, ref at, ',')
            && TakeIndex(text, ref at, out int column) && Take(text, ref at, ',')
            && TakeValue(text, ref at, out double value) && Take(text, ref at, ']'))
        {
            entries.Add(new MatrixEntry(row, column, value));
            done = at;
        }

        return done;
    }

    /// <summary>Takes a sign and the blanks around it.</summary>
    private static bool Take(ReadOnlySpan<byte> text, ref int at, char sign)
    {
        SkipBlanks(text, ref at);
        if (at == text.Length || text[at++] != sign)
        {
            return false;
        }

        SkipBlanks(text, ref at);
        return at < text.Length;
    }

    private static void SkipBlanks(ReadOnlySpan<byte> text, ref int at)
    {
        while (at < text.Length && text[at] is (byte)' ' or (byte)'\n' or (byte)'\t')
        {
            at++;
        }
    }

    private static bool TakeIndex(ReadOnlySpan<byte> text, ref int at, out int index)
    {
        bool found = Utf8Parser.TryParse(text[at..], out index, out int used);
        at += used;
        return found && index is >= 0 and < ReadLimits.Order;
    }

    private static bool TakeValue(ReadOnlySpan<byte> text, ref int at, out double value)
    {
        bool found = FastDoubleParser.TryParseDouble(text[at..], out int used, out value);
        at += used;
        return found && double.IsFinite(value) && char.IsAsciiDigit((char)text[at - 1]);
    }
}
