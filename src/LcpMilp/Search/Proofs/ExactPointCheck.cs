using LcpMilp.Certify;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Proofs;

/// <summary>Accepts a point only if an exact solution lies on its face, and keeps that solution. For one thread.</summary>
internal sealed class ExactPointCheck(PairedSystem system, Attempt attempt, SolveContext context) : IPointCheck
{
    /// <summary>The search for a point's correction is only a short cut, so it ends after this many nodes.</summary>
    private const int NodesPerCorrection = 2000;

    /// <summary>A search offers a refused point again after each attempt to polish it.</summary>
    private double[]? lastRefused;

    /// <summary>The columns of the exact solution, once a point is accepted.</summary>
    public Rational[]? Solution { get; private set; }

    /// <summary>Whether the last point was refused for lack of time or room, and so may well be a solution.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>The same check for another thread.</summary>
    public ExactPointCheck For(SolveContext thread) => new(system, attempt, thread);

    public bool Accepts(ReadOnlySpan<double> point)
    {
        if (lastRefused is not null && point.SequenceEqual(lastRefused))
        {
            return false;
        }

        Solution = ExactSolution.Near(system, point, SolveCorrection, context, out bool gaveUp)?[..system.Columns];
        GaveUp = gaveUp;
        lastRefused = Solution is null ? point.ToArray() : null;
        return Solution is not null;
    }

    private double[]? SolveCorrection(PairedSystem corrections) => attempt.Run(context, part =>
    {
        var engine = new Engine(Scaling.Of(corrections), part) { ReadsDoubles = true };
        using var search = new Enqp(engine, new Vertex(engine.System), PointCheck.Any);
        return (search.Start() ?? search.Continue(NodesPerCorrection))?.Point;
    });
}
