namespace LcpMilp.Backends.Commercial;

/// <summary>How a solver behind the linear solver interface of OR-Tools is asked for, and what it calls its options.</summary>
/// <param name="Name">The name of the back end.</param>
/// <param name="Id">The name that OR-Tools knows it by.</param>
/// <param name="Home">The environment variable that names its installation, or null if it comes with OR-Tools.</param>
internal sealed record LinearSolverDialect(string Name, string Id, string? Home)
{
    public static LinearSolverDialect Gurobi { get; } = new("gurobi", "GUROBI", "GUROBI_HOME")
    {
        NodeLimit = "NodeLimit",
        IterationLimit = "IterationLimit",
        Seed = "Seed",
        Cutoff = "Cutoff",
    };

    public static LinearSolverDialect Xpress { get; } = new("xpress", "XPRESS", "XPRESSDIR")
    {
        NodeLimit = "MAXNODE",
        IterationLimit = "LPITERLIMIT",
        Seed = "RANDOMSEED",
        Cutoff = "MIPABSCUTOFF",
        BetweenOptions = " ",
    };

    public required string NodeLimit { get; init; }

    public required string IterationLimit { get; init; }

    public required string Seed { get; init; }

    /// <summary>The option that discards every point above an objective, if there is one.</summary>
    public string? Cutoff { get; init; }

    public string BeforeValue { get; init; } = " ";

    public string BetweenOptions { get; init; } = "\n";

    /// <summary>The limits and then the user's own options, as the one string that OR-Tools takes.</summary>
    public string Options(Modelling.BackendRequest request, BackendSettings settings)
    {
        foreach (var (name, value) in settings.Options.Where(option => $"{option.Key}{option.Value}".Any(IsSeparator)))
        {
            throw BackendSupport.BadOption(Name, name, value);
        }

        (string Name, long? Value)[] limits =
            [(Seed, request.Seed), (NodeLimit, request.NodeLimit), (IterationLimit, request.IterationLimit)];
        var own = limits.Where(limit => limit.Value is not null)
            .Select(limit => $"{limit.Name}{BeforeValue}{Math.Min(limit.Value!.Value, 2_000_000_000)}");
        return string.Join(BetweenOptions, own.Concat(settings.Options.Select(option => $"{option.Key}{BeforeValue}{option.Value}")));
    }

    private static bool IsSeparator(char letter) => char.IsWhiteSpace(letter) || letter == ',';
}
