namespace LcpMilp;

/// <summary>What a solve reports besides its point, as a value, so that passing it on allocates nothing.</summary>
internal readonly record struct Summary(SolveStatus Status, string Method, long Pivots, long Nodes, TimeSpan Elapsed)
{
    public bool Proven { get; init; }

    public StopReason? Reason { get; init; }

    public string? Detail { get; init; }

    public double? Residual { get; init; }

    public NearestPoint? Nearest { get; init; }

    public static Summary Of(SolveResult result) => new(result.Status, result.Method, result.Pivots ?? 0, result.Nodes ?? 0, result.Elapsed)
    {
        Proven = result.Proven,
        Reason = result.Reason,
        Detail = result.Detail,
        Residual = result.Residual,
        Nearest = (result as LcpResult)?.Nearest,
    };
}
