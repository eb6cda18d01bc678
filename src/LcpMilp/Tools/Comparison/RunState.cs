namespace LcpMilp;

/// <summary>What became of one method on one problem in a comparison.</summary>
public enum RunState
{
    /// <summary>The method ran and gave a result, which may be <see cref="SolveStatus.Unknown"/>.</summary>
    Finished,

    /// <summary>The method does not apply to the problem.</summary>
    Refused,

    /// <summary>The method had timed out earlier in the problem's series.</summary>
    Skipped,

    /// <summary>The method threw an exception.</summary>
    Failed,

    /// <summary>The problem could not be loaded.</summary>
    Unreadable,
}
