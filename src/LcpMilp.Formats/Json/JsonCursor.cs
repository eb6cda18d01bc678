using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Json;

/// <summary>Walks through JSON as people save it, with comments and trailing commas, and knows the line that it is on.</summary>
internal ref partial struct JsonCursor
{
    private readonly ReadOnlySpan<byte> text;

    /// <summary>False where the reader's own count of lines and columns must stay right.</summary>
    private readonly bool mayJump;
    private Utf8JsonReader reader;

    /// <summary>Where the reader's part of the text begins.</summary>
    private int offset;

    private JsonCursor(ReadOnlySpan<byte> text, bool mayJump)
    {
        this.text = text;
        this.mayJump = mayJump;
        reader = new Utf8JsonReader(text, new JsonReaderOptions
        {
            AllowTrailingCommas = true,

            // Looking out for comments slows the reader down.
            CommentHandling = text.IndexOf((byte)'/') >= 0 ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow,
            MaxDepth = ReadLimits.Nesting,
        });
    }

    /// <summary>Reads the value at the cursor, and leaves the cursor on its last token.</summary>
    public delegate T ValueReader<out T>(ref JsonCursor json);

    public readonly JsonTokenType Token => reader.TokenType;

    /// <summary>The current token, for a message.</summary>
    public readonly string Shown => Token switch
    {
        JsonTokenType.StartArray => "a list",
        JsonTokenType.StartObject => "an object",
        _ => TextError.Quote(Encoding.UTF8.GetString(reader.ValueSpan)),
    };

    /// <summary>Reads a whole document.</summary>
    public static T Read<T>(ReadOnlySpan<byte> text, ValueReader<T> read)
    {
        try
        {
            return ReadStrict(new JsonCursor(text, mayJump: true), read);
        }
        catch (JsonException)
        {
            return ReadRespelt(text, read);
        }
    }

    public JsonTokenType Next()
    {
        reader.Read();
        return reader.TokenType;
    }

    public void Skip() => reader.Skip();

    /// <summary>From the end of one entry of a sparse matrix, reads the plain entries that follow it.</summary>
    public void ReadPlainEntries(List<MatrixEntry> entries)
    {
        if (mayJump)
        {
            offset += (int)reader.BytesConsumed;
            offset += PlainEntries.Scan(text[offset..], entries);
            reader = new Utf8JsonReader(text[offset..], isFinalBlock: true, reader.CurrentState);
        }
    }

    /// <summary>A bound on the [row, column, value] lists up to the end of the current object.</summary>
    public readonly int MostEntriesAhead()
    {
        var rest = text[(offset + (int)reader.BytesConsumed)..];
        rest = rest[..(rest.IndexOf((byte)'}') + 1)];
        return Math.Min(rest.Count((byte)'['), rest.Length / "[0,0,1],".Length);
    }

    public readonly string Text()
    {
        try
        {
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Error($"{Shown} is not valid Unicode");
        }
    }

    /// <summary>The current number, which may stand in quotes and need not be finite.</summary>
    public readonly bool TryNumber(out double value)
    {
        value = Token == JsonTokenType.Number ? NumberText.ParseJson(reader.ValueSpan) : 0;
        return Token == JsonTokenType.Number || (Token == JsonTokenType.String && NumberText.TryParse(Text(), out value));
    }

    public readonly InvalidProblemException Error(string cause) => TextError.At(TextDecoder.LineOf(text, offset + reader.TokenStartIndex), cause);

    private static T ReadStrict<T>(JsonCursor json, ValueReader<T> read)
    {
        json.Next();
        var value = read(ref json);

        // Reading on rejects anything after the value.
        json.Next();
        return value;
    }

    /// <summary>Tries again with quotes around the numbers that JSON does not allow, such as Python's Infinity and Fortran's 1D-3.</summary>
    private static T ReadRespelt<T>(ReadOnlySpan<byte> text, ValueReader<T> read)
    {
        string respelt = StringOrCommentOrOddWord().Replace(
            Encoding.UTF8.GetString(text),
            match => NumberText.TryParse(match.ValueSpan, out _) ? $"\"{match.Value}\"" : match.Value[0] is '#' or '\u00A0' ? " " : match.Value);
        byte[] bytes = Encoding.UTF8.GetBytes(respelt);
        try
        {
            return ReadStrict(new JsonCursor(bytes, mayJump: false), read);
        }
        catch (JsonException error)
        {
            throw new InvalidProblemException($"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: not valid JSON: {Cause(error, bytes)}");
        }
    }

    private static string Cause(JsonException error, ReadOnlySpan<byte> text) =>
        error.LineNumber == text.Count((byte)'\n') && error.BytePositionInLine >= text.Length - text.LastIndexOf((byte)'\n') - 1
            ? "the file ends before its brackets are closed"
            : error.Message.Split([" LineNumber:", " Expected the input to start"], StringSplitOptions.None)[0].TrimEnd('.');

    [GeneratedRegex("""
        "(?>[^"\\\n]+|\\.)*"? | //.* | \#.* | /\*(?s:.*?)(?:\*/|\z) | \u00A0
        | (?<![^\s,:\[]) (?! -?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)? (?![^\s,\]}/]) ) [^\s,:\[\]{}"/\#]+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex StringOrCommentOrOddWord();
}
