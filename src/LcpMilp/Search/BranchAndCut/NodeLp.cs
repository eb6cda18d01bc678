using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>The program of a linear objective, solved by the simplex methods.</summary>
internal sealed class NodeLp : NodeProgram
{
    private const int TrialPivots = 16;

    private RiseEstimate? estimate;
    private Vertex? spare;

    /// <summary>The basis is that of all rows.</summary>
    public NodeLp(SearchSystem search, Relaxation relaxation, int stream)
        : this(search, relaxation, stream, search.Settings.NewTableau) => Load(null);

    private NodeLp(SearchSystem search, Relaxation relaxation, int stream, Func<PairedSystem, Tableau> newTableau)
        : base(search, relaxation, stream)
    {
        Engine = new Engine(search.Scaling.Extended(relaxation.Extend(search.System)), search.Context, stream);
        Vertex = new Vertex(Engine.System, newTableau(Engine.System));
        (Vertex.Tableau as SparseTableau)?.KeepRowWeights(true);
        Solver = new NodeSolver(Engine, search.Incumbent, search.Integers);
    }

    public Engine Engine { get; }

    public NodeSolver Solver { get; }

    public Vertex Vertex { get; }

    /// <summary>A twin of the vertex for trials, which anyone may overwrite.</summary>
    public Vertex Spare => spare ??= Vertex.NewTwin();

    public override PairedSystem System => Engine.System;

    public override IRelaxedPoint Point => Vertex;

    public override double Value => Solver.ValueAt(Vertex);

    /// <summary>A lifted system's trials are too dear for several.</summary>
    public override int TrialsToTrust => Search.Products.Length > 0 ? 1 : 4;

    /// <summary>
    /// At a degenerate vertex, two children that gain a trifle must not outrank one that gains nothing and one that gains much.
    /// With integers it made the trees larger.
    /// </summary>
    public override double SlightRise => Search.Integers.Columns.Length == 0 ? 0.02 : 0;

    public override NodeResult Solve() => Solver.Solve(Vertex);

    public override WarmStart ToWarmStart() => new(Relaxation, new SavedBasis(Vertex));

    public override void Restore(WarmStart start)
    {
        if (start.Basis is { } basis)
        {
            Engine.Load(Vertex, basis);
        }
    }

    public override NodeLp MovedTo(Relaxation next)
    {
        int[] image = ImageIn(next);
        Tableau Moved(PairedSystem system) =>
            Vertex.Tableau is DenseTableau dense ? dense.MovedTo(system, image) : new SparseTableau(system);
        var moved = new NodeLp(Search, next, Stream, Moved);
        double[] values = new double[moved.Engine.System.Variables];
        bool[] isBasic = new bool[values.Length];
        isBasic.AsSpan().Fill(true);
        for (int v = 0; v < image.Length; v++)
        {
            if (image[v] >= 0)
            {
                (values[image[v]], isBasic[image[v]]) = (Vertex.ValueOf(v), Vertex.Tableau.Place[v] >= 0);
            }
        }

        next.Lower.CopyTo(moved.Vertex.Lower, 0);
        next.Upper.CopyTo(moved.Vertex.Upper, 0);
        moved.Vertex.Rebase(isBasic, values);
        return moved;
    }

    /// <summary>The program of the loaded node's points that beat the incumbent, at the same vertex.</summary>
    public NodeLp WithinCostLimit() => MovedTo(AtNode() with { Cuts = [.. Relaxation.Cuts, .. Search.CostLimitAsCut()] });

    public override bool IsBinding(int cut) => Vertex.Tableau.Place[Search.System.Variables + cut] < 0;

    public override void NarrowByMultipliers(BoundPropagation bounds) =>
        NarrowBySlopes(bounds, Search.CostLimit - Solver.DualBound.At(Vertex), Solver.DualBound.SlopeOf);

    public override void PrepareBranching() => (estimate ??= new RiseEstimate()).Price(this);

    public override double DistanceTo(BoundChange change) => estimate!.Of(Vertex, change);

    public override TrialResult? Try(Branches branches, Child child)
    {
        var trial = Spare;
        trial.CopyFrom(Vertex);
        var status = branches.TryEnter(trial, child) ? Solver.Reoptimise(trial, TrialPivots) : LpStatus.Infeasible;
        if (status is not (LpStatus.Optimal or LpStatus.CutOff))
        {
            return status == LpStatus.Infeasible ? TrialResult.Infeasible : null;
        }

        double value = Solver.ValueAt(trial);
        return new TrialResult(value, value >= Cutoff ? Solver.BoundAt(trial) : double.NegativeInfinity);
    }

    public override void Dispose()
    {
        Vertex.Dispose();
        spare?.Dispose();
    }
}
