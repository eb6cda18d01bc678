namespace LcpMilp;

/// <summary>The method, back end or option cannot work on this problem. The message says what is missing and what would work.</summary>
/// <param name="message">What is missing and what would work, on one line.</param>
public sealed class UnsupportedSolveException(string message) : NotSupportedException(message);
