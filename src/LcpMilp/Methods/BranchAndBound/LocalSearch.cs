using LcpMilp.Enumeration;
using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>Finds incumbents: a short ENQP search leads from a node's optimum to a complementary vertex, and BRS goes on from there.</summary>
internal sealed class LocalSearch(Engine engine, NodeSolver solver, Incumbent incumbent, Vertex spare)
{
    private const int Branchings = 4;

    private readonly BasisRestrictedSimplex restricted = new(engine, solver.Cost);

    /// <summary>Starts from a feasible vertex, which stays as it is.</summary>
    public void From(Vertex vertex)
    {
        using var search = new Enqp(engine, vertex.NewTwin(), new PointCheck(_ => true));
        if ((search.Start() ?? search.Continue(Branchings))?.Status == SolveStatus.Solved)
        {
            Improve(search.Vertex);
        }
    }

    /// <summary>Starts from a complementary vertex, which stays as it is.</summary>
    public void Improve(Vertex vertex)
    {
        spare.CopyFrom(vertex);
        Pieces.Leave(spare);
        restricted.Improve(spare);
        if (solver.ValueAt(spare) < solver.Cutoff)
        {
            engine.Accepted(spare, incumbent);
        }
    }
}
