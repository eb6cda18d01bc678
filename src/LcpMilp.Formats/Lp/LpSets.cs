using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Lp;

/// <summary>Reads sets such as "name: S1:: x:1 y:2". A member looks like a label, so what follows its colon tells the two apart.</summary>
internal sealed class LpSets(LpTokens tokens, LpSections sections, ModelDraft draft)
{
    /// <summary>Whether S1 or S2 allows neighbours; null for any other word.</summary>
    public static bool? IsOfTypeTwo(ReadOnlySpan<char> type) => type is ['S' or 's', ('1' or '2') and var digit] ? digit == '2' : null;

    public void ReadSection()
    {
        while (!sections.AtEnd)
        {
            string label = tokens.Label() ?? throw tokens.Unexpected("a set as S1:: x:1 y:2");
            if (!TryOpen(label))
            {
                var set = draft.Sets.Count > 0 ? draft.Sets[^1] : throw tokens.Error("a set must start with S1:: or S2::");
                double weight = tokens.Bound("the weight of a member");
                set.Add(draft.Variable(label), weight);
            }
        }
    }

    /// <summary>Opens a set if the label that was just taken is its name or its type.</summary>
    private bool TryOpen(string label)
    {
        string? name = tokens.Current.Kind == LpKind.Name && tokens.AtLabel ? label : null;
        string type = name is null ? label : tokens.Label()!;
        if (name is null && tokens.Current.Kind != LpKind.Colon)
        {
            return false;
        }

        bool isOfTypeTwo = IsOfTypeTwo(type)
            ?? throw tokens.Error($"{ModelNames.Describe("set", name, draft.Sets.Count)} is of no known type; the types are S1 and S2");
        tokens.Require(LpKind.Colon, $"a second colon after {type}");
        draft.AddSet(name, isOfTypeTwo);
        return true;
    }
}
