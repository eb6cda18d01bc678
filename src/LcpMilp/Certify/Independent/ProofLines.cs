using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace LcpMilp.Certify;

/// <summary>Reads a proof a line at a time. Whatever is wrong with one throws <see cref="InvalidDataException"/>.</summary>
internal sealed class ProofLines(TextReader proof, CancellationToken cancellation)
{
    private long lineNumber;

    /// <summary>What the header claims, once it is read.</summary>
    public SolveStatus Claim { get; set; } = SolveStatus.Unknown;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    public static JsonElement Member(JsonElement line, string name) =>
        line.ValueKind == JsonValueKind.Object && line.TryGetProperty(name, out var value) ? value : default;

    public static bool Has(JsonElement line, string name) => Member(line, name).ValueKind != JsonValueKind.Undefined;

    public static bool Says(JsonElement element, string text) =>
        element.ValueKind == JsonValueKind.String && element.GetRawText() == $"\"{text}\"";

    public static int Index(JsonElement element, int count, string what) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt32(out int index) && index >= 0 && index < count
            ? index
            : throw new InvalidDataException($"{what} is not an index below {count} (indices start at 0)");

    public static (BigInteger Numerator, BigInteger Denominator) Fraction(JsonElement element, string what)
    {
        string[] parts = element.ValueKind == JsonValueKind.Undefined ? [""] : element.GetRawText().Trim('"').Split('/');
        var denominator = BigInteger.One;
        return parts.Length <= 2
            && BigInteger.TryParse(parts[0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var numerator)
            && (parts.Length == 1 || BigInteger.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out denominator))
            && !denominator.IsZero
            ? (numerator, denominator)
            : throw new InvalidDataException($"{what} is not a fraction such as \"-3/7\"");
    }

    /// <summary>A list of [row, "fraction"], as numerators over their least common denominator.</summary>
    public static (int[] Rows, BigInteger[] Numerators, BigInteger Denominator) Multipliers(JsonElement list, int rowCount)
    {
        JsonElement[] entries = [.. list.EnumerateArray()];
        Require(
            Array.TrueForAll(entries, entry => entry.ValueKind == JsonValueKind.Array && entry.GetArrayLength() == 2),
            "a multiplier is not [row, \"fraction\"]");
        int[] rows = Array.ConvertAll(entries, entry => Index(entry[0], rowCount, "a multiplier's row"));
        var (numerators, denominator) = Fractions(entries.Select(entry => entry[1]));
        return (rows, numerators, denominator);
    }

    /// <summary>The next line's list of fractions, as numerators over their least common denominator.</summary>
    public (BigInteger[] Numerators, BigInteger Denominator) NextVector(string name, int length, string expected)
    {
        using var line = Next(expected);
        var list = Member(line.RootElement, name);
        Require(list.ValueKind == JsonValueKind.Array, $"it has no list \"{name}\"");
        string size = name == "z" ? $"order {length}" : Counted.Of(length, "variable");
        Require(
            list.GetArrayLength() == length, $"{name} has {Counted.Of(list.GetArrayLength(), "entry")}, but the problem has {size}");
        return Fractions(list.EnumerateArray());
    }

    public JsonDocument Next(string expected) =>
        JsonDocument.Parse(NextText() ?? throw new InvalidDataException($"the proof ends where {expected} should begin"));

    /// <summary>Runs a check that reads the whole proof and says what it has shown.</summary>
    public Verification Verdict(Func<string> check)
    {
        try
        {
            string shown = check();
            Require(NextText() is null, "the proof is complete before this line");
            return new Verification(true, Claim, isExact: true, shown);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            string cause = error is JsonException ? "it is not valid JSON" : error.Message;
            return new Verification(false, Claim, isExact: true, $"line {lineNumber}: {cause}");
        }
    }

    private static (BigInteger[] Numerators, BigInteger Denominator) Fractions(IEnumerable<JsonElement> texts)
    {
        var fractions = texts.Select((text, place) => Fraction(text, $"entry {place}")).ToArray();
        var common = BigInteger.One;
        foreach (var (_, denominator) in fractions)
        {
            common *= denominator / BigInteger.GreatestCommonDivisor(common, denominator);
        }

        return (Array.ConvertAll(fractions, fraction => fraction.Numerator * (common / fraction.Denominator)), common);
    }

    private string? NextText()
    {
        string? text;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            lineNumber++;
            text = proof.ReadLine();
        }
        while (text is not null && string.IsNullOrWhiteSpace(text));

        return text;
    }
}
