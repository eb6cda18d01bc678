using System.Text;
using System.Text.Unicode;

namespace LcpMilp.Formats.Text;

/// <summary>The one place where bytes become text: any usual encoding in, UTF-8 with plain line feeds out.</summary>
internal static class TextDecoder
{
    private const int SampleLength = 512;
    private const int WesternCodePage = 1252;

    /// <summary>What DOS programs end a text file with.</summary>
    private const byte EndOfFile = 0x1A;

    /// <summary>Japanese and Chinese. The second also has the byte pairs of Big5 and of Korean.</summary>
    private static readonly int[] DoubleByteCodePages = [932, 936];

    public static ReadOnlyMemory<byte> ToUtf8(byte[] bytes)
    {
        ReadOnlyMemory<byte> text = WideEncoding(bytes) is { } wide ? Encoding.Convert(wide, Encoding.UTF8, bytes)
            : Utf8.IsValid(bytes) ? bytes
            : FromCodePage(bytes);
        while (text.Span.StartsWith("\uFEFF"u8))
        {
            text = text[3..];
        }

        if (!text.IsEmpty && text.Span[^1] == EndOfFile)
        {
            text = text[..^1];
        }

        if (text.Span.IndexOf((byte)0) is >= 0 and int zero)
        {
            throw TextError.At(LineOf(text.Span, zero), "there is a zero byte, so this is not text, or it is damaged");
        }

        return text.Span.IndexOf((byte)'\r') < 0 ? text : WithLineFeeds(text.Span);
    }

    public static int LineOf(ReadOnlySpan<byte> text, long offset) => text[..(int)offset].Count((byte)'\n') + 1;

    /// <summary>Digits and signs are the same in every Windows code page, so the choice can only change labels and comments.</summary>
    private static byte[] FromCodePage(byte[] bytes)
    {
        var pages = CodePagesEncodingProvider.Instance;
        foreach (int page in HasStrayBackslash(bytes) ? DoubleByteCodePages : [])
        {
            try
            {
                var strict = pages.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)!;
                if (Encoding.Convert(strict, Encoding.UTF8, bytes) is var utf8 && !HasStrayBackslash(utf8))
                {
                    return utf8;
                }
            }
            catch (DecoderFallbackException)
            {
                // It is another code page.
            }
        }

        return Encoding.Convert(pages.GetEncoding(WesternCodePage) ?? Encoding.Latin1, Encoding.UTF8, bytes);
    }

    /// <summary>
    /// In East Asian code pages the second byte of a character may be that of a backslash, which would break a JSON string.
    /// In a Western text, a backslash after an accented letter begins a valid escape.
    /// </summary>
    private static bool HasStrayBackslash(ReadOnlySpan<byte> bytes)
    {
        for (int i = 1; i + 1 < bytes.Length; i++)
        {
            if (bytes[i] != '\\' || bytes[i - 1] < 0x80)
            {
                continue;
            }

            bool endsAString = bytes[i + 1] == '"' && bytes[(i + 2)..].TrimStart(" \t\r\n"u8) is [(byte)',' or (byte)'}', ..];
            if (endsAString || !"\"\\/bfnrtu"u8.Contains(bytes[i + 1]))
            {
                return true;
            }
        }

        return false;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when MostlyZero(bytes, 1) && !MostlyZero(bytes, 0) => Encoding.Unicode,
        _ when MostlyZero(bytes, 0) && !MostlyZero(bytes, 1) => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>UTF-16 without a mark shows in every other byte being zero.</summary>
    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int length = Math.Min(bytes.Length, SampleLength), zeros = 0;
        for (int i = first; i < length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return 4 * zeros > length;
    }

    private static ReadOnlyMemory<byte> WithLineFeeds(ReadOnlySpan<byte> text)
    {
        byte[] result = new byte[text.Length];
        int length = 0;
        while (text.IndexOf((byte)'\r') is >= 0 and int end)
        {
            text[..end].CopyTo(result.AsSpan(length));
            length += end;
            result[length++] = (byte)'\n';
            text = text[(text[end..].StartsWith("\r\n"u8) ? end + 2 : end + 1)..];
        }

        text.CopyTo(result.AsSpan(length));
        return result.AsMemory(0, length + text.Length);
    }
}
