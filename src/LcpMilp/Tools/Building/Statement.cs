namespace LcpMilp.Building;

/// <summary>Everything that a builder has been told, and its translation into matrices.</summary>
internal sealed class Statement
{
    public List<DecisionVariable> Variables { get; } = [];

    /// <summary>Forms that must be zero, or nonnegative.</summary>
    public List<(LinearForm Form, bool IsEquation)> Constraints { get; } = [];

    public List<(LinearForm First, LinearForm Second)> Pairs { get; } = [];

    /// <summary>The objective as it was stated, with minus one for a maximum and one for a minimum.</summary>
    public (LinearForm Form, double Sense)? Objective { get; set; }

    /// <summary>The narrowest kind of problem that says the same, as more methods apply to it.</summary>
    public Problem ToProblem()
    {
        if (RowOfEachVariable() is not { } rows)
        {
            return ToLpcc();
        }

        var lcp = Lcp.FromEntries(rows.SelectMany((form, i) => form.AsRow(i)), rows.Select(form => form.Constant));
        return Constraints.Count == 0 ? lcp : lcp.WithBounds(Variables.Select(variable => variable.Lower), null);
    }

    /// <summary>
    /// The w of each variable, if every variable is either nonnegative and alone on one side of its own pair,
    /// or free with an equation to match. Otherwise null.
    /// </summary>
    private LinearForm[]? RowOfEachVariable()
    {
        if (Objective is not null || Pairs.Count + Constraints.Count != Variables.Count
            || Constraints.Exists(constraint => !constraint.IsEquation) || Variables.Exists(variable => double.IsFinite(variable.Upper)))
        {
            return null;
        }

        var rows = new LinearForm?[Variables.Count];
        bool TryOwn(LinearForm side, LinearForm other) =>
            side.LoneVariable is { } i && Variables[i].Lower == 0 && rows[i] is null && (rows[i] = other) is not null;

        // A pair of two lone variables can belong to either, so it chooses last.
        if (!Pairs.OrderBy(pair => pair.First.LoneVariable is not null && pair.Second.LoneVariable is not null)
            .All(pair => TryOwn(pair.First, pair.Second) || TryOwn(pair.Second, pair.First)))
        {
            return null;
        }

        var equations = new Queue<LinearForm>(Constraints.Select(constraint => constraint.Form));
        return Variables.TrueForAll(variable => rows[variable.Index] is not null || double.IsInfinity(variable.Lower))
            ? Array.ConvertAll(rows, row => row ?? equations.Dequeue())
            : null;
    }

    private Lpcc ToLpcc()
    {
        var rows = Constraints.ToList();
        int columns = Variables.Count;
        int ColumnFor(LinearForm side)
        {
            if (side.LoneVariable is { } index)
            {
                return index;
            }

            rows.Add((side with { Terms = [.. side.Terms, (columns, -1)] }, true));
            return columns++;
        }

        ComplementaryPair[] pairs = [.. Pairs.Select(pair => new ComplementaryPair(ColumnFor(pair.First), ColumnFor(pair.Second)))];
        return Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Count, columns, rows.SelectMany((row, i) => row.Form.AsRow(i))),
            rows.Select(row => 0 - row.Form.Constant),
            rows.Select(row => row.IsEquation ? 0 - row.Form.Constant : double.PositiveInfinity),
            pairs,
            Costs(columns),
            Variables.Select(variable => variable.Lower).Concat(Enumerable.Repeat(0.0, columns - Variables.Count)),
            Variables.Select(variable => variable.Upper).Concat(Enumerable.Repeat(double.PositiveInfinity, columns - Variables.Count)));
    }

    private double[]? Costs(int columns)
    {
        if (Objective is not var (form, sense))
        {
            return null;
        }

        double[] costs = new double[columns];
        form.Terms.ForEach(term => costs[term.Index] = sense * term.Factor);
        return costs;
    }
}
