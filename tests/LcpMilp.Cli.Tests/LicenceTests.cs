using System.Text.Json;
using System.Text.RegularExpressions;

namespace LcpMilp.Cli.Tests;

public partial class LicenceTests
{
    private static readonly string Notices = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.md"));

    [SkippableFact]
    public void EveryBinaryThatTheProgramShipsIsInTheNotices()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "the notices name the files of Linux");
        string[] named = [.. FileName().Matches(Notices).Select(match => match.Groups[1].Value)];
        using var manifest = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "lcp.deps.json")));
        var shipped = (
            from target in manifest.RootElement.GetProperty("targets").EnumerateObject()
            from package in target.Value.EnumerateObject()
            from kind in package.Value.EnumerateObject()
            where kind.Name is "runtime" or "native"
            from file in kind.Value.EnumerateObject()
            let name = Path.GetFileName(file.Name)
            where !name.StartsWith("lcp", StringComparison.OrdinalIgnoreCase)
            select name).ToList();
        Assert.Contains(shipped, name => name.StartsWith("libscip", StringComparison.Ordinal));
        Assert.All(shipped, name => Assert.Contains(named, start => name.StartsWith(start, StringComparison.Ordinal)));
    }

    [Fact]
    public void EveryLicenceTextLiesBesideTheProgram()
    {
        string[] texts =
            [.. LicenceLink().Matches(Notices).Select(match => match.Value), "LICENSE", "licenses/dotnet/THIRD-PARTY-NOTICES.TXT"];
        Assert.Contains("licenses/EPL-2.0.txt", texts);
        Assert.All(texts, text => Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, text)), text));
    }

    [GeneratedRegex(@"`([\w.-]{4,})`")]
    private static partial Regex FileName();

    [GeneratedRegex(@"licenses/[\w.-]+\.txt")]
    private static partial Regex LicenceLink();
}
