using System.Text;
using LcpMilp.Modelling;
using static LcpMilp.Formats.Models.Constraint;

namespace LcpMilp.Formats.Models;

/// <summary>The CPLEX LP format.</summary>
internal static class LpFormat
{
    /// <summary>Some readers take no line over 255 characters.</summary>
    private const int WrapWidth = 120;

    public static IEnumerable<string> Lines(Model model)
    {
        string[] names = [.. Enumerable.Range(0, model.VariableCount).Select(model.VariableName)];
        return new[] { $"\\ The {model.Name} model of a complementarity problem", "Minimize" }
            .Concat(Wrap(" objective:", Objective(model, names)))
            .Append("Subject To").Concat(Enumerable.Range(0, model.RowCount).SelectMany(row => Row(model, names, row)))
            .Concat(Section("Bounds", names.Select((name, j) => Bounds(name, model.Lower[j], model.Upper[j]))))
            .Concat(Section("Generals", names.Where((_, j) => model.IsInteger[j]).Select(name => $" {name}")))
            .Concat(Section("SOS", model.Sos1Sets.Select((set, k) => $" pair{k}: S1:: {names[set.First]}:1 {names[set.Second]}:2")))
            .Append("End");
    }

    private static IEnumerable<string> Objective(Model model, string[] names)
    {
        var linear = names.Index().Where(variable => model.Cost[variable.Index] != 0).Select(variable => Term(model.Cost[variable.Index], variable.Item));

        // The format halves what stands in brackets.
        string Factors(Product product) => product.First == product.Second ? $"{names[product.First]} ^ 2" : $"{names[product.First]} * {names[product.Second]}";
        var products = model.Products.Select(product => Term(2 * product.Coefficient, Factors(product)));
        return OrZero(linear, names).Concat(model.Products.IsEmpty ? [] : products.Prepend("+ [").Append("] / 2"));
    }

    private static IEnumerable<string> Row(Model model, string[] names, int row)
    {
        int start = model.RowStarts[row];
        var terms = Enumerable.Range(start, model.RowStarts[row + 1] - start).Select(k => Term(model.EntryValues[k], names[model.EntryVariables[k]]));
        return Of(model, row).SelectMany(constraint =>
        {
            string sense = constraint.Sense switch { 'E' => "=", 'G' => ">=", _ => "<=" };
            return Wrap($" {constraint.Name}:", OrZero(terms, names).Append($"{sense} {Number(constraint.Bound)}"));
        });
    }

    /// <summary>Every variable gets a line, so that one that stands in no row is still declared.</summary>
    private static string Bounds(string name, double lower, double upper) =>
        lower == upper ? $" {name} = {Number(lower)}"
        : double.IsFinite(upper) ? $" {(double.IsFinite(lower) ? Number(lower) : "-inf")} <= {name} <= {Number(upper)}"
        : double.IsFinite(lower) ? $" {name} >= {Number(lower)}"
        : $" {name} free";

    private static string Term(double coefficient, string name) =>
        $"{(coefficient < 0 ? '-' : '+')} {(Math.Abs(coefficient) == 1 ? name : $"{Number(Math.Abs(coefficient))} {name}")}";

    /// <summary>Not every reader takes an empty sum.</summary>
    private static IEnumerable<string> OrZero(IEnumerable<string> terms, string[] names) => names.Length == 0 ? terms : terms.DefaultIfEmpty($"0 {names[0]}");

    private static IEnumerable<string> Section(string title, IEnumerable<string> lines) => lines.Any() ? lines.Prepend(title) : [];

    private static IEnumerable<string> Wrap(string head, IEnumerable<string> words)
    {
        var line = new StringBuilder(head);
        foreach (string word in words)
        {
            if (line.Length + word.Length >= WrapWidth)
            {
                yield return line.ToString();
                line.Clear().Append("  ");
            }

            line.Append(' ').Append(word);
        }

        yield return line.ToString();
    }
}
