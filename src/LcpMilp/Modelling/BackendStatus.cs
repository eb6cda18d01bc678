namespace LcpMilp.Modelling;

/// <summary>What a back end concluded about a model.</summary>
public enum BackendStatus
{
    /// <summary>Nothing; <see cref="BackendResult.Reason"/> says why. There may be a point and a bound.</summary>
    Stopped,

    /// <summary>The point is optimal, or meets <see cref="BackendRequest.Target"/>.</summary>
    Solved,

    /// <summary>No point exists, or none that meets <see cref="BackendRequest.Target"/>.</summary>
    Infeasible,

    /// <summary>The objective has no lower bound, if there is any point at all.</summary>
    Unbounded,
}
