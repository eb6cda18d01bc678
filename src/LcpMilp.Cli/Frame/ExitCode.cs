namespace LcpMilp.Cli;

/// <summary>What the process tells its caller.</summary>
internal enum ExitCode
{
    /// <summary>A definite answer.</summary>
    Success = 0,

    /// <summary>A failed verification, or methods that contradict each other.</summary>
    Failed = 1,

    /// <summary>Bad input or usage.</summary>
    BadInput = 2,

    /// <summary>No definite answer.</summary>
    Unknown = 3,
}
