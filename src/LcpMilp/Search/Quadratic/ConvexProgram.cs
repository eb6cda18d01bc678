using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>The program of a convex objective, solved by pivoting on its KKT equations.</summary>
internal sealed class ConvexProgram : NodeProgram
{
    private const int TrialPivots = 8;

    private readonly ConvexObjective objective;
    private readonly KktPoint point;
    private readonly ActiveSet solver;
    private readonly ConvexNodeSolver nodeSolver;
    private readonly BlockingTest blocking;
    private (KktPoint Point, ActiveSet Solver)? spare;

    public ConvexProgram(ConvexObjective objective, SearchSystem search, Relaxation relaxation, int stream)
        : base(search, relaxation, stream)
    {
        this.objective = objective;
        point = new KktPoint(objective.Program with { System = relaxation.Extend(objective.Program.System) }, search.Settings.NewTableau);
        solver = new ActiveSet(point, search.Context, NewRandom());
        nodeSolver = new ConvexNodeSolver(point, solver, objective.Scaled, search);
        blocking = new BlockingTest(point);
        Load(null);
    }

    public override PairedSystem System => point.Program.System;

    public override IRelaxedPoint Point => point;

    public override double Value => point.Objective * Search.CostUnit;

    public override double PivotEffort => PivotCost.Of(point.Tableau.System);

    public override int TrialsToTrust => 1;

    public override int FirstRisesWanted => 48;

    public override NodeResult Solve() => nodeSolver.Solve();

    public override WarmStart ToWarmStart() => new(Relaxation, SavedBasis.Of(point.Save(), hold => (ulong)hold));

    public override void Restore(WarmStart start)
    {
        var holds = point.Save();
        for (int v = 0; v < holds.Length && start.Basis is { } basis; v++)
        {
            holds[v] = (Hold)basis.StateOf(v);
        }

        point.Restore(holds);
    }

    public override ConvexProgram MovedTo(Relaxation next)
    {
        var moved = new ConvexProgram(objective, Search, next, Stream);
        var (holds, carried) = (point.Save(), new Hold[moved.point.Count]);
        foreach (var (v, image) in ImageIn(next).Index().Where(each => each.Item >= 0))
        {
            carried[image] = holds[v];
        }

        moved.point.Restore(carried);
        return moved;
    }

    public override bool IsBinding(int cut) => point.IsHeld(Search.System.Variables + cut);

    public override void NarrowByMultipliers(BoundPropagation bounds) =>
        NarrowBySlopes(bounds, Search.CostLimit - solver.Lagrangian.AtPoint(), solver.Lagrangian.SlopeOf);

    /// <summary>
    /// The rise until the variable has reached its new bound, or a multiplier blocks. It costs one column of the tableau.
    /// </summary>
    public override double FirstRise(BoundChange change)
    {
        int variable = change.Side.Variable, driver = point.DriverOf(variable);
        double distance = DistanceTo(change);
        if (point.IsHeld(variable))
        {
            return Search.CostUnit * distance * Math.Abs(point.MultiplierOf(variable));
        }

        point.Load(driver);
        double give = Math.Max(0, point.Rate(point.Partner(driver), driver));
        double reach = blocking.First(onValues: false, change.Side.Sign, driver, Precision.Usual.Pivot, Precision.Usual.Optimality).Step;
        double step = Math.Min(reach, distance / give);
        return double.IsFinite(step) ? Search.CostUnit * step * (distance - (step * give / 2)) : double.PositiveInfinity;
    }

    public override TrialResult? Try(Branches branches, Child child)
    {
        var (trial, trialSolver) = spare ??= NewSpare();
        trial.CopyFrom(point);
        var status = branches.TryEnter(trial, child) ? trialSolver.Run(Cutoff / Search.CostUnit, TrialPivots) : LpStatus.Infeasible;
        if (status is not (LpStatus.Optimal or LpStatus.CutOff))
        {
            return status == LpStatus.Infeasible ? TrialResult.Infeasible : null;
        }

        double bound = trialSolver.Bound * Search.CostUnit;
        return new TrialResult(trial.Objective * Search.CostUnit, bound >= Cutoff ? bound : double.NegativeInfinity);
    }

    public override void Dispose()
    {
        point.Dispose();
        spare?.Point.Dispose();
    }

    private SplitMix NewRandom() => new(((long)Stream << 32) + Search.Context.Seed);

    private (KktPoint, ActiveSet) NewSpare()
    {
        var twin = point.NewTwin();
        return (twin, new ActiveSet(twin, Search.Context, NewRandom()));
    }
}
