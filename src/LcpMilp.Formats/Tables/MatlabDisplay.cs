using System.Globalization;
using System.Text.RegularExpressions;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Undoes how MATLAB shows a matrix: a line "1.0e+03 *" multiplies the numbers below it, up to the next variable's name.</summary>
internal static partial class MatlabDisplay
{
    /// <summary>The words and numbers of "Columns 1 through 6".</summary>
    private const int MostCells = 4;

    public static Table WithoutFactors(Table table)
    {
        Dictionary<int, int> exponents = [];
        HashSet<int> factorLines = [];
        int exponent = 0;
        foreach (var row in table.Rows)
        {
            string words = row.Numbers < row.Length && row.Length <= MostCells ? Spelt(table, row) : "";
            if (words.Length > 0 && Wrapping().IsMatch(words))
            {
                throw new InvalidProblemException(
                    $"{table.Place(row)}: MATLAB has wrapped the columns to fit its window; write the matrix with writematrix or save");
            }

            if (words.EndsWith('*') && NumberText.TryParse(words.AsSpan(..^1), out double factor))
            {
                exponent = ExponentOf(factor) ?? throw new InvalidProblemException(
                    $"{table.Place(row)}: {TextError.Quote(words)} looks like a factor, but is no power of ten; multiply it in");
                factorLines.Add(row.Line);
            }
            else if (row.Numbers == 0)
            {
                exponent = 0;
            }
            else if (exponent != 0)
            {
                exponents[row.Line] = exponent;
            }
        }

        return factorLines.Count == 0 ? table : table.Copy(
            (row, _) => !factorLines.Contains(row.Line),
            (row, column) => Shifted(table.Number(row, column), exponents.GetValueOrDefault(row.Line)));
    }

    [GeneratedRegex(@"^Columns? \d+( (through|and) \d+)?:?$")]
    private static partial Regex Wrapping();

    private static string Spelt(Table table, TableRow row) => string.Join(' ',
        from column in Enumerable.Range(0, row.Length)
        where !table.IsEmpty(row, column)
        select table.Text(row, column) ?? NumberText.Format(table.Number(row, column)));

    private static int? ExponentOf(double factor)
    {
        int exponent = factor > 0 && double.IsFinite(factor) ? (int)Math.Round(Math.Log10(factor)) : 0;
        return Shifted(1, exponent) == factor ? exponent : null;
    }

    /// <summary>Moves the decimal point in the text, as a product would round: 1.001 × 1000 is not 1001 in doubles.</summary>
    private static double Shifted(double value, int exponent)
    {
        if (double.IsNaN(value))
        {
            return value;
        }

        var culture = CultureInfo.InvariantCulture;
        string[] parts = NumberText.Format(value).Split('E');
        int total = exponent + (parts.Length > 1 ? int.Parse(parts[1], culture) : 0);
        return double.Parse($"{parts[0]}E{total.ToString(culture)}", culture);
    }
}
