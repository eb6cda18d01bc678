using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Minimises cost + ρ × gap by the Frank-Wolfe method, and raises ρ until the point is complementary. The gap is the sum of the pairs'
/// products. A large ρ makes every step's program bounded, so this works where the relaxation is not. Each attempt starts from the
/// best point so far or from the node, with some pairs turned over.
/// </summary>
internal sealed class PenaltyDescent : ILinearHeuristic
{
    private const int MostSteps = 60;
    private const double Growth = 1.5;

    /// <summary>A step that gains less than this share of the penalty has stalled.</summary>
    private const double Stall = 0.02;

    private readonly PointFinisher finisher;
    private readonly NodeLp lp;
    private readonly PairedSystem system;
    private readonly double[] weights;
    private readonly double[] point;
    private readonly double[] target;
    private readonly double[] gradient;
    private (double[] Point, double Value)? best;

    /// <summary>The ρ to start with, which follows the one that was needed.</summary>
    private double firstPenalty = 1;

    public PenaltyDescent(PointFinisher finisher)
    {
        (this.finisher, lp, system) = (finisher, finisher.Lp, finisher.Lp.Search.System);
        weights = Array.ConvertAll(system.Pairs, lp.Search.WeightOf);
        double mean = Math.Exp(weights.Sum(weight => Math.Log(weight)) / Math.Max(1, weights.Length));
        weights = Array.ConvertAll(weights, weight => weight / mean);
        (point, target, gradient) = (new double[system.Variables], new double[system.Variables], new double[system.Variables]);
    }

    public void Run(NodeLp node)
    {
        ChooseStart(node);
        lp.Load(null);
        double penalty = firstPenalty;
        bool isFeasible = false;
        for (int step = 0; step < MostSteps; step++)
        {
            Linearise(penalty);
            var status = lp.Engine.Primal.Run(lp.Vertex, gradient);
            if (status is not (LpStatus.Optimal or LpStatus.Unbounded))
            {
                return;
            }

            if (status == LpStatus.Unbounded)
            {
                firstPenalty = penalty *= Growth;
                continue;
            }

            lp.Vertex.Gather(target);
            bool hasStalled = !Move(penalty, isFeasible);
            isFeasible = true;
            if (hasStalled && Violations.At(lp.Vertex).Count == 0)
            {
                firstPenalty = penalty == firstPenalty ? penalty / Growth : Math.Max(firstPenalty, penalty / Math.Pow(Growth, 6));
                Keep();
                return;
            }

            // The method may zigzag for long without stalling, so in the second half ρ grows regardless.
            penalty *= hasStalled || 2 * step > MostSteps ? Growth : 1;
        }
    }

    private double Gap(double[] values, Side side) => Math.Max(0, side.Sign * (values[side.Variable] - system.Anchor(side)));

    /// <summary>The start need not be feasible, as only the first gradient is taken there.</summary>
    private void ChooseStart(NodeLp node)
    {
        var random = lp.Engine.Random;
        if (best is not { } known || random.Next(3) == 0)
        {
            int lifted = node.Search.System.Columns - system.Columns;
            for (int v = 0; v < point.Length; v++)
            {
                point[v] = node.Vertex.ValueOf(v < system.Columns ? v : v + lifted);
            }
        }
        else
        {
            known.Point.CopyTo(point, 0);
        }

        for (int turns = 1 + random.Next(1 + (system.Pairs.Length / 3)); turns > 0; turns--)
        {
            var (first, second) = system.Pairs[random.Next(system.Pairs.Length)];
            double a = Gap(point, first), b = Gap(point, second);
            Place(first, a > b ? 0 : b + 1);
            Place(second, a > b ? a + 1 : 0);
        }

        void Place(Side side, double gap) => point[side.Variable] =
            Math.Clamp(system.Anchor(side) + (side.Sign * gap), system.Lower[side.Variable], system.Upper[side.Variable]);
    }

    private void Linearise(double penalty)
    {
        lp.Solver.Cost.CopyTo(gradient, 0);
        for (int p = 0; p < weights.Length; p++)
        {
            var (first, second) = system.Pairs[p];
            gradient[first.Variable] += penalty * weights[p] * first.Sign * Gap(point, second);
            gradient[second.Variable] += penalty * weights[p] * second.Sign * Gap(point, first);
        }
    }

    /// <summary>Moves to the best point on the way to the target. False if that gains next to nothing.</summary>
    private bool Move(double penalty, bool isFeasible)
    {
        double slope = 0, curvature = 0, gap = 0;
        for (int v = 0; v < point.Length; v++)
        {
            slope += gradient[v] * (target[v] - point[v]);
        }

        for (int p = 0; p < weights.Length; p++)
        {
            var (first, second) = system.Pairs[p];
            gap += penalty * weights[p] * Gap(point, first) * Gap(point, second);
            curvature += penalty * weights[p] * (Gap(target, first) - Gap(point, first)) * (Gap(target, second) - Gap(point, second));
        }

        double length = isFeasible && curvature > 0 ? Math.Clamp(-slope / (2 * curvature), 0, 1) : 1;
        for (int v = 0; v < point.Length; v++)
        {
            point[v] += length * (target[v] - point[v]);
        }

        return !isFeasible || -length * (slope + (length * curvature)) > (Stall * gap) + Tolerances.Optimality;
    }

    private void Keep()
    {
        double value = lp.Solver.ValueAt(lp.Vertex);
        if (!(best?.Value < value))
        {
            best = ([.. target], value);
        }

        finisher.Finish(lp.Vertex);
    }
}
