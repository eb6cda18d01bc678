using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>One child of a branch: its rise in cost, guessed or measured, and a checked bound on it where one was found.</summary>
internal readonly record struct Child(BranchStep Step, double Rise, double Bound = double.NegativeInfinity);

/// <summary>
/// Chooses the pair whose children both raise the cost most. Pseudo-costs rank the violated pairs, and the leading ones whose
/// pseudo-costs rest on few observations are tried out with the dual simplex method.
/// </summary>
internal sealed class StrongBranching(Engine engine, NodeSolver solver, PseudoCosts pseudoCosts, Vertex trial)
{
    /// <summary>The observations after which a pseudo-cost is trusted.</summary>
    private const int Reliable = 4;

    /// <summary>The choice is made once this many candidates in a row have not beaten the best.</summary>
    private const int LookAhead = 5;
    private const int TrialPivots = 16;

    /// <summary>Added to each rise, in scaled units, so that a child that gains nothing does not hide the other's gain.</summary>
    private const double LeastRise = 1e-6;

    private readonly (Child First, Child Second)[] candidates = new (Child, Child)[engine.System.Pairs.Length];
    private readonly double[] keys = new double[engine.System.Pairs.Length];

    /// <summary>The children of the chosen pair, the cheaper first. The vertex must violate a pair that is open.</summary>
    public (Child Cheaper, Child Dearer) Choose(Vertex vertex)
    {
        int count = Rank(vertex);
        var best = candidates[0];
        double bestScore = -1;
        for (int k = 0, sinceBest = 0; k < count && sinceBest < LookAhead; k++, sinceBest++)
        {
            var (first, second) = Ordered(candidates[k]);
            if (Math.Min(pseudoCosts.Count(first.Step.Side), pseudoCosts.Count(second.Step.Side)) < Reliable)
            {
                second = Try(vertex, second);
                if (second.Bound >= solver.Cutoff)
                {
                    return (first, second);
                }

                first = Try(vertex, first);
                if (first.Bound >= solver.Cutoff)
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

    private static (Child, Child) Ordered((Child First, Child Second) pair) => pair.First.Rise <= pair.Second.Rise ? pair : (pair.Second, pair.First);

    /// <summary>The product of the rises, leaning towards the larger: that child often closes at once.</summary>
    private double Score(Child first, Child second) =>
        Math.Sqrt((Math.Min(first.Rise, second.Rise) / solver.CostUnit) + LeastRise) * ((Math.Max(first.Rise, second.Rise) / solver.CostUnit) + LeastRise);

    private int Rank(Vertex vertex)
    {
        double value = solver.ValueAt(vertex);
        int count = 0;
        foreach (var pair in engine.System.Pairs)
        {
            if (Fast.Min(vertex.Gap(pair.First), vertex.Gap(pair.Second)) > Tolerances.Feasibility && Pieces.IsOpen(vertex, pair))
            {
                candidates[count] = (Guess(vertex, pair.First, value), Guess(vertex, pair.Second, value));
                keys[count] = -Score(candidates[count].First, candidates[count].Second);
                count++;
            }
        }

        Array.Sort(keys, candidates, 0, count);
        return count;
    }

    private Child Guess(Vertex vertex, Side side, double value) => new(new BranchStep(side, vertex.Gap(side), value), pseudoCosts.Rise(side, vertex.Gap(side)));

    private Child Try(Vertex vertex, Child child)
    {
        trial.CopyFrom(vertex);
        trial.Fix(child.Step.Side);
        var status = solver.Reoptimise(trial, TrialPivots);
        if (status is not (LpStatus.Optimal or LpStatus.CutOff))
        {
            return status == LpStatus.Infeasible ? child with { Rise = double.PositiveInfinity, Bound = double.PositiveInfinity } : child;
        }

        double value = solver.ValueAt(trial);
        pseudoCosts.Learn(child.Step, value);
        return child with { Rise = Math.Max(0, value - child.Step.Value), Bound = value >= solver.Cutoff ? solver.BoundAt(trial) : double.NegativeInfinity };
    }
}
