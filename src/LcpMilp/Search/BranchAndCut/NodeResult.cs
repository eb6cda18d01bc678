namespace LcpMilp.BranchAndCut;

/// <summary>What a node's program shows.</summary>
internal enum NodeKind
{
    /// <summary>It holds no point.</summary>
    Infeasible,

    /// <summary>It holds no point that beats the incumbent.</summary>
    Closed,

    /// <summary>The point is optimal and violates pairs or integrality, any of which may be branched on.</summary>
    Violated,

    /// <summary>The branch is given, as a pair or a fork.</summary>
    Branch,

    /// <summary>The cost falls without end over complementary points, as exact arithmetic confirmed.</summary>
    Unbounded,

    /// <summary>Neither floating point nor exact arithmetic could settle it.</summary>
    Unsettled,

    Stopped,
}

/// <summary>Two bounds of which every solution keeps one. The first promises more.</summary>
internal sealed record Fork(BoundChange First, BoundChange Second);

/// <summary>A node's kind, with a checked lower bound on its cost in original units.</summary>
internal readonly record struct NodeResult(NodeKind Kind, double Bound = double.NegativeInfinity, int Pair = -1)
{
    /// <summary>For an unbounded node, all variables at a point and along a ray from it, in scaled units.</summary>
    public (double[] Point, double[] Ray) Endless { get; init; } = ([], []);

    /// <summary>Or else the point and the ray of the problem, once they have passed their checks.</summary>
    public Outcome? Claim { get; init; }

    public Fork? Fork { get; init; }

    /// <summary>Bounds that the program has narrowed on its way, which hold in the node's whole subtree.</summary>
    public BoundChange[] Narrowed { get; init; } = [];

    public static NodeResult Infeasible => new(NodeKind.Infeasible, double.PositiveInfinity);

    /// <summary>The same with a bound that was known before, if that is higher.</summary>
    public NodeResult AtLeast(double bound) => this with { Bound = Math.Max(Bound, bound) };
}
