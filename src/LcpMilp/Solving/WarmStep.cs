using LcpMilp.Certify;
using LcpMilp.Engines;

namespace LcpMilp;

/// <summary>
/// The part of a <see cref="ReusableSolver"/>'s solve before the plan: the workspace for one matrix, and a try with it
/// that allocates nothing.
/// </summary>
internal sealed class WarmStep : IDisposable
{
    private static readonly Budget ForContacts = Budget.Milliseconds(2);

    private readonly ProblemBuffers buffers;
    private readonly SolveContext context;
    private BandElimination? band;
    private WarmPivoting? pivoting;
    private bool isGrid;

    /// <summary>Takes all its memory now, so that later steps take none.</summary>
    public WarmStep(ProblemBuffers buffers, ProblemMatrix m, SolveContext context)
    {
        (this.buffers, this.context, Problem) = (buffers, context, buffers.View(m));
        Load(mayReorder: true);
    }

    public MixedLcp Problem { get; }

    /// <summary>Takes note that the entries of M have changed.</summary>
    public void ReloadMatrix() => Load(mayReorder: band is not null);

    /// <summary>Null unless it comes to a point that the check accepts at first sight. It may improve the start all the same.</summary>
    /// <param name="hadPivots">Whether the last solve had to change its partition.</param>
    public Summary? Try(bool hadPivots)
    {
        if (band is not null)
        {
            return TryBand(band);
        }

        // On a grid an exchange moves the free boundary by one cell, and the plan has better ways to move it.
        if (!buffers.HasStart || (isGrid && hadPivots) || !pivoting!.TryPivot(buffers.Start, buffers.Z, mayExchange: !isGrid))
        {
            return null;
        }

        // If the point needs a closer look, the ordinary solve starts from it.
        buffers.Z.CopyTo(buffers.Start, 0);
        return Judge(BlockPivoting.Name) ?? (pivoting.Refine(buffers.Z) == 0 ? Judge(BlockPivoting.Name) : null);
    }

    /// <summary>The same for contact with friction, which keeps no workspace. If it gives no answer, the start is its best point.</summary>
    public static Summary? TryContacts(ProblemBuffers buffers, ProblemMatrix m, SolveContext context)
    {
        var problem = buffers.View(m);
        Summary? Accepted(double[] point)
        {
            if (AnswerCheck.InDiagonalUnits(problem, point, buffers.W, context.Tolerance) is not { } residual)
            {
                return null;
            }

            point.CopyTo(buffers.Z, 0);
            return new Summary(SolveStatus.Solved, ProximalNewton.Name, context.Pivots, 0, context.Elapsed) { Residual = residual };
        }

        // Bodies at rest need the same forces at every step.
        if (buffers.HasStart && Accepted(buffers.Start) is { } atRest)
        {
            return atRest;
        }

        if (!buffers.HasStart || ContactForm.Of(problem) is not { } form)
        {
            return null;
        }

        double[] z = Islands.Solve(problem, form, buffers.Start, context, ForContacts, rounds: 1)
            ?? ProximalNewton.BestPoint(form, buffers.Start, context, ForContacts, rounds: 1);
        if (Accepted(z) is { } solved)
        {
            return solved;
        }

        var better = new NearestRecord(Subject.Of(problem), context.Tolerance);
        better.Offer(z);
        better.Offer(buffers.Start);
        better.Best?.Z.CopyTo(buffers.Start);
        return null;
    }

    public void Dispose() => pivoting?.Dispose();

    private void Load(bool mayReorder)
    {
        if (Band.Of(Problem.M, mayReorder) is { } found)
        {
            band = band?.TryReload(found) == true ? band : new BandElimination(found);
            return;
        }

        (band, isGrid) = (null, MultilevelPivoting.Suits(Problem));
        pivoting?.ReloadMatrix();
        pivoting ??= new WarmPivoting(Problem, context);
    }

    private Summary? TryBand(BandElimination elimination)
    {
        if (buffers.HasStart)
        {
            buffers.Start.CopyTo(buffers.Z, 0);
        }
        else
        {
            Array.Clear(buffers.Z);
        }

        if (!elimination.TrySolve(Problem, buffers.Z, context))
        {
            return null;
        }

        var summary = Judge(BandElimination.Name);
        if (summary is null)
        {
            buffers.Z.CopyTo(buffers.Start, 0);
            buffers.HasStart = true;
        }

        return summary;
    }

    private Summary? Judge(string method) => AnswerCheck.AtFirstSight(Problem, buffers.Z, buffers.W, context.Tolerance) is { } residual
        ? new Summary(SolveStatus.Solved, method, context.Pivots, 0, context.Elapsed) { Residual = residual }
        : null;
}
