using System.Text;

namespace LcpMilp.Formats.Text;

/// <summary>A text of numbers without its comments, handed out in pieces so that a large file is never held as one string.</summary>
internal sealed class PlainText(ReadOnlyMemory<byte> utf8)
{
    private const int PieceLength = 1 << 15;

    /// <summary>The bytes of the text, comments included: at least as many as its characters.</summary>
    public int Length => utf8.Length;

    /// <summary>Runs of whole lines. Only the first has quotes, so no quoted cell is cut in two.</summary>
    public IEnumerable<string> Pieces()
    {
        int least = Math.Max(PieceLength, utf8.Span.LastIndexOf((byte)'"'));
        for (var rest = utf8; !rest.IsEmpty; least = PieceLength)
        {
            int length = least < rest.Length && rest.Span[least..].IndexOf((byte)'\n') is >= 0 and int more ? least + more + 1 : rest.Length;
            yield return Comments.Strip(Encoding.UTF8.GetString(rest.Span[..length]));
            rest = rest[length..];
        }
    }
}
