namespace LcpMilp;

/// <summary>Why a solve stopped short.</summary>
public enum StopReason
{
    /// <summary>The time limit was reached.</summary>
    TimeLimit,

    /// <summary>The node limit was reached.</summary>
    NodeLimit,

    /// <summary>The pivot limit was reached.</summary>
    PivotLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>Rounding errors left part of the problem unsettled.</summary>
    NumericalTrouble,

    /// <summary>A method that cannot settle every problem gave up, as Lemke's does on a ray.</summary>
    IncompleteMethod,

    /// <summary>An external solver failed.</summary>
    BackendError,

    /// <summary>The best point is within <see cref="SolveOptions.RelativeGap"/> of the bound, so no better one was sought.</summary>
    GapLimit,

    /// <summary>An external solver stopped at a limit or a cutoff that one of its own options set.</summary>
    BackendLimit,
}
