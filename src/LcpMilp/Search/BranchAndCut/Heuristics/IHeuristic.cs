namespace LcpMilp.BranchAndCut;

/// <summary>One way to find incumbents.</summary>
internal interface IHeuristic
{
    /// <summary>Makes one short attempt, guided by a node whose point is feasible and stays as it is.</summary>
    void Run(NodeProgram node);
}

/// <summary>One that works with vertices.</summary>
internal interface ILinearHeuristic : IHeuristic
{
    void Run(NodeLp node);

    void IHeuristic.Run(NodeProgram node) => Run((NodeLp)node);
}
