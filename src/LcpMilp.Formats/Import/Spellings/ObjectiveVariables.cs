namespace LcpMilp.Formats.Import;

/// <summary>
/// An objective written as rows, as GAMS writes it: minimise t with t = f(x) or t ≥ f(x), where t stands nowhere else.
/// Then f takes the place of t in the objective, which may free the variables of f to go the same way.
/// </summary>
/// <param name="edit">The model.</param>
/// <param name="switched">The rows whose bounds need not hold.</param>
internal sealed class ObjectiveVariables(Respelling edit, HashSet<int> switched)
{
    private readonly double[] cost = [.. edit.Objective?.Cost ?? new double[edit.Source.VariableCount]];
    private readonly QuadraticTerms products = new();
    private double constant = edit.Objective?.Constant ?? 0;

    /// <summary>Goes on until so many rows with products are gone, or no row can go.</summary>
    public void Eliminate(int quadraticRows)
    {
        var rowsOf = RowsOfCandidates();
        int Urgency(int variable) => edit.Rows[rowsOf[variable][0]].Products.Length > 0 ? 0 : 1;
        var waiting = new PriorityQueue<int, (int, int)>(
            rowsOf.Keys.Where(variable => rowsOf[variable].Count == 1).Select(variable => (variable, (Urgency(variable), variable))));
        while (quadraticRows > 0 && waiting.TryDequeue(out int variable, out _))
        {
            if (rowsOf[variable] is not [int index] || DefinitionOf(variable, index) is not { } definition)
            {
                continue;
            }

            quadraticRows -= definition.Row.Products.Length > 0 ? 1 : 0;
            Move(definition, index);
            foreach (var (other, _) in definition.Row.Terms)
            {
                if (rowsOf.TryGetValue(other, out var rows) && rows.Remove(index) && rows.Count == 1)
                {
                    waiting.Enqueue(other, (Urgency(other), other));
                }
            }
        }

        if (edit.Objective is { } objective)
        {
            foreach (var (row, column, value) in objective.Quadratic?.Entries ?? [])
            {
                products.Add(row, column, value / 2);
            }

            edit.Objective = objective with { Cost = cost, Constant = constant, Quadratic = products.ToMatrix(cost.Length) };
        }
    }

    /// <summary>The rows of each continuous variable that stands only in linear terms.</summary>
    private Dictionary<int, List<int>> RowsOfCandidates()
    {
        var model = edit.Source;
        HashSet<int> needed =
        [
            .. model.Integers, .. model.SemiContinuous, .. model.Conditions.Select(condition => condition.Variable),
            .. model.Sets.Concat(model.NeighbourSets).SelectMany(set => set),
            .. model.RowProducts.Values.SelectMany(row => row).SelectMany(product => new[] { product.First, product.Second }),
            .. model.Objective?.Quadratic?.Entries.Select(entry => entry.Row) ?? [],
        ];
        return edit.Rows.SelectMany((row, index) => row.Terms.Select(term => (term.Variable, Row: index)))
            .Where(entry => entry.Variable < model.VariableCount && !needed.Contains(entry.Variable))
            .GroupBy(entry => entry.Variable, entry => entry.Row)
            .ToDictionary(rows => rows.Key, rows => rows.ToList());
    }

    /// <summary>Null unless the cost pushes the row to a finite bound, and the variable's own bounds can never be in the way.</summary>
    private Definition? DefinitionOf(int variable, int index)
    {
        var row = edit.Rows[index];
        double factor = row.Terms.Find(term => term.Variable == variable).Factor;
        double push = (edit.Objective?.Sign ?? 1) * cost[variable] * factor;
        double level = push > 0 || (push == 0 && double.IsFinite(row.Lower)) ? row.Lower : row.Upper;
        if (switched.Contains(index) || index >= edit.Source.RowCount || double.IsInfinity(level) || row.Lower > row.Upper)
        {
            return null;
        }

        var rest = RowProducts.RangeOf(edit, row.Terms.Where(term => term.Variable != variable), -level);
        var range = row.Products.Aggregate(rest, (sum, product) => sum + RowProducts.RangeOf(edit, product)) * Extent.Of(-1 / factor);
        return edit.Lower[variable] <= range.Least && edit.Upper[variable] >= range.Most
            ? new Definition(variable, factor, row, level)
            : null;
    }

    private void Move(Definition definition, int index)
    {
        var (variable, factor, row, level) = definition;
        double price = cost[variable] / factor;
        row.Terms.ForEach(term => cost[term.Variable] -= price * term.Factor);
        Array.ForEach(row.Products, product => products.Add(product.First, product.Second, -price * product.Coefficient));
        constant += price * level;
        cost[variable] = edit.Lower[variable] = edit.Upper[variable] = 0;
        edit.Rows[index] = row.Emptied;
        edit.Eliminated.Add(definition);
    }
}
