using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace LcpMilp.Cli.Tests;

/// <summary>Keeps the manual true. It runs alone, as the commands need their own working folder.</summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public partial class ManualTests
{
    public static TheoryData<string> Pages => [.. Files("*.md", "", "docs", "src").Select(path => Path.GetRelativePath(Repository.Root, path))];

    /// <summary>The lines of a block must stand in one source file, in order. Its using directives may be implied there.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryCSharpBlockIsInATest(string page)
    {
        string[] folders = [".ci/consumer", .. Directory.GetDirectories(Path.Combine(Repository.Root, "tests"), "*", SearchOption.AllDirectories).Where(path => !BuildOutput().IsMatch(path))];
        var sources = Files("*.cs", folders).Select(path => Lines(File.ReadAllText(path))).ToList();
        Assert.All(Blocks(page, "csharp"), block =>
        {
            string[] lines = [.. block.Where(line => !UsingDirective().IsMatch(line))];
            int matched = sources.Max(source => source.Aggregate(0, (next, line) => next < lines.Length && line == lines[next] ? next + 1 : next));
            Assert.True(matched == lines.Length, $"no test has this line of {page}: {lines.ElementAtOrDefault(matched)}");
        });
    }

    /// <summary>A command must exit with 0, or with N if its line ends in "# exit N". One that ends in "# slow" is left out.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryCommandRuns(string page)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathOf("models"));
        Files("*", "models").ForEach(path => File.Copy(path, folder.PathOf($"models/{Path.GetFileName(path)}")));
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.Root;
        try
        {
            var commands = Blocks(page, "sh|console").SelectMany(block => block).Select(line => CommandLine().Match(line));
            Assert.All(commands.Where(command => command.Success && !command.Groups["slow"].Success).ToList(), Run);
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFile(string page)
    {
        string path = Path.Combine(Repository.Root, page);
        Assert.All(
            LocalLink().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value),
            target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path), target)), $"{page} links to {target}"));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkToASectionFindsIt(string page)
    {
        string path = Path.Combine(Repository.Root, page);
        Assert.All(SectionLink().Matches(File.ReadAllText(path)).ToList(), link =>
        {
            string target = link.Groups[1].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value);
            var anchors = File.ReadLines(target).Where(line => line.StartsWith('#'))
                .Select(heading => string.Concat(heading.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-')))
                .Select(words => words.Replace(' ', '-').ToLowerInvariant());
            Assert.True(anchors.Contains(link.Groups[2].Value), $"{page} links to {link.Value}");
        });
    }

    [Fact]
    public void TheTableOfTheFileFormatsPageIsRead()
    {
        var run = CliRun.WithInput(string.Join('\n', Blocks("docs/file-formats.md", "text").First()), "solve", "-", "--json");
        Assert.Equal(("[5,0]", ""), (run.Json.GetProperty("z").GetRawText(), run.Error));
    }

    private static void Run(Match command)
    {
        var run = new CliRun(0, "", "");
        foreach (string stage in command.Groups["arguments"].Value.Split(" | lcp "))
        {
            run = CliRun.WithInput(run.Output, [.. CommandLineParser.SplitCommandLine(stage.Replace('\'', '"'))]);
        }

        int expected = command.Groups["code"].Success ? int.Parse(command.Groups["code"].Value, CultureInfo.InvariantCulture) : 0;
        Assert.True(run.ExitCode == expected, $"{command.Value} exited with {run.ExitCode}: {run.Error}");
        if (command.Groups["file"].Success)
        {
            File.WriteAllText(command.Groups["file"].Value, run.Output);
        }
    }

    private static List<string> Files(string pattern, params string[] folders) =>
        [.. folders.SelectMany(folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), pattern)).Order(StringComparer.Ordinal)];

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string[]> Blocks(string page, string languages) =>
        Regex.Matches(File.ReadAllText(Path.Combine(Repository.Root, page)), $@"```(?:{languages})\s*\n(.*?)```", RegexOptions.Singleline).Select(block => Lines(block.Groups[1].Value));

    [GeneratedRegex(@"^(\$ )?(lcp|dotnet run --project src/LcpMilp\.Cli -c Release --) (?<arguments>[^#>]+)(> *(?<file>\S+) *)?(# *((?<slow>slow\b)|exit (?<code>\d))?.*)?$")]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();

    [GeneratedRegex(@"[\\/](bin|obj)([\\/]|$)")]
    private static partial Regex BuildOutput();

    [GeneratedRegex(@"\]\(([\w./-]+)(?:#[\w-]*)?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"\]\(([\w./-]*)#([\w-]+)\)")]
    private static partial Regex SectionLink();
}
