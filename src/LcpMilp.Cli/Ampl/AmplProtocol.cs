using System.CommandLine;
using LcpMilp.Formats;
using LcpMilp.Formats.Nl;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>The calls that a modelling language makes: lcp -v, and lcp STUB -AMPL, which solves STUB.nl and writes STUB.sol.</summary>
internal static class AmplProtocol
{
    public const string Flag = "-AMPL";

    private const string OptionsVariable = "lcp_options";

    /// <summary>Pyomo looks for a dotted version in it.</summary>
    public static string Version => $"LcpMilp {typeof(LcpSolver).Assembly.GetName().Version?.ToString(3)}";

    /// <summary>The caller reads the outcome from the file, and takes any exit code but 0 for a crash.</summary>
    public static ExitCode Run(string model, string[] words, Terminal terminal, CancellationToken cancellation)
    {
        string stub = NlNames.StubOf(model), path = stub == model ? $"{stub}.nl" : model, answerPath = $"{stub}.sol";
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: no such file", path);
        }

        AtomicFile.RequireWritable(answerPath);
        SolFile answer;
        try
        {
            answer = Solve(path, words, terminal, cancellation);
        }
        catch (Exception error) when (error is UsageException or InvalidProblemException or UnsupportedSolveException)
        {
            // Pyomo shows the solver's output, but not the message of a failure.
            terminal.Error.WriteLine($"lcp: {VisibleText.Of(error.Message)}");
            var (rows, variables) = SizeOf(path);
            answer = new SolFile(SolFile.Refused, $"{Version}: {error.Message}", rows, variables);
        }

        answer.Write(answerPath);
        return ExitCode.Success;
    }

    private static SolFile Solve(string path, string[] words, Terminal terminal, CancellationToken cancellation)
    {
        var solve = new SolveCommand();
        string[] args = [.. AmplOptions.ToArguments(solve, Environment.GetEnvironmentVariable(OptionsVariable), words), "--", path];
        var parsed = solve.Parse(args, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            throw new UsageException(error.Message);
        }

        var (report, _) = solve.Solve(new Invocation(parsed, terminal, cancellation));
        var model = report.Model ?? throw new InvalidProblemException($"{path}: this is no .nl file");
        double[] values = report.Points is [var first, ..] ? [.. first.First] : [];
        string summary =
            ResultText.Phrases(ResultText.Headline(report, model.Problem), ResultText.Figure("objective", report.Objective?.Value));
        string message = report.Detail is { } detail ? $"{Version}: {summary}; {detail}" : $"{Version}: {summary}";
        return new SolFile(SolFile.CodeOf(report), message, model.Source.RowCount, model.Source.VariableCount)
        {
            Duals = report.Duals.Value.Rows,
            Values = values,
        };
    }

    /// <summary>JuMP checks the sizes even of a failure. They are zero if not even the header can be read.</summary>
    private static (int Rows, int Variables) SizeOf(string path)
    {
        try
        {
            var header = new NlHeader(new NlText(InputFile.Load(path).Bytes));
            return (header.Rows, header.Variables);
        }
        catch (InvalidProblemException)
        {
            return (0, 0);
        }
    }
}
