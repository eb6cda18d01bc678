using System.Text;
using System.Text.Json;

namespace LcpMilp.Cli.Tests;

/// <summary>One run of the program inside the test process.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public string Status => Json.GetProperty("status").GetString();

    public static CliRun Of(params string[] args) => WithInput("", args);

    public static CliRun WithInput(string input, params string[] args) => Start(args, input, interactive: false, CancellationToken.None);

    public static CliRun Start(string[] args, string input, bool interactive, CancellationToken cancellation)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, TextWriter.Synchronized(error), interactive);
        int code = LcpProgram.Run(args, terminal, cancellation);
        return new CliRun(code, output.ToString(), error.ToString());
    }

    /// <summary>Asserts exit code 2, nothing on standard output, and one line of error that holds each of these.</summary>
    public void AssertRefused(params string[] phrases)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        string line = Assert.Single(Error.TrimEnd('\n').Split('\n'));
        Assert.All(phrases, phrase => Assert.Contains(phrase, line, StringComparison.Ordinal));
    }
}
