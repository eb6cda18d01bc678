namespace LcpMilp;

/// <summary>What a solve concluded.</summary>
public enum SolveStatus
{
    /// <summary>Nothing; <see cref="SolveResult.Reason"/> says why.</summary>
    Unknown,

    /// <summary>The point passed the residual check on the original data.</summary>
    Solved,

    /// <summary>No point satisfies the linear constraints.</summary>
    Infeasible,

    /// <summary>Some points satisfy the linear constraints, but none is complementary.</summary>
    NoSolution,

    /// <summary>The point passed the check and minimises the objective.</summary>
    Optimal,

    /// <summary>The objective falls without end over the complementary points.</summary>
    Unbounded,
}
