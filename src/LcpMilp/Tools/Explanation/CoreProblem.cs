using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>
/// States a system as a GLCP with the same first variables. A limit that is no column at zero gets a variable for its excess.
/// </summary>
internal static class CoreProblem
{
    public static Lpcc Of(ChoiceSystem system)
    {
        var (linear, draft) = (system.Linear, new LpccDraft());
        for (int j = 0; j < linear.Columns; j++)
        {
            draft.AddVariable(linear.Lower[j], linear.Lower[j] > linear.Upper[j] ? double.PositiveInfinity : linear.Upper[j]);
        }

        Dictionary<Limit, int> excesses = [];
        int ExcessOf(Limit limit)
        {
            bool isOwn = limit is { IsUpper: true, Value: 0 } && limit.Variable < linear.Columns && linear.Lower[limit.Variable] >= 0;
            return isOwn ? limit.Variable : excesses.TryGetValue(limit, out int known) ? known : excesses[limit] = draft.AddVariable();
        }

        draft.Pairs.AddRange([.. system.Choices.Select(choice => new ComplementaryPair(ExcessOf(choice.First), ExcessOf(choice.Second)))]);
        var limitsOn = excesses.ToLookup(each => each.Key.Variable);
        foreach (int v in Enumerable.Range(linear.Columns, linear.Rows).Concat(Enumerable.Range(0, linear.Columns)))
        {
            AddRows(draft, linear, v, [.. limitsOn[v]]);
        }

        if (draft.Cost.Count == 0)
        {
            draft.AddVariable();
        }

        return draft.Build().WithLinearObjective(null).WithIntegers(linear.Integers);
    }

    private static void AddRows(LpccDraft draft, PairedSystem linear, int v, KeyValuePair<Limit, int>[] excesses)
    {
        int row = v - linear.Columns;
        (int, double)[] terms = row < 0 ? [(v, 1)] : [.. LpccDraft.Terms(linear.Matrix, row)];
        double constant = row < 0 ? 0 : linear.Constant[row], lower = linear.Lower[v], upper = linear.Upper[v];
        if (lower > upper)
        {
            draft.AddRow(terms, double.NegativeInfinity, upper - constant);
            upper = double.PositiveInfinity;
        }

        foreach (var (limit, excess) in excesses)
        {
            // Where the bounds keep the excess from being negative, an equation defines it and says what such a bound does.
            double level = limit.Value - constant, opposite = linear.Anchor(limit.Side.Opposite);
            bool isDefined = limit.Excess(opposite) >= 0;
            draft.AddRow(
                [.. terms, (excess, limit.Side.Sign)],
                isDefined || !limit.IsUpper ? level : double.NegativeInfinity,
                isDefined || limit.IsUpper ? level : double.PositiveInfinity);
            if (opposite == limit.Value)
            {
                (lower, upper) = limit.IsUpper ? (double.NegativeInfinity, upper) : (lower, double.PositiveInfinity);
            }
        }

        if (row >= 0 && (double.IsFinite(lower) || double.IsFinite(upper)))
        {
            draft.AddRow(terms, lower - constant, upper - constant);
        }
    }
}
