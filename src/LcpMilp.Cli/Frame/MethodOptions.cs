using System.CommandLine;
using LcpMilp.Backends;

namespace LcpMilp.Cli;

/// <summary>The options that choose a method and its settings.</summary>
internal sealed class MethodOptions
{
    private readonly Option<string> method = LcpCommand.Valued("--method", "METHOD", $"{MethodNames.InHouse}, or a formulation: {MethodNames.Formulations} (default auto).");
    private readonly Option<string> backend =
        LcpCommand.Valued("--backend", "BACKEND", "The external solver of a formulation: highs, scip, cbc, cp-sat, gurobi or xpress.");
    private readonly Option<string[]> native = new("--backend-option") { HelpName = "NAME=VALUE", Description = "One of the back end's own options; may be repeated." };
    private readonly Option<string> bigM = BigMOption();
    private readonly Option<bool> log = LcpCommand.Flag("--log", "Tell what was recognised and where the time goes, and show a back end's log.");
    private readonly Option<string> epsilon = LcpCommand.Valued("--epsilon", "E", "For enblp: the share by which each GLCP must lower the objective.");
    private readonly Option<string> covering = LcpCommand.Valued("--covering", "D", "For lemke: the covering vector, as 1,2,3 or a file.");

    /// <summary>Adds the options to a command.</summary>
    public MethodOptions(LcpCommand command) => command.AddAll(method, backend, native, bigM, log, epsilon, covering);

    public static Option<string> BigMOption() =>
        LcpCommand.Valued("--big-m", "M", "For big-m: your own bound on the members of every pair, in place of proven ones.");

    public static double? ReadBigM(Invocation call, Option<string> option, string method)
    {
        RequireOwner(call, method, "big-m", option);
        return call.Number(option, 1e-9, 1e15);
    }

    public bool Logs(Invocation call) => call.Has(log);

    /// <summary>The method that the options ask for.</summary>
    /// <param name="call">The run.</param>
    /// <param name="ownsOutput">Whether nothing but the command may write to standard output.</param>
    public Method Read(Invocation call, bool ownsOutput)
    {
        string[] parts = (call.Text(method) ?? "auto").ToLowerInvariant().Split(':', 2);
        string name = parts[0];
        if (MethodNames.FindInHouse(name) is not { } inHouse || parts.Length > 1)
        {
            return ReadExternal(call, name, parts.Length > 1 ? parts[1] : null, ownsOutput);
        }

        RequireOwner(call, name, $"a formulation ({MethodNames.Formulations})", backend, native);
        RequireOwners(call, name);
        return call.Number(epsilon, 0, 1) is { } share ? Method.Enblp(share > 0 ? share : throw new UsageException($"{epsilon.Name} must be above 0"))
            : VectorOption.Read(call, covering) is { } vector ? Method.Lemke(vector)
            : inHouse;
    }

    private static void RequireOwner(Invocation call, string name, string owner, params Option[] options)
    {
        if (name != owner && Array.Find(options, call.Has) is { } misplaced)
        {
            throw new UsageException($"{misplaced.Name} does not apply to the method {name}; it needs --method with {owner}");
        }
    }

    private void RequireOwners(Invocation call, string name)
    {
        RequireOwner(call, name, "enblp", epsilon);
        RequireOwner(call, name, "lemke", covering);
        RequireOwner(call, name, "big-m", bigM);
    }

    /// <summary>Apart from the rest, so that the back ends' assembly is loaded only when it is needed.</summary>
    private Method ReadExternal(Invocation call, string name, string? afterColon, bool ownsOutput)
    {
        string? solver = afterColon is null || !call.Has(backend) ? afterColon ?? call.Text(backend) : throw new UsageException("the back end is named twice");
        if (ownsOutput && OperatingSystem.IsWindows() && Logs(call) && "cbc".Equals(solver, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("on Windows cbc can log only to standard output, so --log does not go with --json; use --output for the answer");
        }

        Dictionary<string, string> options = [];
        foreach (string setting in call.Arguments.GetValue(native) ?? [])
        {
            string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            options[pair[0]] = pair is [not "", var value] ? value : throw new UsageException($"{native.Name} must be NAME=VALUE, not '{setting}'");
        }

        var settings = new BackendSettings { Options = options, Log = Logs(call) ? call.Error : null };
        var chosen = MethodNames.Parse(name, solver, settings, ReadBigM(call, bigM, name));
        RequireOwners(call, name);
        return chosen;
    }
}
