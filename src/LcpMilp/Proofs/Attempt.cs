namespace LcpMilp.Proofs;

/// <summary>Runs work that the solve can do without, and that may never end, for a time in proportion to what the answer took.</summary>
internal sealed class Attempt(TimeSpan timeToAnswer)
{
    private const double TimesTheSolve = 5;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>The work gets a context within the solve's own limits, and its counts are added to the solve's.</summary>
    public T Run<T>(SolveContext context, Func<SolveContext, T> work)
    {
        var allowance = Grace + (TimesTheSolve * timeToAnswer);
        var part = new SolveContext(context.Remaining < allowance ? context.Remaining : allowance)
        {
            PivotLimit = context.PivotLimit - context.Pivots,
            NodeLimit = context.NodeLimit - context.Nodes,
            MemoryLimit = context.MemoryLimit,
            Seed = context.Seed,
            Tolerance = context.Tolerance,
            Cancellation = context.Cancellation,
        };
        var result = work(part);
        context.TryPivot((int)Math.Min(part.Pivots, int.MaxValue));
        context.TryNode((int)Math.Min(part.Nodes, int.MaxValue));
        return result;
    }
}
