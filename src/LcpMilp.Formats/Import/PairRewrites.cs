namespace LcpMilp.Formats.Import;

/// <summary>
/// A pair of nonnegative variables does not say which is z and which is w = q + Mz. These rewrites make w the function of a condition,
/// so that <see cref="Substitution"/> takes it out. Each returns the model itself where it does not apply.
/// </summary>
internal static class PairRewrites
{
    /// <summary>Rewrites SOS1 sets as conditions, if all are pairs of nonnegative variables and the model may then be square.</summary>
    public static AlgebraicModel SetsAsConditions(AlgebraicModel model)
    {
        bool IsPair(int[] set) => set is [int first, int second] && model.Lower[first] == 0 && model.Lower[second] == 0;
        if (model.Sets.Length == 0 || !model.SeeksAnyPoint || model.Integers.Length > 0 || !Array.TrueForAll(model.Sets, IsPair))
        {
            return model;
        }

        var columns = model.Matrix.Transpose();
        Dictionary<int, int> functionOfRow = [];
        List<Condition> conditions = [.. model.Conditions];
        foreach (var (k, set) in model.Sets.Index())
        {
            var (z, w) = columns.ValuesOf(set[1]) is [1 or -1] ? (set[0], set[1]) : (set[1], set[0]);
            functionOfRow[model.RowCount + k] = w;
            conditions.Add(new Condition(model.RowCount + k, 0, z, AtLower: true, AtUpper: false));
        }

        return model with
        {
            Matrix = WithRows(model.Matrix, functionOfRow),
            RowLower = [.. model.RowLower, .. Enumerable.Repeat(double.NegativeInfinity, model.Sets.Length)],
            RowUpper = [.. model.RowUpper, .. Enumerable.Repeat(double.PositiveInfinity, model.Sets.Length)],
            Conditions = [.. conditions],
            Sets = [],
            Names = model.Names with { Rows = [.. model.Names.Rows.Take(model.RowCount)] },
        };
    }

    /// <summary>Turns z ⊥ w round where z is the whole function, and w stands only in an equation that defines it.</summary>
    public static AlgebraicModel SidesSwapped(AlgebraicModel model)
    {
        bool IsPair(Condition condition) => condition is { AtLower: true, AtUpper: false, Constant: 0 }
            && model.Matrix.ValuesOf(condition.Row) is [1]
            && model.Lower[condition.Variable] == 0;
        if (!model.SeeksAnyPoint || !Array.Exists(model.Conditions, IsPair))
        {
            return model;
        }

        var columns = model.Matrix.Transpose();
        bool IsDefined(int w) => columns.ValuesOf(w) is [1 or -1] && model.IsEquation(columns.ColumnsOf(w)[0]);
        HashSet<int> paired = [.. model.Conditions.Select(condition => condition.Variable)];
        Dictionary<int, int> functionOfRow = [];
        Condition[] conditions = [.. model.Conditions];
        double[] lower = [.. model.Lower];
        foreach (ref var condition in conditions.AsSpan())
        {
            int z = IsPair(condition) ? model.Matrix.ColumnsOf(condition.Row)[0] : -1;
            if (z >= 0 && lower[z] <= 0 && IsDefined(condition.Variable) && paired.Add(z))
            {
                functionOfRow[condition.Row] = condition.Variable;
                (condition, lower[z]) = (condition with { Variable = z }, 0);
            }
        }

        return functionOfRow.Count == 0
            ? model
            : model with { Matrix = WithRows(model.Matrix, functionOfRow), Lower = lower, Conditions = conditions };
    }

    /// <summary>The matrix in which each of these rows is just its variable. A row past the end is added.</summary>
    private static ProblemMatrix WithRows(ProblemMatrix matrix, Dictionary<int, int> variableOfRow)
    {
        var changed = new MatrixBuilder(matrix.RowCount + variableOfRow.Count, matrix.NonzeroCount + variableOfRow.Count);
        for (int row = 0; row < matrix.RowCount || variableOfRow.ContainsKey(row); row++)
        {
            if (variableOfRow.TryGetValue(row, out int variable))
            {
                changed.Add(variable, 1);
            }
            else
            {
                changed.AddRowOf(matrix, row);
            }

            changed.EndRow();
        }

        return changed.Build(matrix.ColumnCount);
    }
}
