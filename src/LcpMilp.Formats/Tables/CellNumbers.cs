using System.Text.RegularExpressions;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Reads the numbers in the cells of one table, and makes sure that they agree on one decimal mark.</summary>
internal sealed partial class CellNumbers(DecimalMark mark, string lineNoun)
{
    private const string Remedy = "give --decimal point or --decimal comma";

    private readonly Evidence point = new();
    private readonly Evidence comma = new();

    public bool SawDecimalComma => comma.Example is not null;

    /// <summary>Whether the cell is a finite number.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, int line, out double value) =>
        (mark != DecimalMark.Comma && !cell.Contains(',') && TryParse(cell, line, decimalComma: false, mayGroup: false, out value))
        || (mark != DecimalMark.Point && TryParse(cell, line, decimalComma: true, mayGroup: false, out value))
        || (mark != DecimalMark.Comma && TryParse(cell, line, decimalComma: false, mayGroup: true, out value))
        || (mark != DecimalMark.Point && TryParse(cell, line, decimalComma: true, mayGroup: true, out value))
        || Fail(out value);

    /// <summary>Refuses a table whose numbers could be read in two ways.</summary>
    /// <param name="usualMark">The mark that goes with the table's separator.</param>
    public void RequireUnambiguous(DecimalMark usualMark)
    {
        if (mark != DecimalMark.Detect)
        {
            return;
        }

        if (point.Example is not null && comma.Example is not null)
        {
            var (early, late) = point.Line <= comma.Line ? (point, comma) : (comma, point);
            throw new InvalidProblemException(
                $"{lineNoun} {late.Line}: {late.Example} and {early.Example} in {lineNoun} {early.Line} differ in their decimal mark; if one groups thousands, {Remedy}");
        }

        if ((usualMark == DecimalMark.Comma ? point : comma) is { Example: not null, IsCertain: false } unusual)
        {
            throw new InvalidProblemException($"{lineNoun} {unusual.Line}: {unusual.Example} could have a decimal mark or group thousands; {Remedy}");
        }
    }

    private static bool Fail(out double value)
    {
        value = double.NaN;
        return false;
    }

    [GeneratedRegex(@"^\W?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldBeThousands();

    [GeneratedRegex(@"^\W?[1-9][0-9]{0,2}(?<group>[.,'\u2019\u00A0\u202F])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    private bool TryParse(ReadOnlySpan<char> cell, int line, bool decimalComma, bool mayGroup, out double value)
    {
        var digits = cell;
        if (mayGroup)
        {
            string text = cell.ToString(), group = Grouped().Match(text).Groups["group"].Value;
            if (group.Length == 0 || group == (decimalComma ? "," : "."))
            {
                return Fail(out value);
            }

            digits = text.Replace(group, "", StringComparison.Ordinal);
        }

        if (!NumberText.TryParse(digits, out value, decimalComma) || !double.IsFinite(value))
        {
            return false;
        }

        if ((decimalComma ? comma : point) is { IsCertain: false } evidence && cell.ContainsAny('.', ','))
        {
            evidence.Note(cell, line);
        }

        return true;
    }

    /// <summary>The first cell that showed a decimal mark, and whether any cell can only be read with that mark.</summary>
    private sealed class Evidence
    {
        public string? Example { get; private set; }

        public int Line { get; private set; }

        public bool IsCertain { get; private set; }

        public void Note(ReadOnlySpan<char> cell, int line)
        {
            IsCertain = !CouldBeThousands().IsMatch(cell);
            if (Example is null)
            {
                (Example, Line) = (TextError.Quote(cell), line);
            }
        }
    }
}
