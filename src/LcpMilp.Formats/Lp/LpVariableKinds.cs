using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Lp;

/// <summary>The sections that list variables. They may stand before the bounds, so what they do to those waits for the end.</summary>
internal sealed class LpVariableKinds(LpTokens tokens, LpSections sections, ModelDraft draft)
{
    private readonly List<int> binaries = [];
    private readonly List<int> binariesToXpress = [];
    private readonly Dictionary<int, double> thresholds = [];

    /// <param name="keyword">The word that opened the section.</param>
    public void ReadIntegers(LpToken keyword)
    {
        bool isGeneral = tokens.TextOf(keyword).StartsWith("gen", StringComparison.OrdinalIgnoreCase);
        sections.ReadList(variable =>
        {
            draft.Integers.Add(variable);
            binariesToXpress.AddRange(isGeneral ? [] : [variable]);
        });
    }

    public void ReadBinaries() => sections.ReadList(binaries.Add);

    /// <summary>Xpress may follow a name with its threshold, as in "x >= 2".</summary>
    public void ReadSemiContinuous(bool areWhole) => sections.ReadList(variable =>
    {
        draft.SemiContinuous.Add(variable);
        draft.Integers.UnionWith(areWhole ? [variable] : []);
        if (tokens.TryTake(LpKind.AtLeast))
        {
            thresholds[variable] = tokens.Bound("a threshold");
        }
    });

    public void Finish()
    {
        foreach (var (j, threshold) in thresholds)
        {
            // Beside a threshold, a positive lower bound is an ordinary one, and rules out zero.
            draft.SemiContinuous.ExceptWith(draft.Lower[j] > 0 ? [j] : []);
            draft.Lower[j] = Math.Max(draft.Lower[j], threshold);
        }

        foreach (int j in binaries)
        {
            (draft.Lower[j], draft.Upper[j]) = (Math.Max(0, draft.Lower[j]), Math.Min(1, draft.Upper[j]));
            draft.Integers.Add(j);
        }

        if (binariesToXpress.FindAll(j => double.IsInfinity(draft.Upper[j])) is [int first, ..])
        {
            draft.Warnings.Add($"{draft.DescribeVariable(first)} is listed under Integers and has no upper bound, where Xpress would "
                + "assume 1; list it under Generals or Binaries to say which is meant");
        }
    }
}
