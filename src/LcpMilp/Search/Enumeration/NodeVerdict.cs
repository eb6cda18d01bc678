using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>What a search is to do with a node.</summary>
internal enum NodeFate
{
    /// <summary>It holds no point.</summary>
    Closed,

    Branch,

    Solved,

    /// <summary>Neither floating point nor exact arithmetic could settle it, so the search can no longer conclude that there is no solution.</summary>
    Unsettled,

    /// <summary>Exact arithmetic used up its turn. The node is to be visited again, after other work.</summary>
    Waiting,

    Stopped,
}

/// <summary>A node's fate, with the pair to branch on or the solution.</summary>
internal readonly record struct NodeVerdict(NodeFate Fate, int Pair = -1, double[]? Point = null)
{
    /// <summary>The ray of a node that exact arithmetic closed.</summary>
    public (int Row, Rational Multiplier)[]? ExactRay { get; init; }

    public static NodeVerdict Closed => new(NodeFate.Closed);

    public static NodeVerdict Stopped => new(NodeFate.Stopped);

    /// <summary>The verdict on a feasible vertex, given the pair chosen to branch on, or −1 if it looks complementary.</summary>
    public static NodeVerdict OfFeasible(int pair, Engine engine, Vertex vertex, IPointCheck check)
    {
        if (pair < 0)
        {
            return engine.Accepted(vertex, check) is { } point ? new NodeVerdict(NodeFate.Solved, Point: point) : Exactly(engine, vertex, check);
        }

        // A pair that is violated although a side of it is fixed shows a vertex that has drifted.
        var (first, second) = engine.System.Pairs[pair];
        return vertex.IsFixed(first) || vertex.IsFixed(second) ? Exactly(engine, vertex, check) : new NodeVerdict(NodeFate.Branch, pair);
    }

    /// <summary>The verdict on a node whose simplex run did not end at a feasible vertex.</summary>
    public static NodeVerdict OfFailure(LpStatus status, Engine engine, Vertex vertex, IPointCheck check) => status switch
    {
        LpStatus.Infeasible => Closed,
        LpStatus.Stopped => Stopped,
        _ => Exactly(engine, vertex, check),
    };

    /// <summary>Settles in exact arithmetic a node that floating point could not.</summary>
    public static NodeVerdict Exactly(Engine engine, Vertex vertex, IPointCheck check)
    {
        var verdict = engine.SettleInTurn(vertex);
        if (verdict.IsOverBudget)
        {
            return new NodeVerdict(NodeFate.Waiting);
        }

        if (verdict.Values is not { } values)
        {
            return verdict.Ray is not null ? Closed with { ExactRay = verdict.Ray } : engine.Context.ShouldStop() ? Stopped : new NodeVerdict(NodeFate.Unsettled);
        }

        int violated = verdict.FirstViolated(engine.System);
        double[] point = Rounded(engine, values);
        if (check.Accepts(point))
        {
            return new NodeVerdict(NodeFate.Solved, Point: point);
        }

        return HasNoOrdinaryPoint(engine, vertex, values) ? Closed : new NodeVerdict(violated >= 0 ? NodeFate.Branch : NodeFate.Unsettled, violated);
    }

    /// <summary>The columns of exact values, in original units.</summary>
    public static double[] Rounded(Engine engine, Rational[] values) =>
        engine.Scaling.Unscale(Array.ConvertAll(values[..engine.System.Columns], value => value.ToDouble()));

    /// <summary>The outcome of a search that ran out of nodes, after a root that was feasible.</summary>
    public static Outcome Exhausted(bool leftUnsettled) =>
        leftUnsettled ? Outcome.Unknown(StopReason.NumericalTrouble, "a node could not be settled") : Outcome.NoSolution;

    /// <summary>The outcome of a search whose root needs no branching.</summary>
    public Outcome AtRoot(SolveContext context) => Fate switch
    {
        NodeFate.Closed => Outcome.Infeasible,
        NodeFate.Solved => Outcome.Solved(Point ?? []),
        NodeFate.Stopped => context.Stopped,
        _ => Exhausted(leftUnsettled: true),
    };

    /// <summary>Whether the data are noisy, and all points of the node are as huge as the one that was refused.</summary>
    private static bool HasNoOrdinaryPoint(Engine engine, Vertex vertex, Rational[] refused)
    {
        const double far = Rounding.BeyondMeaning;
        if (engine.ReadsDoubles || !engine.System.Rounding.IsNoisy || Array.TrueForAll(refused, value => Math.Abs(value.ToDouble()) < far))
        {
            return false;
        }

        using var boxed = vertex.NewTwin();
        for (int j = 0; j < engine.System.Columns; j++)
        {
            double nearest = Math.Clamp(0, vertex.Lower[j], vertex.Upper[j]);
            boxed.SetBounds(j, double.IsFinite(vertex.Lower[j]) ? vertex.Lower[j] : nearest - far, double.IsFinite(vertex.Upper[j]) ? vertex.Upper[j] : nearest + far);
        }

        return engine.SettleInTurn(boxed).Ray is not null;
    }
}
