namespace LcpMilp;

/// <summary>The data do not make a problem. The message names the place and the cause.</summary>
/// <param name="message">The place and the cause, on one line.</param>
public sealed class InvalidProblemException(string message) : ArgumentException(message);
