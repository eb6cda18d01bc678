namespace LcpMilp.Formats.Import;

/// <summary>Semi-continuous variables, indicator constraints and SOS2 sets as pairs. None needs a bound or a further integer.</summary>
internal static class SwitchedParts
{
    /// <summary>Lets each semi-continuous variable reach zero, which must be known before anything is concluded from its bounds.</summary>
    public static void WidenBounds(Respelling edit)
    {
        foreach (int j in edit.Source.SemiContinuous)
        {
            (edit.Lower[j], edit.Upper[j]) = (Math.Min(0, edit.Lower[j]), Math.Max(0, edit.Upper[j]));
        }
    }

    public static void Pair(Respelling edit)
    {
        Array.ForEach(edit.Source.SemiContinuous, variable => PairWithShortfall(edit, variable));
        Dictionary<int, int> complements = [];
        Array.ForEach(edit.Source.Indicators, indicator => PairWithViolation(edit, indicator, complements));
        foreach (var (k, set) in edit.Source.NeighbourSets.Index())
        {
            PairEnds(edit, set, $"sos2_{k}");
        }
    }

    /// <summary>x is 0 or at least l exactly if x + s ≥ l with x ⊥ s.</summary>
    private static void PairWithShortfall(Respelling edit, int variable)
    {
        var (lower, upper) = (edit.Source.Lower[variable], edit.Source.Upper[variable]);
        string name = edit.NameOfVariable(variable);
        if (lower > 0)
        {
            int row = edit.AddRow(new EditableRow($"{name}_threshold", [(variable, 1)], lower, double.PositiveInfinity));
            edit.Pair(variable, edit.AddSlack(row, 1, $"{name}_shortfall", lower));
        }
        else if (upper < 0)
        {
            int row = edit.AddRow(new EditableRow($"{name}_threshold", [(variable, 1)], double.NegativeInfinity, upper));
            edit.Pair(variable, edit.AddSlack(row, -1, $"{name}_excess", -upper));
        }
    }

    /// <summary>b = 1 → aᵀx ≤ u exactly if aᵀx − s ≤ u with b ⊥ s. For b = 0, the variable 1 − b takes the place of b.</summary>
    private static void PairWithViolation(Respelling edit, Indicator indicator, Dictionary<int, int> complements)
    {
        var (row, trigger, holdsAtOne) = indicator;
        if (!holdsAtOne && !complements.TryGetValue(indicator.Variable, out trigger))
        {
            string name = $"{edit.NameOfVariable(indicator.Variable)}_off";
            trigger = edit.AddSlack(edit.AddRow(new EditableRow(name, [(indicator.Variable, 1)], 1, 1)), 1, name, most: 1);
            complements[indicator.Variable] = trigger;
        }

        if (edit.Rows[row].Lower > edit.Rows[row].Upper)
        {
            (edit.Rows[row], edit.Upper[trigger]) = (edit.Rows[row].Emptied, 0);
        }

        // The most slack that the row can need bounds it, which is what big-m asks for.
        var (stated, range) = (edit.Rows[row], RowProducts.RangeOf(edit, edit.Rows[row].Terms, 0));
        if (double.IsFinite(stated.Lower))
        {
            edit.Pair(trigger, edit.AddSlack(row, 1, $"{edit.NameOfRow(row)}_shortfall", Roomy(stated.Lower - range.Least)));
        }

        if (double.IsFinite(stated.Upper))
        {
            edit.Pair(trigger, edit.AddSlack(row, -1, $"{edit.NameOfRow(row)}_excess", Roomy(range.Most - stated.Upper)));
        }
    }

    /// <summary>A bound that rounding cannot have made too tight.</summary>
    private static double Roomy(double most) => Math.Ceiling(Math.Max(0, most)) + 1;

    /// <summary>Only neighbours are nonzero exactly if, for each member, all before it or all after it are zero.</summary>
    private static void PairEnds(Respelling edit, int[] set, string name)
    {
        if (set.Length < 3)
        {
            return;
        }

        int[][] parts = Array.ConvertAll(set, j =>
        {
            var (positive, negative) = edit.PartsOf([(j, 1)], 0, edit.RangeOf(j), $"{name}_{edit.NameOfVariable(j)}");
            return new[] { positive, negative }.OfType<int>().ToArray();
        });
        int?[] before = RunningSums(edit, parts[..^2], $"{name}_head");
        int?[] after = RunningSums(edit, [.. parts[2..].Reverse()], $"{name}_tail");
        for (int k = 0; k < before.Length; k++)
        {
            edit.Pair(before[k], after[^(k + 1)]);
        }
    }

    private static int?[] RunningSums(Respelling edit, int[][] parts, string name)
    {
        int?[] sums = new int?[parts.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            int[] terms = k > 0 && sums[k - 1] is { } previous ? [previous, .. parts[k]] : parts[k];
            sums[k] = terms switch
            {
                [] => null,
                [int only] => only,
                _ => edit.AddSlack(edit.AddRow(new EditableRow($"{name}{k}", [.. terms.Select(j => (j, 1.0))], 0, 0)), -1, $"{name}{k}"),
            };
        }

        return sums;
    }
}
