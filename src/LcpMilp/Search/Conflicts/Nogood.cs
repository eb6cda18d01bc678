using LcpMilp.Models;

namespace LcpMilp.Conflicts;

/// <summary>Literals that no solution meets together, with the evidence. Literal 2k + s says that side s of choice k holds.</summary>
internal sealed class Nogood(int[] literals)
{
    /// <summary>In any order, which a search changes.</summary>
    public int[] Literals => literals;

    /// <summary>Of one that a ray has shown: the given bounds that the ray leans on.</summary>
    public Limit[] Bounds { get; init; } = [];

    /// <summary>Of one that was learnt: the nogood whose literals all hold after the <see cref="Steps"/>.</summary>
    public Nogood? Conflict { get; init; }

    /// <summary>In order, literals that must hold, as with the other side of its choice all of the reason would.</summary>
    public (int Literal, Nogood Reason)[] Steps { get; init; } = [];

    public IEnumerable<Nogood> Premises => Conflict is null ? [] : Steps.Select(step => step.Reason).Append(Conflict);

    /// <summary>All that this rests on, each after its premises, and last itself.</summary>
    public List<Nogood> Derivation()
    {
        List<Nogood> order = [];
        HashSet<Nogood> seen = [];
        Stack<(Nogood Nogood, bool IsReady)> open = new([(this, false)]);
        while (open.TryPop(out var next))
        {
            if (next.IsReady)
            {
                order.Add(next.Nogood);
            }
            else if (seen.Add(next.Nogood))
            {
                open.Push((next.Nogood, true));
                foreach (var premise in next.Nogood.Premises)
                {
                    open.Push((premise, false));
                }
            }
        }

        return order;
    }
}
