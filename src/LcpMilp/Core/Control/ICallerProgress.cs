namespace LcpMilp;

/// <summary>Progress that may be reported only on the thread that began the solve, as the callbacks of other languages need.</summary>
internal interface ICallerProgress : IProgress<SolveProgress>
{
    bool IsOnCallingThread { get; }
}
