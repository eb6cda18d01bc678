using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Takes the branch that the vertex is nearest to, again and again, and the other child only where that one has no point.
/// It is the one heuristic that makes integers whole.
/// </summary>
internal sealed class Diving : ILinearHeuristic
{
    private readonly List<(Child First, Child Second)> candidates = [];
    private Branches? branches;

    public void Run(NodeLp node)
    {
        branches ??= new Branches(node.Search);
        using var vertex = node.Vertex.NewTwin();
        for (int steps = node.Search.System.Variables; steps > 0; steps--)
        {
            candidates.Clear();
            branches.List(vertex, 0, candidates);
            if (candidates.Count == 0)
            {
                node.Engine.Accepted(vertex, node.Search.Incumbent);
                return;
            }

            var (near, far) = candidates.Select(b => b.First.Step.Gap <= b.Second.Step.Gap ? b : (First: b.Second, Second: b.First))
                .MinBy(b => b.First.Step.Gap / b.Second.Step.Gap * (1 + node.Engine.Random.NextDouble()));
            node.Spare.CopyFrom(vertex);
            if (!TryTake(node, branches, vertex, near))
            {
                vertex.CopyFrom(node.Spare);
                if (!TryTake(node, branches, vertex, far))
                {
                    return;
                }
            }
        }
    }

    private static bool TryTake(NodeLp node, Branches branches, Vertex vertex, Child child) =>
        branches.TryEnter(vertex, child) && node.Solver.Reoptimise(vertex) == LpStatus.Optimal
            && node.Solver.ValueAt(vertex) < node.Solver.Cutoff;
}
