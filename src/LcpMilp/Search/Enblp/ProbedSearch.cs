using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Search;

/// <summary>
/// The ENQP search of a GLCP, taking turns with short searches from random vertices. Under a cost row, an early branch can doom a
/// large subtree whose relaxations all stay feasible; the probes get round it, while the one lasting search keeps the method complete.
/// </summary>
internal static class ProbedSearch
{
    /// <summary>The branchings of a probe, and of the lasting search's first turn.</summary>
    private const int Turn = 8;

    /// <summary>The lasting search's turn grows by one branching in this many rounds, so that probes cost a long refutation little.</summary>
    private const int RoundsPerGrowth = 8;

    /// <summary>The random edges tried between two probes.</summary>
    private const int WalkLength = 96;

    /// <summary>Once exact arithmetic has taken this much more effort than the pivots, the GLCP is too badly conditioned to go on.</summary>
    private const double ExactAllowance = 1e7;

    /// <summary>Searches from a vertex with no side fixed. With a solution, it leaves the vertex there and again with no side fixed.</summary>
    public static Outcome Solve(Engine engine, Vertex vertex, IPointCheck check)
    {
        using var lasting = new Enqp(engine, vertex.NewTwin(), check);
        var outcome = lasting.Start() ?? lasting.Continue(Turn);
        MoveTo(vertex, lasting.Vertex);
        for (long round = 0; outcome is null; round++)
        {
            if (engine.ExactEffort > ExactAllowance + (engine.Context.Pivots * PivotCost.Of(engine.System)))
            {
                return NodeVerdict.Exhausted(leftUnsettled: true);
            }

            Wander(engine, vertex);
            using var probe = new Enqp(engine, vertex.NewTwin(), check);
            var found = probe.Start() ?? probe.Continue(Turn);
            MoveTo(vertex, probe.Vertex);
            if (found?.Status == SolveStatus.Solved)
            {
                return found;
            }

            outcome = lasting.Continue(Turn + (round / RoundsPerGrowth));
            if (outcome is not null)
            {
                MoveTo(vertex, lasting.Vertex);
            }
        }

        return outcome;
    }

    private static void MoveTo(Vertex vertex, Vertex target)
    {
        vertex.CopyFrom(target);
        Pieces.Leave(vertex);
    }

    private static void Wander(Engine engine, Vertex vertex)
    {
        bool isFeasible = engine.Primal.Run(vertex) == LpStatus.Optimal;
        for (int step = 0; isFeasible && step < WalkLength; step++)
        {
            int slot = (int)(engine.Random.NextDouble() * engine.System.Columns);
            double direction = vertex.CanRise[slot] > 0 ? 1 : -vertex.CanFall[slot];
            if (direction == 0)
            {
                continue;
            }

            vertex.LoadColumn(slot);
            var end = RatioTest.Follow(vertex, slot, direction);
            if (!Simplex.IsDoubtful(vertex, end) && engine.Context.TryPivot())
            {
                Simplex.Take(vertex, slot, end);
            }
        }
    }
}
