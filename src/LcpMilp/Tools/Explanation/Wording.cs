using System.Text;
using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>The names that a model gives its variables and rows, where it gives any, and its requirements as formulas in those.</summary>
internal sealed record Wording(string[] Variables, string?[] Rows)
{
    private const int MostTerms = 8;

    /// <summary>Stands for the variables that have no names.</summary>
    public char Letter { get; init; } = 'x';

    public string Variable(int column) => Variables.ElementAtOrDefault(column) ?? $"{Letter}[{column}]";

    public string Row(int row) => Rows.ElementAtOrDefault(row) ?? $"row {row}";

    /// <param name="requirement">One of the system.</param>
    /// <param name="system">The whole.</param>
    /// <param name="choices">Those of the requirement, if it is a pair.</param>
    public ConflictMember Member(Requirement requirement, PairedSystem system, IEnumerable<Choice> choices)
    {
        var (kind, index) = requirement;
        string statement = kind switch
        {
            ConflictKind.Row => Bounded(system, system.Columns + index),
            ConflictKind.Lower => $"{Variable(index)} >= {ResultWords.Number(system.Lower[index])}",
            ConflictKind.Upper => $"{Variable(index)} <= {ResultWords.Number(system.Upper[index])}",
            ConflictKind.Pair => Complementarity(system, [.. choices]),
            _ => $"{Variable(index)} is whole",
        };
        string? name = kind is ConflictKind.Row or ConflictKind.Pair ? Rows.ElementAtOrDefault(index) : Variables.ElementAtOrDefault(index);
        return new ConflictMember(kind, index, name, statement);
    }

    private string Complementarity(PairedSystem system, Choice[] choices)
    {
        var (first, second, _) = choices[0];
        if (second.Variable < system.Columns)
        {
            string[] members =
                [.. choices.SelectMany(each => new[] { each.First.Variable, each.Second.Variable }).Distinct().Select(Variable)];
            return members is [var only] ? $"{only} = 0" : $"at most one of {ResultWords.List(members, members.Length)} is nonzero";
        }

        string Sign(Limit limit) => $"{(limit.IsUpper ? ">=" : "<=")} {ResultWords.Number(limit.Value)}";
        string function = Sum(system, second.Variable);
        return choices is [_, var upper]
            ? $"{ResultWords.Number(first.Value)} <= {Variable(first.Variable)} {Sign(upper.First)} complements {function}"
            : $"{Variable(first.Variable)} {Sign(first)} complements {function} {Sign(second)}";
    }

    private string Bounded(PairedSystem system, int v)
    {
        var (sum, lower, upper) = (Sum(system, v), ResultWords.Number(system.Lower[v]), ResultWords.Number(system.Upper[v]));
        return (double.IsFinite(system.Lower[v]), double.IsFinite(system.Upper[v])) switch
        {
            (true, true) => system.IsFixed(v) ? $"{sum} = {lower}" : $"{lower} <= {sum} <= {upper}",
            (true, false) => $"{sum} >= {lower}",
            _ => $"{sum} <= {upper}",
        };
    }

    private string Sum(PairedSystem system, int v)
    {
        int row = v - system.Columns, length = system.Matrix.ColumnsOf(row).Length;
        var text = new StringBuilder(system.Constant[row] != 0 || length == 0 ? ResultWords.Number(system.Constant[row]) : "");
        foreach (var (column, factor) in LpccDraft.Terms(system.Matrix, row).Take(MostTerms))
        {
            string sign = factor < 0 ? " - " : " + ";
            text.Append(text.Length > 0 ? sign : sign.Trim(' ', '+'));
            text.Append(Math.Abs(factor) == 1 ? "" : ResultWords.Number(Math.Abs(factor)) + " ").Append(Variable(column));
        }

        return length > MostTerms ? $"{text} + ({length - MostTerms} more)" : text.ToString();
    }
}
