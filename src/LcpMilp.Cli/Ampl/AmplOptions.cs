using System.CommandLine;
using System.Text.RegularExpressions;

namespace LcpMilp.Cli;

/// <summary>Turns the key=value words of the AMPL protocol into options of lcp solve: time_limit=5 is --time-limit 5.</summary>
internal static partial class AmplOptions
{
    /// <summary>What other solvers call the same options.</summary>
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["timelim"] = "timelimit",
        ["lim:time"] = "timelimit",
        ["nodelim"] = "nodelimit",
        ["lim:nodes"] = "nodelimit",
        ["mipgap"] = "gap",
        ["mip:gap"] = "gap",
        ["tech:threads"] = "threads",
        ["tech:seed"] = "seed",
        ["tech:outlev"] = "outlev",
        ["tech:wantsol"] = "wantsol",
        ["obj:no"] = "objno",
    };

    /// <summary>Pyomo passes each option both ways, so a word on the command line replaces the same key in the environment.</summary>
    public static List<string> ToArguments(Command solve, string? environment, IEnumerable<string> words, out AmplKeywords keywords)
    {
        Dictionary<string, string> common = [];
        Dictionary<Option, List<string>> settings = Group(solve, Split(environment ?? ""), common);
        var typed = words.SelectMany(word => word.Split('=', 2) is [var key, var value] ? [(key, value)] : Split(word));
        foreach (var (option, values) in Group(solve, typed, common))
        {
            settings[option] = values;
        }

        keywords = AmplKeywords.Of(common);
        if (keywords.OutLevel > 0)
        {
            settings.TryAdd(solve.Options.First(option => KeyOf(option) == "log"), ["1"]);
        }

        return [.. settings.SelectMany(setting => Arguments(setting.Key, setting.Value))];
    }

    /// <summary>The answer to lcp -=.</summary>
    public static IEnumerable<string> Describe(Command solve) =>
        solve.Options.Select(option => $"{KeyOf(option),-17} {option.Description}")
            .Append($"{"outlev",-17} 0 prints only the message, and 1 the log too.")
            .Append($"{"wantsol",-17} Without -AMPL, a sum of: 1 write STUB.sol, 2 print x, 4 print the duals, 8 print no message.")
            .Append($"{"version",-17} Print the version.")
            .Order(StringComparer.Ordinal);

    private static string KeyOf(Option option) => option.Name.TrimStart('-').Replace('-', '_');

    private static string Letters(string key) => key.Trim().Replace("_", "").Replace("-", "").ToLowerInvariant();

    private static IEnumerable<(string Key, string Value)> Split(string text) =>
        text.Length == 0 ? [] : Setting().Matches(text).Select(match => (match.Groups["key"].Value, match.Groups["value"].Value));

    private static string Unquoted(string value) =>
        value is [('"' or '\'') and var quote, .. var inner, var last] && last == quote ? inner : value;

    private static Dictionary<Option, List<string>> Group(
        Command solve, IEnumerable<(string Key, string Value)> settings, Dictionary<string, string> common)
    {
        Dictionary<Option, List<string>> groups = [];
        foreach (var (key, value) in settings)
        {
            string letters = Synonyms.GetValueOrDefault(Letters(key), Letters(key));
            if (Array.Find(AmplKeywords.Names, name => Letters(name) == letters) is { } keyword)
            {
                common[keyword] = Unquoted(value.Trim());
                continue;
            }

            var known = solve.Options.Select(KeyOf).Concat(AmplKeywords.Names);
            var option = solve.Options.FirstOrDefault(each => Letters(each.Name) == letters)
                ?? throw new UsageException($"unknown option '{key}'; the options are {string.Join(", ", known)}");
            groups.TryAdd(option, []);
            groups[option].Add(Unquoted(value.Trim()));
        }

        return groups;
    }

    private static IEnumerable<string> Arguments(Option option, List<string> values)
    {
        if (option is Option<string[]>)
        {
            // A modelling language has one value for a key, so that value may list several.
            var items = values.SelectMany(value => value.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            return items.SelectMany(item => new[] { option.Name, item });
        }

        if (option is not Option<bool>)
        {
            return values[^1].Length > 0
                ? [option.Name, values[^1]]
                : throw new UsageException($"the option {KeyOf(option)} needs a value");
        }

        return values[^1].ToLowerInvariant() switch
        {
            "" or "1" or "true" or "yes" => [option.Name],
            "0" or "false" or "no" => [],
            var other => throw new UsageException($"the option {KeyOf(option)} must be 0 or 1, not '{other}'"),
        };
    }

    // AMPL users also write "key value". The second word is then a value unless an equals sign follows it.
    [GeneratedRegex("""
        (?<key>(?i:version)(?=\s|$)) |
        (?<key>[^\s=]+)
        (?: \s*=\s* (?<value> "[^"]*" | '[^']*' | \S* ) | \s+ (?<value>[^\s=]+) (?=\s*$|\s+[^\s=]) )?
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Setting();
}
