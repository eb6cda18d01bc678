namespace LcpMilp.BranchAndCut;

/// <summary>One way to find incumbents.</summary>
internal interface IHeuristic
{
    /// <summary>Makes one short attempt, guided by a node whose vertex is feasible and stays as it is.</summary>
    void Run(NodeLp node);
}
