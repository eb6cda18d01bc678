using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>Σ gap/limit ≤ 1 over three or more sides of which every two form a pair, as at most one of them has a gap.</summary>
internal sealed class CliqueCuts(SearchSystem search) : ISeparator
{
    /// <summary>By side code: how many members of the growing clique it is a partner of.</summary>
    private readonly int[] links = new int[2 * search.System.Variables];
    private readonly List<Side> clique = [];

    public static CliqueCuts? For(SearchSystem search) => search.Implications.Longest > 1 ? new CliqueCuts(search) : null;

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        bool IsBounded(Side side) => cut.LimitOf(side) is > Tolerances.Feasibility and < double.PositiveInfinity;
        double Share(Side side) => program.Point.Gap(side) / cut.LimitOf(side);
        for (int code = 0; code < links.Length && !search.Context.ShouldStop(); code++)
        {
            var seed = new Side(code);
            if (search.Implications.Of(seed).Length < 2 || !IsBounded(seed) || Share(seed) <= Tolerances.Feasibility)
            {
                continue;
            }

            Grow(search.Implications.Of(seed).ToArray().Where(side => side != seed && IsBounded(side))
                .OrderByDescending(Share).Prepend(seed));
            if (clique.Count > 2 && clique.Sum(Share) > 1)
            {
                cut.Add(1);
                clique.ForEach(side => cut.AddGap(side, -1 / cut.LimitOf(side)));
                cut.End();
            }
        }
    }

    /// <summary>Takes each candidate that is a partner of all that were taken before it.</summary>
    private void Grow(IEnumerable<Side> candidates)
    {
        clique.ForEach(member => Link(member, -1));
        clique.Clear();
        foreach (var side in candidates)
        {
            if (links[side.Code] == clique.Count)
            {
                clique.Add(side);
                Link(side, 1);
            }
        }
    }

    private void Link(Side member, int change)
    {
        foreach (var partner in search.Implications.Of(member))
        {
            links[partner.Code] += change;
        }
    }
}
