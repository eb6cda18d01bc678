using LcpMilp.Models;

namespace LcpMilp.Building;

/// <summary>Everything that a builder has been told, and its translation into matrices.</summary>
internal sealed class Statement
{
    public List<DecisionVariable> Variables { get; } = [];

    /// <summary>Forms that must be zero, or nonnegative.</summary>
    public List<(LinearForm Form, bool IsEquation)> Constraints { get; } = [];

    public List<(LinearForm First, LinearForm Second)> Pairs { get; } = [];

    /// <summary>Variables that stand with their bounds against a function.</summary>
    public List<(int Variable, LinearForm Function)> Functions { get; } = [];

    /// <summary>The objective as it was stated, with minus one for a maximum and one for a minimum.</summary>
    public (QuadraticForm Form, double Sense)? Objective { get; set; }

    /// <summary>The narrowest kind of problem that says the same, as more methods apply to it.</summary>
    public Problem ToProblem()
    {
        if (RowOfEachVariable() is not { } rows)
        {
            return ToLpcc();
        }

        var lcp = Lcp.FromEntries(rows.SelectMany((form, i) => form.AsRow(i)), rows.Select(form => form.Constant));
        bool isPlain = Variables.TrueForAll(IsPlain);
        return isPlain ? lcp : lcp.WithBounds(Variables.Select(variable => variable.Lower), Variables.Select(variable => variable.Upper));
    }

    private static bool IsPlain(DecisionVariable variable) => variable.Lower == 0 && double.IsInfinity(variable.Upper);

    private static bool IsFree(DecisionVariable variable) => double.IsInfinity(variable.Lower) && double.IsInfinity(variable.Upper);

    /// <summary>
    /// The w of each variable, if every variable has a function of its own, or is nonnegative and alone on one side of its own pair,
    /// or free with an equation to match. Otherwise null.
    /// </summary>
    private LinearForm[]? RowOfEachVariable()
    {
        if (Objective is not null || Pairs.Count + Constraints.Count + Functions.Count != Variables.Count
            || Constraints.Exists(constraint => !constraint.IsEquation) || Variables.Exists(variable => variable.IsInteger))
        {
            return null;
        }

        var rows = new LinearForm?[Variables.Count];
        foreach (var (variable, function) in Functions)
        {
            if (rows[variable] is not null)
            {
                return null;
            }

            rows[variable] = function;
        }

        bool TryOwn(LinearForm side, LinearForm other) =>
            side.LoneVariable is { } i && IsPlain(Variables[i]) && rows[i] is null && (rows[i] = other) is not null;

        // A pair of two lone variables can belong to either, so it chooses last.
        if (!Pairs.OrderBy(pair => pair.First.LoneVariable is not null && pair.Second.LoneVariable is not null)
            .All(pair => TryOwn(pair.First, pair.Second) || TryOwn(pair.Second, pair.First)))
        {
            return null;
        }

        var equations = new Queue<LinearForm>(Constraints.Select(constraint => constraint.Form));
        return Variables.TrueForAll(variable => rows[variable.Index] is not null || IsFree(variable))
            ? Array.ConvertAll(rows, row => row ?? equations.Dequeue())
            : null;
    }

    private Lpcc ToLpcc()
    {
        var draft = new LpccDraft();
        Variables.ForEach(variable => draft.AddVariable(variable.Lower, variable.Upper));
        foreach (var (form, isEquation) in Constraints)
        {
            draft.AddRow(form.Terms, 0 - form.Constant, isEquation ? 0 - form.Constant : double.PositiveInfinity);
        }

        int ColumnFor(LinearForm side) => side.LoneVariable ?? draft.AddGap(side.Terms, side.Constant);
        foreach (var (first, second) in Pairs)
        {
            draft.Pairs.Add(new ComplementaryPair(ColumnFor(first), ColumnFor(second)));
        }

        // A function is the difference of two nonnegative parts, each of which is paired with the gap of one bound.
        foreach (var (index, function) in Functions)
        {
            List<(int, double)> terms = [.. function.Terms];
            foreach (var (sign, bound) in new[] { (1.0, Variables[index].Lower), (-1.0, Variables[index].Upper) })
            {
                if (double.IsFinite(bound))
                {
                    int gap = ColumnFor(new LinearForm([(index, sign)], -sign * bound)), part = draft.AddVariable();
                    draft.Pairs.Add(new ComplementaryPair(gap, part));
                    terms.Add((part, -sign));
                }
            }

            draft.AddRow(terms, 0 - function.Constant, 0 - function.Constant);
        }

        return WithObjective(draft).WithIntegers(Variables.Where(variable => variable.IsInteger).Select(variable => variable.Index));
    }

    private Lpcc WithObjective(LpccDraft draft)
    {
        if (Objective is not var (form, sense))
        {
            return draft.Build().WithLinearObjective(null);
        }

        form.Linear.Terms.ForEach(term => draft.Cost[term.Index] = sense * term.Factor);
        return draft.Build(form.Products.Select(product => product with { Value = 2 * sense * product.Value }));
    }
}
