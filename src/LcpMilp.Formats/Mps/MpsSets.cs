using LcpMilp.Formats.Import;
using LcpMilp.Formats.Lp;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>Special ordered sets: in an SOS or SETS section, or between markers in COLUMNS.</summary>
internal sealed class MpsSets(MpsLines lines, ModelDraft draft)
{
    private readonly Dictionary<string, OrderedSet> named = [];
    private OrderedSet? marked;
    private bool isLastNamed;

    /// <summary>The row that REFROW names, whose coefficients order the sets between markers.</summary>
    public string? ReferenceRow { get; set; }

    public bool IsInMarkers => marked is not null;

    /// <summary>A set opens with its type. A member is "x 1", "x:1" or "x", which the name of its set may precede.</summary>
    public void ReadLine()
    {
        bool hasWeight = lines.Count > 1 && NumberText.TryParse(lines[lines.Count - 1], out _);
        if (LpSets.IsOfTypeTwo(lines[0]) is { } isOfTypeTwo && !IsMember(hasWeight))
        {
            Open(lines.Count > 1 ? lines[lines.Count > 2 && lines.Is(1, "SOS") ? 2 : 1].ToString() : null, isOfTypeTwo);
            return;
        }

        if (draft.Sets.Count == 0 || !(lines.Count <= 3 || (lines.Count == 5 && hasWeight)))
        {
            throw lines.Error("expected S1 or S2 to open a set, or a variable and its weight");
        }

        int first = lines.Count == 5 ? 1 : lines.Count - (hasWeight ? 2 : 1);
        var set = first == 1 ? named.GetValueOrDefault(lines[0].ToString(), draft.Sets[^1]) : draft.Sets[^1];
        for (int field = first; field < lines.Count; field += 2)
        {
            AddMember(set, lines[field], hasWeight ? lines.Bound(field + 1) : null);
        }
    }

    /// <summary>A line "S2 name 'MARKER' 'SOSORG'", in which the type may be left out.</summary>
    public void OpenMarkers() => marked = Open(lines[lines.Count - 3].ToString(), lines.Count > 3 && lines.Is(0, "S2"));

    public void CloseMarkers() => marked = null;

    /// <summary>Sees each entry of COLUMNS.</summary>
    public void Notice(int variable, ReadOnlySpan<char> row, double value)
    {
        if (marked is null)
        {
            return;
        }

        if (marked.Members is not [.., var last] || last.Variable != variable)
        {
            marked.Add(variable, ReferenceRow is null ? null : 0);
        }

        if (row.SequenceEqual(ReferenceRow))
        {
            marked.Members[^1] = (variable, value);
        }
    }

    /// <summary>
    /// Whether a line that starts with S1 or S2 is about a variable of that name, or about a member of a set of that name.
    /// </summary>
    private bool IsMember(bool hasWeight)
    {
        bool namesSet = named.ContainsKey(lines[0].ToString()) || (draft.Sets.Count > 0 && !isLastNamed);
        return lines.Count switch
        {
            1 => false,
            2 => hasWeight && draft.Find(lines[0]) is not null,
            _ => lines.Count % 2 == 1 && hasWeight && namesSet && draft.Find(lines[1]) is not null,
        };
    }

    private OrderedSet Open(string? name, bool isOfTypeTwo)
    {
        isLastNamed = name is not null;
        return named[name ?? ""] = draft.AddSet(name, isOfTypeTwo);
    }

    private void AddMember(OrderedSet set, ReadOnlySpan<char> member, double? weight)
    {
        if (draft.Find(member) is null && member.LastIndexOf(':') is > 0 and int colon)
        {
            weight = NumberText.TryParse(member[(colon + 1)..], out double given) ? given : weight;
            member = member[..colon];
        }

        set.Add(draft.Find(member) ?? throw lines.Error($"there is no variable {TextError.Quote(member)} in COLUMNS"), weight);
    }
}
