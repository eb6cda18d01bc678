namespace LcpMilp;

/// <summary>A named problem in a comparison.</summary>
public sealed class ComparisonProblem
{
    /// <summary>Names a problem that is in memory.</summary>
    public ComparisonProblem(string name, Problem problem)
        : this(name, () => problem) => ArgumentNullException.ThrowIfNull(problem);

    /// <summary>Names a problem that is loaded when its turn comes, so that only one is in memory at a time.</summary>
    public ComparisonProblem(string name, Func<Problem> load)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(load);
        (Name, Load) = (name, load);
    }

    /// <summary>The name that reports use.</summary>
    public string Name { get; }

    /// <summary>A name shared by problems that get harder in the order given, or null. A method that times out on one skips the rest.</summary>
    public string? Series { get; init; }

    internal Func<Problem> Load { get; }
}
