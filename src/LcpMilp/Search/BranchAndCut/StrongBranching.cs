using System.Runtime.InteropServices;
using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Chooses the branch whose children both raise the cost most. Pseudo-costs rank the candidates, and the leading ones whose
/// pseudo-costs rest on few observations are tried out for a few pivots.
/// </summary>
internal sealed class StrongBranching(SearchSystem search, Branches branches, PseudoCosts pseudoCosts, bool hasCuts)
{
    /// <summary>The choice is made once this many candidates in a row have not beaten the best.</summary>
    private const int LookAhead = 5;

    /// <summary>Added to each rise, in scaled units, so that a child that gains nothing does not hide the other's gain.</summary>
    private const double LeastRise = 1e-6;

    private readonly List<(Child First, Child Second)> candidates = [];
    private readonly List<double> keys = [];
    private readonly List<int> order = [];
    private double leastRise;

    /// <summary>The children of the chosen branch, the cheaper first. The point must violate an open pair or be fractional.</summary>
    public (Child Cheaper, Child Dearer) Choose(NodeProgram program)
    {
        Rank(program);
        var best = candidates[order[0]];
        double bestScore = -1;
        for (int k = 0, sinceBest = 0; k < candidates.Count && sinceBest < LookAhead; k++, sinceBest++)
        {
            var (first, second) = Ordered(candidates[order[k]]);
            if (Math.Min(pseudoCosts.Count(first.Step), pseudoCosts.Count(second.Step)) < program.TrialsToTrust)
            {
                second = Try(program, second);
                if (second.Bound >= program.Cutoff)
                {
                    return (first, second);
                }

                first = Try(program, first);
                if (first.Bound >= program.Cutoff)
                {
                    return (second, first);
                }
            }

            if (Score(first, second) > bestScore)
            {
                (best, bestScore, sinceBest) = ((first, second), Score(first, second), -1);
            }
        }

        return Ordered(best);
    }

    private static (Child, Child) Ordered((Child First, Child Second) pair) =>
        pair.First.Rise <= pair.Second.Rise ? pair : (pair.Second, pair.First);

    /// <summary>The product of the rises. Without cuts it leans towards the larger: that child often closes at once.</summary>
    private double Score(Child first, Child second)
    {
        double smaller = (Math.Min(first.Rise, second.Rise) / search.CostUnit) + leastRise;
        double larger = (Math.Max(first.Rise, second.Rise) / search.CostUnit) + leastRise;
        return (hasCuts ? smaller : Math.Sqrt(smaller)) * larger;
    }

    private void Rank(NodeProgram program)
    {
        double slight = program.SlightRise > 0 ? program.SlightRise * Math.Max(0, search.GapAbove(program.Value)) : 0;
        leastRise = LeastRise + (slight / search.CostUnit);
        candidates.Clear();
        keys.Clear();
        order.Clear();
        program.PrepareBranching();
        branches.List(program.Point, program.Value, candidates);
        foreach (ref var branch in CollectionsMarshal.AsSpan(candidates))
        {
            branch = (Guess(program, branch.First), Guess(program, branch.Second));
            order.Add(keys.Count);
            keys.Add(-Score(branch.First, branch.Second));
        }

        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(order));
        int leading = Math.Min(candidates.Count, program.FirstRisesWanted);
        double room = Math.Min(Math.Max(0, program.Cutoff - (leading > 0 ? program.Value : 0)), search.CostUnit / Tolerances.Drop);
        Child Raised(Child child) => child with { Rise = Math.Min(room, child.Rise + program.FirstRise(child.Change)) };
        for (int k = 0; k < leading; k++)
        {
            var (first, second) = candidates[order[k]] = (Raised(candidates[order[k]].First), Raised(candidates[order[k]].Second));
            keys[k] = -Score(first, second);
        }

        CollectionsMarshal.AsSpan(keys)[..leading].Sort(CollectionsMarshal.AsSpan(order)[..leading]);
    }

    private Child Guess(NodeProgram program, Child child)
    {
        double gap = child.Left is null ? program.DistanceTo(child.Change) : 0;
        foreach (var side in branches.Implied(child))
        {
            gap += program.DistanceTo(BoundChange.Holding(search.System, side));
        }

        var step = child.Step with { Gap = gap };
        return child with { Step = step, Rise = pseudoCosts.Rise(step) };
    }

    private Child Try(NodeProgram program, Child child)
    {
        if (program.Try(branches, child) is not var (value, bound))
        {
            return child;
        }

        pseudoCosts.Learn(child.Step, value);
        return child with { Rise = Math.Max(0, value - child.Step.Value), Bound = bound };
    }
}
