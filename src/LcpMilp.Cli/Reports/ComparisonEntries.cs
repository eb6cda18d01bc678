using System.CommandLine;
using System.Text.RegularExpressions;

namespace LcpMilp.Cli;

/// <summary>One column of a comparison: a name, and a method with its limits.</summary>
internal sealed record ComparisonEntry(string Name, SolveOptions Options);

/// <summary>
/// Reads a list of methods, each of which may have options of lcp solve in brackets: auto,big-m:highs[big-m=100 presolve=off].
/// </summary>
internal sealed partial class ComparisonEntries : LcpCommand
{
    private readonly MethodOptions method;
    private readonly LimitOptions limits;
    private readonly Option<string> label = Valued("--name", "NAME", "What the tables call the entry.");

    private ComparisonEntries()
        : base("entry", "The options of one entry.")
    {
        method = new MethodOptions(this);
        limits = new LimitOptions(this);
        Add(label);
    }

    /// <param name="list">The value of --methods.</param>
    /// <param name="shared">The limits of an entry that names none.</param>
    /// <param name="call">The run.</param>
    public static ComparisonEntry[] Parse(string list, SolveOptions shared, Invocation call)
    {
        var whole = List().Match(list);
        if (!whole.Success)
        {
            throw new UsageException($"--methods must be a list such as auto,big-m:highs[big-m=100 time-limit=5], not '{list}'");
        }

        string[] texts = [.. whole.Groups["entry"].Captures.Select(entry => entry.Value.Trim()).Where(text => text.Length > 0)];
        ComparisonEntry[] entries = [.. texts.DistinctBy(NameOf).Select(text => new ComparisonEntries().Read(text, shared, call))];
        if (entries.CountBy(entry => entry.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new UsageException($"two entries of --methods are named '{repeated}'");
        }

        return entries.Length > 0 ? entries : throw new UsageException("--methods needs at least one name, such as enqp or rlt:highs");
    }

    public override ExitCode Run(Invocation call) => throw new InvalidOperationException("An entry is only parsed.");

    private static string NameOf(string text) => text.Contains('[', StringComparison.Ordinal) ? text : text.ToLowerInvariant();

    [GeneratedRegex(@"^(?<entry>[^,\[\]]*(\[[^\[\]]*\]\s*)?)(,(?<entry>[^,\[\]]*(\[[^\[\]]*\]\s*)?))*$")]
    private static partial Regex List();

    // A comma parts two options only if the second has a value, so that a value may be a list.
    [GeneratedRegex(@"\s*[,;]\s*(?=[^\s,;=]+=)|\s+")]
    private static partial Regex Separator();

    private ComparisonEntry Read(string text, SolveOptions shared, Invocation call)
    {
        string[] parts = text.TrimEnd(']').Split('[', 2, StringSplitOptions.TrimEntries);
        var settings = Separator().Split(parts.ElementAtOrDefault(1) ?? "").Where(setting => setting.Length > 0);
        string[] args = [.. settings.SelectMany(setting => WordsOf(setting, parts[0])), "--method", parts[0]];
        var parsed = Parse(args, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            throw new UsageException($"in the entry {text}: {error.Message}");
        }

        var own = new Invocation(parsed, call.Terminal, call.Cancellation);
        var options = limits.Read(own, shared) with { Method = method.Read(own, ownsOutput: true) };
        return new ComparisonEntry(own.Text(label) ?? NameOf(text), options);
    }

    /// <summary>A key that is no option of ours is one of the back end's.</summary>
    private string[] WordsOf(string setting, string name)
    {
        if (setting.Split('=', 2) is not [{ Length: > 0 } key, var value])
        {
            throw new UsageException($"an option of {name} must be NAME=VALUE, not '{setting}'");
        }

        string flag = $"--{key.Replace('_', '-')}";
        if (Options.Any(option => option.Name == flag && option is not Option<bool>))
        {
            return [flag, value];
        }

        return MethodNames.FindInHouse(name) is null
            ? ["--backend-option", setting]
            : throw new UsageException($"the method {name} has no option '{key}'");
    }
}
