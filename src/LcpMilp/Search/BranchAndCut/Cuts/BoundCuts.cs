using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>x/U + y/V ≤ 1 for a pair whose gaps x and y are at most U and V: the convex hull of the pair within its bounds.</summary>
internal sealed class BoundCuts(SearchSystem search) : ISeparator
{
    public void Separate(NodeProgram program, CutBuilder cut)
    {
        foreach (var (first, second) in search.System.Pairs)
        {
            double u = cut.LimitOf(first), v = cut.LimitOf(second);
            if (Math.Min(u, v) > Tolerances.Feasibility && double.IsFinite(u + v)
                && (program.Point.Gap(first) / u) + (program.Point.Gap(second) / v) > 1)
            {
                cut.Add(1);
                cut.AddGap(first, -1 / u);
                cut.AddGap(second, -1 / v);
                cut.End();
            }
        }
    }
}
