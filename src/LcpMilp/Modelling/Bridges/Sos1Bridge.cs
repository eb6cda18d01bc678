namespace LcpMilp.Modelling.Bridges;

/// <summary>
/// At most one of 0 ≤ a ≤ U and 0 ≤ b ≤ V is positive exactly if a ≤ Us and b ≤ V(1 − s) for a binary s.
/// Where a row ties the two as pa + rb = c with p, r and c of one sign, a is either 0 or c/p, and pa = cs says all.
/// Needs: both bounds, unless one is zero. Emits: one binary per set, in order, after the model's variables.
/// </summary>
internal sealed class Sos1Bridge() : Bridge("sos1-to-binaries", ModelFeatures.Sos1)
{
    public override BridgedModel Apply(Model model)
    {
        var builder = ModelBuilder.From(model);
        var ties = Ties(model);
        builder.Sos1Sets.Clear();
        for (int k = 0; k < model.Sos1Sets.Length; k++)
        {
            var (a, b) = model.Sos1Sets[k];
            int s = builder.AddBinary(new Label("s", k));
            if (model.Upper[a] == 0 || model.Upper[b] == 0)
            {
                builder.Lower[s] = builder.Upper[s] = model.Upper[a] == 0 ? 0 : 1;
            }
            else if (ties.TryGetValue((a, b), out var tie))
            {
                builder.Term(a, tie.Coefficient).Term(s, -tie.Total).EqualTo(0, new Label("two_valued", k));
            }
            else
            {
                builder.Term(a, 1).Term(s, -model.Upper[a]).AtMost(0, new Label("first_off", k));
                builder.Term(b, 1).Term(s, model.Upper[b]).AtMost(model.Upper[b], new Label("second_off", k));
            }
        }

        return BridgedModel.Extending(model, builder.Build());
    }

    /// <summary>The p and c of each equation pa + rb = c, apart from variables fixed at zero, under (a, b) and likewise under (b, a).</summary>
    private static Dictionary<(int, int), (double Coefficient, double Total)> Ties(Model model)
    {
        var ties = new Dictionary<(int, int), (double, double)>();
        var terms = new List<(int Variable, double Coefficient)>();
        for (int i = 0; i < model.RowCount; i++)
        {
            double total = model.RowLower[i];
            terms.Clear();
            for (int k = model.RowStarts[i]; k < model.RowStarts[i + 1] && terms.Count <= 2; k++)
            {
                int variable = model.EntryVariables[k];
                if (model.Lower[variable] != 0 || model.Upper[variable] != 0)
                {
                    terms.Add((variable, model.EntryValues[k]));
                }
            }

            if (total == model.RowUpper[i] && terms is [var a, var b] && a.Coefficient * total > 0 && b.Coefficient * total > 0)
            {
                ties[(a.Variable, b.Variable)] = (a.Coefficient, total);
                ties[(b.Variable, a.Variable)] = (b.Coefficient, total);
            }
        }

        return ties;
    }
}
