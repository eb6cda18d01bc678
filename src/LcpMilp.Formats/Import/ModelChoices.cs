using LcpMilp.Models;

namespace LcpMilp.Formats.Import;

/// <summary>
/// States a plain model in just its own rows and variables. A condition has the number of its row, and the sets follow the rows.
/// </summary>
internal static class ModelChoices
{
    public static ChoiceSystem Of(AlgebraicModel model)
    {
        int columns = model.VariableCount;
        double[] constant = new double[model.RowCount], lower = [.. model.Lower, .. model.RowLower],
            upper = [.. model.Upper, .. model.RowUpper];
        List<Choice> choices = [];
        foreach (var (row, shift, j, atLower, atUpper) in model.Conditions)
        {
            int function = columns + row;
            (constant[row], lower[function], upper[function]) =
                (shift, atUpper ? double.NegativeInfinity : 0, atLower ? double.PositiveInfinity : 0);
            choices.AddRange(atLower ? [Choice.AtBound(j, model.Lower[j], isUpper: false, function, row)] : []);
            choices.AddRange(atUpper ? [Choice.AtBound(j, model.Upper[j], isUpper: true, function, row)] : []);
        }

        foreach (var (k, set) in model.Sets.Index())
        {
            Limit[] zeros = [.. set.SelectMany(j => LimitsAtZero(model, j))];
            choices.AddRange(
                from first in zeros
                from second in zeros
                where first.Variable < second.Variable
                select new Choice(first, second, model.RowCount + k));
        }

        var objective = model.SeeksAnyPoint ? null : model.Objective;
        var linear = new PairedSystem(model.Matrix, constant, lower, upper, [])
        {
            Cost = objective is null ? null : Array.ConvertAll(objective.Cost, cost => objective.Sign * cost),
            Quadratic = objective?.Quadratic is { } q
                ? ProblemMatrix.FromEntries(
                    columns, columns, q.Entries.Select(entry => entry with { Value = objective.Sign * entry.Value }))
                : null,
            Integers = model.Integers,
        };
        return new ChoiceSystem(linear, [.. choices]);
    }

    /// <summary>The limits that make a variable zero, given its bounds.</summary>
    private static IEnumerable<Limit> LimitsAtZero(AlgebraicModel model, int j)
    {
        if (model.Upper[j] > 0 || model.Lower[j] >= 0)
        {
            yield return new Limit(j, IsUpper: true, 0);
        }

        if (model.Lower[j] < 0)
        {
            yield return new Limit(j, IsUpper: false, 0);
        }
    }
}
