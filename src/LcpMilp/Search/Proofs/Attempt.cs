namespace LcpMilp.Proofs;

/// <summary>Runs work that the solve can do without, and that may never end, for a time in proportion to what the answer took.</summary>
internal sealed class Attempt(TimeSpan timeToAnswer)
{
    private const double TimesTheAnswer = 5;
    private const double GraceSeconds = 1;
    private const double MostSeconds = 24 * 3600;

    /// <summary>The work also stops at the solve's own limits, and counts towards them.</summary>
    public T Run<T>(SolveContext context, Func<SolveContext, T> work)
    {
        using var timer = new CancellationTokenSource(TimeSpan.FromSeconds(Math.Min(GraceSeconds + (TimesTheAnswer * timeToAnswer.TotalSeconds), MostSeconds)));
        var part = context.Fork(timer.Token);
        var result = work(part);
        part.Join();
        return result;
    }
}
