using LcpMilp.Backends;

namespace LcpMilp.Cli;

/// <summary>Turns the names that the command line uses into methods.</summary>
internal static class MethodNames
{
    /// <summary>Spelt out, so that the help costs nothing at start-up.</summary>
    public const string Formulations = "rlt, miblp, blp, qp, sos1, scaled, big-m";
    public const string InHouse = "auto, enqp, enblp, lemke, interior";

    /// <summary>Reads METHOD or METHOD:BACKEND.</summary>
    public static Method Parse(string name)
    {
        string[] parts = name.Split(':', 2, StringSplitOptions.TrimEntries);
        return Parse(parts[0], parts.Length > 1 ? parts[1] : null);
    }

    /// <summary>An in-house method, or a formulation on the back end that is named, or else on one that suits it.</summary>
    public static Method Parse(string name, string? backend, BackendSettings? settings = null, double? bigM = null)
    {
        if (FindInHouse(name) is { } method)
        {
            return backend is null ? method : throw new UsageException($"the method {method} uses no back end; the formulations do: {Formulations}");
        }

        var formulation = Formulation.All.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"unknown method '{name}'; the methods are {InHouse}, {Formulations}");
        formulation = bigM is { } bound ? Formulation.BigMOf(bound) : formulation;
        return Method.Milp(formulation, backend is null ? BackendCatalog.For(formulation, settings) : BackendCatalog.Create(backend, settings));
    }

    /// <summary>The method with its default settings, or null.</summary>
    public static Method? FindInHouse(string name) => name.ToLowerInvariant() switch
    {
        "auto" => Method.Auto,
        "enqp" => Method.Enqp,
        "enblp" => Method.Enblp(),
        "lemke" => Method.Lemke(),
        "interior" => Method.Interior,
        _ => null,
    };
}
