namespace LcpMilp;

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

    public static string? Of(StopReason? reason) => reason switch
    {
        null => null,
        StopReason.TimeLimit => "time-limit",
        StopReason.NodeLimit => "node-limit",
        StopReason.PivotLimit => "pivot-limit",
        StopReason.Cancelled => "cancelled",
        StopReason.NumericalTrouble => "numerical-trouble",
        StopReason.IncompleteMethod => "incomplete-method",
        StopReason.BackendError => "backend-error",
        StopReason.GapLimit => "gap-limit",
        StopReason.BackendLimit => "backend-limit",
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, "This reason has no word."),
    };
}
