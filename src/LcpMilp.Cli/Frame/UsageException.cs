namespace LcpMilp.Cli;

/// <summary>The command line asks for something that makes no sense. The message says what would work.</summary>
internal sealed class UsageException(string message) : Exception(message);
