using System.Runtime.InteropServices;
using LcpMilp.Certify;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.AllSolutions;

/// <summary>
/// Finds the complementary vertices of a <see cref="Cone"/> depth first. A branch is "zero" or "positive, and the partner zero",
/// so no point is in two leaves. A solution is a vertex if the columns of its positive variables are independent, and if those
/// of any solution are not, there are infinitely many. Floating point steers; only exact arithmetic closes a node.
/// </summary>
internal sealed class VertexSearch : ISearch
{
    /// <summary>In pivots, with the exact work.</summary>
    private const int EffortPerNode = 20;
    private const int StepsPerReport = 256;

    private readonly WorkPool pool;
    private readonly Engine engine;
    private readonly Vertex vertex;
    private readonly Branching branching;
    private readonly RayRounding rounding;
    private readonly IntegerRows rows;
    private readonly List<Branch> path = [];
    private bool[]? guide;
    private long steps;

    /// <summary>With a guide, which says for each pair whether its first member is positive at a known solution, the search goes there first.</summary>
    public VertexSearch(PairedSystem cone, bool[]? guide, WorkPool pool, SolveContext context)
    {
        engine = new Engine(Scaling.Of(cone), context) { ReadsDoubles = true };
        vertex = new Vertex(engine.System);
        branching = new Branching(engine);
        rounding = new RayRounding(engine.Scaling);
        rows = new IntegerRows(engine.System);
        (this.guide, this.pool) = (guide, pool);
        pool.Join();
    }

    public string Name => "vertex-search";

    public double Effort { get; private set; }

    public double Remaining => double.PositiveInfinity;

    public bool IsIdle { get; private set; } = true;

    /// <summary>Whether this thread has met a solution that is no vertex.</summary>
    private bool IsInfinite { get; set; }

    /// <summary>Visits one node. A vertex becomes a finding without a place, and the first other solution one with a place.</summary>
    public Outcome? Advance()
    {
        if (IsIdle && !TakePiece())
        {
            return pool.IsExhausted ? Outcome.NoSolution : null;
        }

        bool wasInfinite = IsInfinite;
        double[]? found = null;
        try
        {
            ExactWork.Continue(engine.Context, engine.Context.TryNode());
            if (IsFeasible() && MayHoldVertices() && (ChoosePair() ?? Examine(out found)) is { } branch)
            {
                Enter(branch);
            }
            else
            {
                Backtrack();
            }
        }
        catch (OperationCanceledException)
        {
            return Outcome.Unknown(engine.Context.Stop ?? StopReason.NumericalTrouble);
        }

        Effort += EffortPerNode * PivotCost.Of(engine.System);
        guide = found is null ? guide : null;
        var finding = found is not null ? new Finding([], MemoryMarshal.AsBytes(found.AsSpan()).ToArray())
            : IsInfinite != wasInfinite ? new Finding([0], [])
            : null;
        var given = pool.IsHungry ? SplitOff() : null;
        if (finding is not null || given is not null || IsIdle || (pool.IsShared && ++steps % StepsPerReport == 0))
        {
            pool.Update(this, OpenParts(), given, finding);
        }

        return null;
    }

    public void Report() => pool.Update(this, OpenParts());

    /// <summary>Whether the root has a point, complementary or not.</summary>
    public bool IsRootFeasible() => !IsRefuted(engine.Restore(vertex)) && IsExactlyFeasible();

    public void Dispose() => vertex.Dispose();

    private bool IsExactlyFeasible()
    {
        var verdict = engine.SettleExactly(vertex);
        ExactWork.Continue(engine.Context, verdict is not { Values: null, Ray: null });
        return verdict.Values is not null;
    }

    private bool IsRefuted(LpStatus status) => status == LpStatus.Infeasible && rounding.TryRound(engine.Farkas.Ray, vertex);

    private bool IsScale(int v) => engine.System.Lower[v] > 0;

    private bool IsZero(int v) => vertex.Upper[v] == 0;

    private bool IsUndecided(int v) => vertex.Lower[v] == 0 && !IsZero(v);

    /// <summary>False is certain; true may be floating point's word, which costs time at worst.</summary>
    private bool IsFeasible()
    {
        var status = engine.Restore(vertex);
        return status == LpStatus.Optimal || (!IsRefuted(status) && IsExactlyFeasible());
    }

    /// <summary>Until the solution set is known to be infinite, nodes without vertices are searched for a solution that shows it.</summary>
    private bool MayHoldVertices() =>
        !IsInfinite || path is not [.., { IsPositive: true }] || Factorise(v => !IsZero(v) && !IsUndecided(v)).Dependence is null;

