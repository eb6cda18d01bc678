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

    /// <summary>Whether these are the words of a call by hand, without -AMPL, which say what to do with the answer.</summary>
    public static bool WantsAnswer(string[] words) =>
        Array.Exists(words, word => word.StartsWith("wantsol=", StringComparison.OrdinalIgnoreCase));

    /// <summary>The caller reads the outcome from the file, and takes any exit code but 0 for a crash.</summary>
    public static ExitCode Run(string model, string[] words, bool isByHand, Terminal terminal, CancellationToken cancellation)
    {
        string stub = NlNames.StubOf(model), path = stub == model ? $"{stub}.nl" : model, answerPath = $"{stub}.sol";
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: no such file", path);
        }

        SolFile answer;
        try
        {
            var solve = new SolveCommand();
            var args = AmplOptions.ToArguments(solve, Environment.GetEnvironmentVariable(OptionsVariable), words, out var keywords);
            keywords = isByHand ? keywords : keywords with { Wanted = AmplKeywords.WritesFile };
            if (keywords.Wants(AmplKeywords.WritesFile))
            {
                AtomicFile.RequireWritable(answerPath);
            }

            bool isBrief = isByHand || keywords.OutLevel == 0;
            terminal.Output.Write(keywords.ShowsVersion ? Version + terminal.Output.NewLine : "");
            answer = Solve(solve, [.. args], keywords, path, isBrief ? terminal with { Output = TextWriter.Null } : terminal, cancellation);
            Print(answer, isBrief ? keywords.Wanted : AmplKeywords.HidesMessage, terminal.Output);
            if (!keywords.Wants(AmplKeywords.WritesFile))
            {
                return ExitCode.Success;
            }
        }
        catch (Exception error) when (!isByHand && error is UsageException or InvalidProblemException or UnsupportedSolveException)
        {
            // Pyomo shows the solver's output, but not the message of a failure.
            terminal.Error.WriteLine($"lcp: {VisibleText.Of(error.Message)}");
            answer = new SolFile(SolFile.Refused, $"{Version}: {error.Message}", HeaderOf(path));
        }

        answer.Write(answerPath);
        return ExitCode.Success;
    }

    private static SolFile Solve(
        SolveCommand solve, string[] args, AmplKeywords keywords, string path, Terminal terminal, CancellationToken cancellation)
    {
        var parsed =
            solve.Parse([.. args, "--", path], new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            throw new UsageException(error.Message);
        }

        var call = new Invocation(parsed, terminal, cancellation);
        var (report, options) = solve.Solve(call);
        var model = report.Model ?? throw new InvalidProblemException($"{path}: this is no .nl file");
        double[] values = report.Points is [var first, ..] ? [.. first.First] : [];
        var open = report.Status == SolveStatus.Optimal || model.Plain.SeeksAnyPoint ? null : report.Objective;
        string summary = ResultText.Phrases(
            ResultText.Headline(report, model.Problem),
            ResultText.Figure("objective", report.Objective?.Value),
            ResultText.Figure("bound", open?.Bound));
        string message = report.Detail is { } detail ? $"{Version}: {summary}; {detail}" : $"{Version}: {summary}";
        int objective = Math.Max(1, solve.Input.Options(call).ObjectiveNumber ?? 1) - 1;
        var duals = report.Duals.Value;
        return new SolFile(SolFile.CodeOf(report), message, HeaderOf(path))
        {
            Duals = duals.Rows,
            Values = values,
            Objective = objective,
            Suffixes =
            [
                .. SolSuffix.OfBound(report, objective),
                .. SolSuffix.OfReducedCosts(model.Source, values, duals.ReducedCosts),
                .. IisSuffix.Of(report, options, keywords.FindsConflict, cancellation),
            ],
        };
    }

    private static void Print(SolFile answer, int wanted, TextWriter output)
    {
        if ((wanted & AmplKeywords.HidesMessage) == 0)
        {
            output.WriteLine(VisibleText.Of(answer.Message));
        }

        (int Part, string Stem, IReadOnlyList<double> Values)[] lists =
            [(AmplKeywords.PrintsValues, "_svar", answer.Values), (AmplKeywords.PrintsDuals, "_scon", answer.Duals)];
        foreach (var (_, stem, values) in lists.Where(list => (wanted & list.Part) != 0))
        {
            foreach (var (index, value) in values.Index())
            {
                output.WriteLine($"{stem}[{index + 1}] {NumberText.Format(value + 0.0)}");
            }
        }
    }

    /// <summary>JuMP checks the sizes even of a failure. Null if not even the header can be read.</summary>
    private static NlHeader? HeaderOf(string path)
    {
        try
        {
            byte[] bytes = InputFile.Load(path).Bytes;
            return new NlHeader(new NlText(NlReader.Recognises(bytes, 'b') ? bytes : TextDecoder.ToUtf8(bytes).ToArray()));
        }
        catch (InvalidProblemException)
        {
            return null;
        }
    }
}
