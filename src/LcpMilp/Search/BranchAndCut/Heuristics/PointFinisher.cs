using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The heuristics' own linear program, with no cut and no derived bound, and the last step from a good point to an incumbent.
/// </summary>
internal sealed class PointFinisher : IDisposable
{
    private readonly BasisRestrictedSimplex restricted;

    public PointFinisher(SearchSystem plain, int stream)
    {
        Lp = new NodeLp(plain, Relaxation.Of(plain.System), stream);
        restricted = new BasisRestrictedSimplex(Lp.Engine, Lp.Solver.Cost);
    }

    public NodeLp Lp { get; }

    /// <summary>The program at a feasible vertex like the node's, with the sides that the node has fixed; null if none was found.</summary>
    public NodeLp? Start(NodeLp node)
    {
        var (vertex, pairs) = (Lp.Vertex, Lp.Search.System.Pairs);
        Lp.Load(null);
        for (int k = 0; k < pairs.Length; k++)
        {
            var (own, other) = (pairs[k], node.Search.System.Pairs[k]);
            if (!Pieces.IsOpen(node.Vertex, other))
            {
                vertex.Fix(node.Vertex.IsFixed(other.First) ? own.First : own.Second);
            }
        }

        if (node.Engine.System.Variables == vertex.System.Variables)
        {
            Lp.Engine.Load(vertex, new SavedBasis(node.Vertex));
        }

        bool isFeasible = Lp.Engine.Restore(vertex) == LpStatus.Optimal;
        return isFeasible && Lp.Engine.Primal.Run(vertex, Lp.Solver.Cost) is LpStatus.Optimal or LpStatus.Unbounded ? Lp : null;
    }

    /// <summary>Goes on by BRS from a complementary vertex of this program, which stays as it is, and offers the result.</summary>
    public void Finish(Vertex complementary)
    {
        var vertex = Lp.Spare;
        var integers = Lp.Search.Integers;
        vertex.CopyFrom(complementary);
        if (integers.HasFraction(vertex))
        {
            return;
        }

        Pieces.Leave(vertex);
        foreach (int j in integers.Columns)
        {
            double whole = integers.StepOf(j) * Math.Round(vertex.ValueOf(j) / integers.StepOf(j));
            vertex.SetBounds(j, whole, whole);
        }

        restricted.Improve(vertex);
        if (Lp.Solver.ValueAt(vertex) < Lp.Solver.Cutoff)
        {
            Lp.Engine.Accepted(vertex, Lp.Search.Incumbent);
        }
    }

    public void Dispose() => Lp.Dispose();
}
