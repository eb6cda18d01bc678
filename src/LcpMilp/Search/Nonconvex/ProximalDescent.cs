using LcpMilp.BranchAndCut;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>
/// Goes down to a local minimum of a nonconvex objective on one piece. With Q = Q₊ − Q₋, each step minimises the convex part less the
/// tangent of the other. The same convex program tells whether a node has a point.
/// </summary>
internal sealed class ProximalDescent : IDisposable
{
    private const int MostSteps = 400;

    /// <summary>A step that gains less than this share of the objective ends the descent.</summary>
    private const double LeastGain = 1e-14;

    /// <summary>A descent is given up once so many steps like its last would not reach the incumbent.</summary>
    private const double Outlook = 50;

    private readonly NonconvexObjective objective;
    private readonly SearchSystem search;
    private readonly KktPoint point;
    private readonly ActiveSet solver;
    private readonly PointOffer offer;

    public ProximalDescent(NonconvexObjective objective, SearchSystem search, SplitMix random)
    {
        (this.objective, this.search) = (objective, search);
        point = new KktPoint(objective.ConvexPart, search.Settings.NewTableau);
        solver = new ActiveSet(point, search.Context, random);
        offer = new PointOffer(objective.Scaled, search);
    }

    /// <summary>Whether the rows are shown to have no point within these bounds.</summary>
    public bool Refutes(double[] lower, double[] upper)
    {
        lower.CopyTo(point.Lower, 0);
        upper.CopyTo(point.Upper, 0);
        return solver.Run(double.PositiveInfinity) == LpStatus.Infeasible;
    }

    /// <summary>Descends on the piece that these values of all variables are nearest to, and offers the end.</summary>
    public void Run(double[] values)
    {
        var system = search.System;
        system.Lower.CopyTo(point.Lower, 0);
        system.Upper.CopyTo(point.Upper, 0);
        foreach (var side in Pieces.Nearest(system, side => side.Sign * (values[side.Variable] - system.Anchor(side))))
        {
            point.SetBounds(side.Variable, system.Anchor(side), system.Anchor(side));
        }

        foreach (int j in search.Integers.Columns)
        {
            double whole = search.Integers.StepOf(j) * Math.Round(values[j] / search.Integers.StepOf(j));
            point.SetBounds(j, whole, whole);
        }

        if (Descend(values[..system.Columns], search.CostLimit) < search.CostLimit)
        {
            point.Refine();
            offer.Accepted(point);
        }
    }

    /// <summary>The multiplier of each variable at a local minimum within these bounds, or null if none was reached.</summary>
    public double[]? MultipliersNear(double[] values, double[] lower, double[] upper)
    {
        lower.CopyTo(point.Lower, 0);
        upper.CopyTo(point.Upper, 0);
        double reached = Descend(values[..search.System.Columns], double.PositiveInfinity);
        return double.IsFinite(reached) ? [.. Indices.Below(point.Count).Select(point.MultiplierOf)] : null;
    }

    public void Dispose() => point.Dispose();

    /// <summary>The objective at the end, or infinity if the goal is out of sight.</summary>
    private double Descend(double[] start, double goal)
    {
        var program = objective.Scaled.Program;
        double[] centre = start, last = start;
        double value = double.PositiveInfinity;
        for (int step = 0, run = 0; step < MostSteps; step++)
        {
            if (!TryStep(centre))
            {
                return double.PositiveInfinity;
            }

            double[] x = point.Unknowns[..start.Length];
            double reached = Residuals.Objective(program.Cost, program.Hessian, x), gain = value - reached;
            bool gains = gain > LeastGain * Math.Abs(reached);
            if (!gains && run <= 1)
            {
                return reached;
            }

            if (gains && reached - (Outlook * gain) > goal)
            {
                return double.PositiveInfinity;
            }

            // Nesterov's momentum, which starts again where it overshoots.
            run = gains ? run + 1 : 0;
            double momentum = Math.Max(0, (run - 1.0) / (run + 2));
            (centre, last, value) = ([.. x.Zip(last, (now, before) => now + (momentum * (now - before)))], x, reached);
        }

        return value;
    }

    private bool TryStep(double[] centre)
    {
        double[] tangent = new double[point.Count];
        for (int j = 0; j < centre.Length; j++)
        {
            tangent[j] = -Residuals.Row(objective.ConcavePart, j, 0, centre).Value;
        }

        point.SetExtraCost(tangent);
        return solver.Run(double.PositiveInfinity) == LpStatus.Optimal;
    }
}
