using System.Collections.Immutable;
using LcpMilp.Backends.Commercial;
using LcpMilp.Modelling;

namespace LcpMilp.Backends;

/// <summary>The back ends of this package by name. Making one loads no solver; its first use does.</summary>
public static class BackendCatalog
{
    /// <summary>The names, in order of preference. The last two run only where those solvers are installed.</summary>
    public static ImmutableArray<string> Names { get; } = ["highs", "scip", "cbc", "cp-sat", "gurobi", "xpress"];

    /// <summary>The back end of this name, in any letter case.</summary>
    /// <exception cref="UnsupportedSolveException">There is none.</exception>
    public static IBackend Create(string name, BackendSettings? settings = null) => name?.ToLowerInvariant() switch
    {
        "highs" => new HighsBackend(settings),
        "scip" => new ScipBackend(settings),
        "cbc" => new CbcBackend(settings),
        "cp-sat" => new CpSatBackend(settings),
        "gurobi" => new LinearSolverBackend(LinearSolverDialect.Gurobi, settings),
        "xpress" => new LinearSolverBackend(LinearSolverDialect.Xpress, settings),
        _ => throw new UnsupportedSolveException($"unknown back end '{name}'; the back ends are {string.Join(", ", Names)}"),
    };

    /// <summary>The first back end that takes a formulation with no bridge.</summary>
    public static IBackend For(Formulation formulation, BackendSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(formulation);
        return Names.Select(name => Create(name, settings)).First(backend => backend.Features.HasFlag(formulation.Needs));
    }
}
