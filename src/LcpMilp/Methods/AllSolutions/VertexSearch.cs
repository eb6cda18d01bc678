using LcpMilp.Enumeration;
using LcpMilp.Exact;
using LcpMilp.Pivoting;

namespace LcpMilp.AllSolutions;

/// <summary>
/// Finds the complementary vertices of a <see cref="Cone"/> depth first. A branch is "zero" or "positive, and the partner zero",
/// so no point is in two leaves. A solution is a vertex if the columns of its positive variables are independent, and if those
/// of any solution are not, there are infinitely many. Floating point steers; only exact arithmetic closes a node.
/// </summary>
internal sealed class VertexSearch : IDisposable
{
    private readonly Engine engine;
    private readonly Vertex vertex;
    private readonly Branching branching;
    private readonly RayRounding rounding;
    private readonly IntegerRows rows;
    private readonly Stack<Branch> path = new();
    private bool[]? guide;
    private bool isExhausted;

    /// <summary>With a guide, which says for each pair whether its first member is positive at a known solution, the search goes there first.</summary>
    public VertexSearch(PairedSystem cone, bool[]? guide, SolveContext context)
    {
        engine = new Engine(Scaling.Of(cone), context) { ReadsDoubles = true };
        vertex = new Vertex(engine.System);
        branching = new Branching(engine);
        rounding = new RayRounding(engine.Scaling);
        rows = new IntegerRows(engine.System);
        this.guide = guide;
    }

    /// <summary>What a plain solve said. It reads the numbers as written, and this search reads the doubles.</summary>
    public SolveStatus StatusAsWritten { get; init; } = SolveStatus.Unknown;

    /// <summary>Whether a solution that is no vertex has been met. After the last vertex, false means there is none.</summary>
    public bool IsInfinite { get; private set; }

    /// <summary>The columns of the next vertex at t = 1, correctly rounded, or null after the last.</summary>
    /// <exception cref="OperationCanceledException">A limit was reached, or the exact numbers grew too large.</exception>
    public double[]? Next()
    {
        double[]? found = null;
        while (found is null && !isExhausted)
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

        guide = null;
        return found;
    }

    /// <summary>After the last vertex: whether the root has a point, complementary or not.</summary>
    public bool IsRootFeasible()
    {
        // The last leaf left a basis that is far from feasible, and every exact pivot from there solves a whole system.
        var status = engine.Restore(vertex);
        return !IsRefuted(status) && IsExactlyFeasible();
    }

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
        !IsInfinite || !path.Peek().IsPositive || Factorise(v => !IsZero(v) && !IsUndecided(v)).Dependence is null;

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
        path.Push(branch);
        vertex.SetBounds(branch.Variable, branch.IsPositive ? 1 : 0, branch.IsPositive ? double.PositiveInfinity : 0);
        if (branch.IsPositive && branch.Partner >= 0)
        {
            vertex.SetBounds(branch.Partner, 0, 0);
        }
    }

    private void Backtrack()
    {
        while (path.TryPop(out var branch))
        {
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

        isExhausted = true;
    }

    /// <summary>One side of a branch. The partner is −1 once all pairs are decided.</summary>
    private readonly record struct Branch(int Variable, int Partner, bool IsPositive, bool IsLast);
}
