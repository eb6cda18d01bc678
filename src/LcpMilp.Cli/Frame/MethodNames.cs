namespace LcpMilp.Cli;

/// <summary>Turns the names that the command line uses into methods.</summary>
internal static class MethodNames
{
    public const string List = "auto, enqp, interior";

    /// <summary>Reads METHOD or METHOD:BACKEND.</summary>
    public static Method Parse(string name)
    {
        string[] parts = name.Split(':', 2, StringSplitOptions.TrimEntries);
        return Parse(parts[0], parts.Length > 1 ? parts[1] : null);
    }

    public static Method Parse(string name, string? backend) => name.ToLowerInvariant() switch
    {
        "auto" when backend is null => Method.Auto,
        "enqp" when backend is null => Method.Enqp,
        "interior" when backend is null => Method.Interior,
        _ => throw new UsageException($"unknown method '{name}'; the methods are {List}"),
    };
}
