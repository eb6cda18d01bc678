namespace LcpMilp.Exact;

/// <summary>Ends exact work from deep inside. The entry points catch the exception and answer "undecided".</summary>
internal static class ExactWork
{
    public static void Continue(SolveContext context, bool withinSize = true)
    {
        if (!withinSize || context.ShouldStop())
        {
            throw new OperationCanceledException();
        }
    }
}
