using System.CommandLine;
using System.Text.RegularExpressions;

namespace LcpMilp.Cli;

/// <summary>Turns the key=value words of the AMPL protocol into options of lcp solve: time_limit=5 is --time-limit 5.</summary>
internal static partial class AmplOptions
{
    /// <summary>Pyomo passes each option both ways, so a word on the command line replaces the same key in the environment.</summary>
    public static List<string> ToArguments(Command solve, string? environment, IEnumerable<string> words)
    {
        Dictionary<Option, List<string>> settings = Group(solve, Split(environment ?? ""));
        var typed = words.SelectMany(word => word.Split('=', 2) is [var key, var value] ? [(key, value)] : Split(word));
        foreach (var (option, values) in Group(solve, typed))
        {
            settings[option] = values;
        }

        return [.. settings.SelectMany(setting => Arguments(setting.Key, setting.Value))];
    }

    private static string KeyOf(Option option) => option.Name.TrimStart('-').Replace('-', '_');

    private static string Letters(string key) => key.Trim().Replace("_", "").Replace("-", "").ToLowerInvariant();

    private static IEnumerable<(string Key, string Value)> Split(string text) =>
        text.Length == 0 ? [] : Setting().Matches(text).Select(match => (match.Groups["key"].Value, match.Groups["value"].Value));

    private static string Unquoted(string value) =>
        value is [('"' or '\'') and var quote, .. var inner, var last] && last == quote ? inner : value;

    private static Dictionary<Option, List<string>> Group(Command solve, IEnumerable<(string Key, string Value)> settings)
    {
        Dictionary<Option, List<string>> groups = [];
        foreach (var (key, value) in settings)
        {
            var option = solve.Options.FirstOrDefault(each => Letters(each.Name) == Letters(key))
                ?? throw new UsageException($"unknown option '{key}'; the options are {string.Join(", ", solve.Options.Select(KeyOf))}");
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
        (?<key>[^\s=]+)
        (?: \s*=\s* (?<value> "[^"]*" | '[^']*' | \S* ) | \s+ (?<value>[^\s=]+) (?=\s*$|\s+[^\s=]) )?
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Setting();
}
