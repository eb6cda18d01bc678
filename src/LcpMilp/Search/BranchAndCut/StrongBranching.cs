using System.Runtime.InteropServices;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Chooses the branch whose children both raise the cost most. Pseudo-costs rank the candidates, and the leading ones whose
/// pseudo-costs rest on few observations are tried out with the dual simplex method.
/// </summary>
internal sealed class StrongBranching(SearchSystem search, Branches branches, PseudoCosts pseudoCosts, bool hasCuts)
{
    /// <summary>The observations after which a pseudo-cost is trusted. A lifted system's trials are too dear for several.</summary>
    private readonly int reliable = search.Products.Length > 0 ? 1 : 4;

    /// <summary>The choice is made once this many candidates in a row have not beaten the best.</summary>
    private const int LookAhead = 5;
    private const int TrialPivots = 16;

    /// <summary>Added to each rise, in scaled units, so that a child that gains nothing does not hide the other's gain.</summary>
    private const double LeastRise = 1e-6;

    private readonly List<(Child First, Child Second)> candidates = [];
    private readonly RiseEstimate estimate = new();
    private readonly List<double> keys = [];
    private readonly List<int> order = [];

    /// <summary>The children of the chosen branch, the cheaper first. The vertex must violate an open pair or be fractional.</summary>
    public (Child Cheaper, Child Dearer) Choose(NodeLp lp)
    {
        Rank(lp);
        var best = candidates[order[0]];
        double bestScore = -1;
        for (int k = 0, sinceBest = 0; k < candidates.Count && sinceBest < LookAhead; k++, sinceBest++)
        {
            var (first, second) = Ordered(candidates[order[k]]);
            if (Math.Min(pseudoCosts.Count(first.Step), pseudoCosts.Count(second.Step)) < reliable)
            {
                second = Try(lp, second);
                if (second.Bound >= lp.Solver.Cutoff)
                {
                    return (first, second);
                }

                first = Try(lp, first);
                if (first.Bound >= lp.Solver.Cutoff)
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
        double smaller = (Math.Min(first.Rise, second.Rise) / search.CostUnit) + LeastRise;
        double larger = (Math.Max(first.Rise, second.Rise) / search.CostUnit) + LeastRise;
        return (hasCuts ? smaller : Math.Sqrt(smaller)) * larger;
    }

    private void Rank(NodeLp lp)
    {
        candidates.Clear();
        keys.Clear();
        order.Clear();
        estimate.Price(lp);
        branches.List(lp.Vertex, lp.Solver.ValueAt(lp.Vertex), candidates);
        foreach (ref var branch in CollectionsMarshal.AsSpan(candidates))
        {
            branch = (Guess(lp.Vertex, branch.First), Guess(lp.Vertex, branch.Second));
            order.Add(keys.Count);
            keys.Add(-Score(branch.First, branch.Second));
        }

        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(order));
    }

    private Child Guess(Vertex vertex, Child child)
    {
        double gap = child.Left is null ? estimate.Of(vertex, child.Change) : 0;
        foreach (var side in branches.Implied(child))
        {
            gap += estimate.Of(vertex, BoundChange.Holding(search.System, side));
        }

        var step = child.Step with { Gap = gap };
        return child with { Step = step, Rise = pseudoCosts.Rise(step) };
    }

    private Child Try(NodeLp lp, Child child)
    {
        var trial = lp.Spare;
        trial.CopyFrom(lp.Vertex);
        var status = branches.TryEnter(trial, child) ? lp.Solver.Reoptimise(trial, TrialPivots) : LpStatus.Infeasible;
        if (status is not (LpStatus.Optimal or LpStatus.CutOff))
        {
            return status == LpStatus.Infeasible ? child with { Rise = double.PositiveInfinity, Bound = double.PositiveInfinity } : child;
        }

        double value = lp.Solver.ValueAt(trial);
        pseudoCosts.Learn(child.Step, value);
        double bound = value >= lp.Solver.Cutoff ? lp.Solver.BoundAt(trial) : double.NegativeInfinity;
        return child with { Rise = Math.Max(0, value - child.Step.Value), Bound = bound };
    }
}
