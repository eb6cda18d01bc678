using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Lp;

/// <summary>Reads sets such as "name: S1:: x:1 y:2". A member looks like a label, so what follows its colon tells the two apart.</summary>
internal sealed class LpSets(LpTokens tokens, LpSections sections, ModelDraft draft)
{
    public void ReadSection()
    {
        while (!sections.AtEnd)
        {
            string label = tokens.Label() ?? throw tokens.Unexpected("a set as S1:: x:1 y:2");
            if (!TryOpen(label))
            {
                AddMember(label);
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

        if (type is not ("S1" or "s1"))
        {
            string kind = type is "S2" or "s2" ? "an SOS2 set" : "of no known type";
            throw tokens.Error($"{ModelNames.Describe("set", name, draft.Sets.Count)} is {kind}, and only SOS1 sets are taken");
        }

        tokens.Require(LpKind.Colon, "a second colon after S1");
        draft.Sets.Add([]);
        return true;
    }

    private void AddMember(string name)
    {
        var set = draft.Sets.Count > 0 ? draft.Sets[^1] : throw tokens.Error("a set must start with S1::");
        tokens.Bound("the weight of a member");
        set.Add(draft.Variable(name));
    }
}
