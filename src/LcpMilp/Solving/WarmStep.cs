using LcpMilp.Certify;
using LcpMilp.Engines;

namespace LcpMilp;

/// <summary>
/// The part of a <see cref="ReusableSolver"/>'s solve that allocates nothing: the workspace for one matrix, and a try with it.
/// What this does not settle goes to the plan.
/// </summary>
internal sealed class WarmStep : IDisposable
{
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
