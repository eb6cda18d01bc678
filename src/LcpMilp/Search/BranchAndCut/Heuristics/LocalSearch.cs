using LcpMilp.Enumeration;

namespace LcpMilp.BranchAndCut;

/// <summary>A short ENQP search leads from a node's vertex to a complementary one.</summary>
internal sealed class LocalSearch(PointFinisher finisher) : ILinearHeuristic
{
    private const int Branchings = 4;

    public void Run(NodeLp node)
    {
        // ENQP releases a variable to the system's bounds, so it gets the plain program, whose bounds are those.
        var lp = finisher.Start(node);
        if (lp is null)
        {
            return;
        }

        using var search = new Enqp(lp.Engine, lp.Vertex.NewTwin(), PointCheck.Any);
        if ((search.Start() ?? search.Continue(Branchings))?.Status == SolveStatus.Solved)
        {
            finisher.Finish(search.Vertex);
        }
    }
}