    private Branch? ChoosePair()
    {
        bool IsOpen(Pair pair) => !IsZero(pair.First.Variable) && !IsZero(pair.Second.Variable);
        var pairs = engine.System.Pairs;
        int violated = branching.Choose(vertex);
        int chosen = violated >= 0 && IsOpen(pairs[violated]) ? violated : Array.FindIndex(pairs, IsOpen);
        if (chosen < 0)
        {
            return null;
        }

        var (first, second) = pairs[chosen];
        bool positiveFirst = guide?[chosen] ?? (chosen == violated ? branching.PrefersSecond : vertex.Gap(first) > vertex.Gap(second));
        return new Branch(first.Variable, second.Variable, positiveFirst, IsLast: false);
    }

    /// <summary>At a node whose points are all solutions: takes its one point, or branches on a variable that can move.</summary>
    private Branch? Examine(out double[]? found)
    {
        var (basis, dependence) = Factorise(v => !IsZero(v));
        found = dependence is null ? PointOf(basis) : null;
        if (dependence is null)
        {
            return null;
        }

        int movable = dependence.FindIndex(IsUndecided);
        IsInfinite = IsInfinite || (movable < 0 && IsExactlyFeasible());
        return movable < 0 ? null : new Branch(dependence[movable], -1, IsPositive: false, IsLast: false);
    }

    /// <summary>A basis of the chosen variables other than t, and some of them that can move while all others stand still, if any can.</summary>
    private (ExactBasis Basis, List<int>? Dependence) Factorise(Func<int, bool> isChosen)
    {
        var variables = Enumerable.Range(0, engine.System.Variables);
        bool[] chosen = [.. variables.Select(v => !IsScale(v) && isChosen(v))];
        var basis = new ExactBasis(rows, chosen, IsZero, engine.Context);
        int refused = variables.FirstOrDefault(v => chosen[v] && !basis.IsBasic[v], -1);
        if (refused < 0)
        {
            return (basis, null);
        }

        // The factorisation is modulo a prime, so the dependence is confirmed over the rationals.
        var edge = basis.Edge(refused, 1).Numerators;
        var moving = variables.Where(v => !edge[v].IsZero).ToList();
        ExactWork.Continue(engine.Context, moving.TrueForAll(v => chosen[v]));
        return (basis, moving);
    }

    private double[]? PointOf(ExactBasis basis)
    {
        double[] resting = Array.ConvertAll(engine.System.Lower, lower => Math.Max(0, lower));
        var point = basis.Point(resting);
        bool Fits(int v) => point.Numerators[v].Sign switch
        {
            > 0 => !IsZero(v),
            < 0 => vertex.Lower[v] < 0,
            _ => vertex.Lower[v] <= 0,
        };
        return Enumerable.Range(0, resting.Length).All(Fits) ? engine.Scaling.Unscale([.. Enumerable.Range(0, engine.System.Columns).Select(point.Round)]) : null;
    }

    private void Enter(Branch branch)
    {
        path.Add(branch);
        vertex.SetBounds(branch.Variable, branch.IsPositive ? 1 : 0, branch.IsPositive ? double.PositiveInfinity : 0);
        if (branch.IsPositive && branch.Partner >= 0)
        {
            vertex.SetBounds(branch.Partner, 0, 0);
        }
    }

    private void Backtrack()
    {
        while (path is [.., var branch])
        {
            path.RemoveAt(path.Count - 1);
            vertex.Release(branch.Variable);
            if (branch.Partner >= 0)
            {
                vertex.Release(branch.Partner);
            }

            if (!branch.IsLast)
            {
                Enter(branch with { IsPositive = !branch.IsPositive, IsLast = true });
                return;
            }
        }

        IsIdle = true;
    }

    private bool TakePiece()
    {
        if (pool.TryTake(this, out var piece))
        {
            IsIdle = false;
            foreach (int[] codes in piece.Codes.Chunk(3))
            {
                Enter(new Branch(codes[0], codes[1], codes[2] != 0, IsLast: true));
            }
        }

        return !IsIdle;
    }

    private Piece? SplitOff()
    {
        int depth = path.FindIndex(branch => !branch.IsLast);
        if (depth < 0)
        {
            return null;
        }

        path[depth] = path[depth] with { IsLast = true };
        return OtherSide(depth);
    }

    /// <summary>Unless ranks or a checkpoint read them, it matters only whether there are any.</summary>
    private Piece[] OpenParts() => IsIdle ? []
        : !pool.IsShared ? [Piece.Whole]
        : [PieceOf(path), .. Enumerable.Range(0, path.Count).Where(depth => !path[depth].IsLast).Select(OtherSide)];

    private Piece OtherSide(int depth) => PieceOf([.. path.Take(depth), path[depth] with { IsPositive = !path[depth].IsPositive }]);

    private static Piece PieceOf(List<Branch> branches) =>
        new([.. branches.SelectMany(branch => (int[])[branch.Variable, branch.Partner, branch.IsPositive ? 1 : 0])], Math.ScaleB(1, -branches.Count));

    /// <summary>One side of a branch. The partner is −1 once all pairs are decided.</summary>
    private readonly record struct Branch(int Variable, int Partner, bool IsPositive, bool IsLast);
}
