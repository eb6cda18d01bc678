namespace LcpMilp.Cli;

/// <summary>The words for statuses and reasons, which scripts rely on.</summary>
internal static class Names
{
    public static string Of(SolveStatus status) => status switch
    {
        SolveStatus.Solved => "solved",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.NoSolution => "no-solution",
        SolveStatus.Optimal => "optimal",
        SolveStatus.Unbounded => "unbounded",
        _ => "unknown",
    };

    public static string? Of(StopReason? reason) => reason is { } known ? System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(known.ToString()) : null;
}
