using System.CommandLine;

namespace LcpMilp.Cli;

internal sealed class SolveCommand : LcpCommand
{
    private const int MostRepeats = 1_000_000;

    private readonly MethodOptions method;
    private readonly LimitOptions limits;
    private readonly ProblemArguments input;
    private readonly Option<string> start = Valued("--start", "FILE", "Start from the answer to a nearby problem.");
    private readonly Option<bool> all = Flag("--all", "List every vertex solution, or every extreme equilibrium.");
    private readonly Option<string> proof = Valued("--proof", "FILE", "Write an exact proof of the answer, for lcp verify.");
    private readonly Option<string> repeat = Valued("--repeat", "N", "Solve N times from scratch and give the median time.");
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");
    private readonly Option<string> output = Valued("--output", "FILE", "Also write the answer to a .json or .csv file.");

    public SolveCommand()
        : base(
            "solve",
            "Solve a problem, or show that it has no solution.",
            "lcp solve models/knapsack.json",
            "lcp solve M.csv q.csv --time-limit 60 --output answer.csv",
            "lcp solve models/no-solution.json --proof proof.jsonl",
            "lcp solve models/knapsack.json --method rlt --backend highs --json")
    {
        AddAll(json, output, proof, all, start, repeat);
        method = new MethodOptions(this);
        limits = new LimitOptions(this);
        input = new ProblemArguments(this);
    }

    public override ExitCode Run(Invocation call) => Solve(call).Report.Status == SolveStatus.Unknown ? ExitCode.Unknown : ExitCode.Success;

    /// <summary>Reads, solves and prints.</summary>
    public (Report Report, SolveOptions Options) Solve(Invocation call)
    {
        string? proofPath = call.OutputPath(proof), answerPath = call.OutputPath(output);
        RequireSeparate(proofPath, [answerPath, .. input.Paths(call)]);
        RequireSeparate(answerPath, input.Paths(call));
        var answer = answerPath is null ? null : new AnswerOutput(answerPath);
        int runs = (int)(call.Integer(repeat, 1, MostRepeats) ?? 1);
        var options = limits.Read(call) with { Method = method.Read(call, ownsOutput: call.Has(json)), ProofPath = proofPath, Start = VectorOption.Read(call, start) };
        var problem = input.Read(call, out var model);
        options = model?.Adapt(options) ?? options;

        Report report;
        using (var progress = call.Terminal.IsInteractive && !method.Logs(call) ? new ProgressLine(call.Error, model) : null)
        {
            report = Repeat(runs, Solver(problem, options with { Progress = progress }, call.Has(all), call.Cancellation)).InTermsOf(model);
        }

        // Printed first, so that the answer is not lost if the file cannot be written after all.
        Print(report, problem, call);
        answer?.Write(report, call);
        return (report, options);
    }

    private static void RequireSeparate(string? written, string?[] others)
    {
        if (written is not null && Array.Exists(others, other => other is { Length: > 0 } && Path.GetFullPath(other) == Path.GetFullPath(written)))
        {
            throw new UsageException($"{written} is named twice, and would be overwritten");
        }
    }

    private static Func<Report> Solver(Problem problem, SolveOptions options, bool listsAll, CancellationToken cancellation) => problem switch
    {
        _ when !listsAll => () => Report.Of(LcpSolver.Solve(problem, options, cancellation)),
        Lcp lcp => () => Report.Of(LcpSolver.SolveAll(lcp, options, cancellation)),
        MixedLcp mixed => () => Report.Of(LcpSolver.SolveAll(mixed, options, cancellation)),
        BimatrixGame game => () => Report.Of(LcpSolver.SolveAll(game, options, cancellation)),
        _ => throw new UsageException($"--all applies to LCPs, mixed LCPs and games, and this is {problem.Kind}"),
    };

    /// <summary>The first run's answer with the median time. An interrupted run is reported as it is.</summary>
    private static Report Repeat(int runs, Func<Report> solve)
    {
        var first = solve();
        if (runs == 1 || first.Reason == StopReason.Cancelled)
        {
            return first;
        }

        long[] ticks = new long[runs];
        ticks[0] = first.Elapsed.Ticks;
        for (int run = 1; run < runs; run++)
        {
            // A warm run reuses the last one's memory. On fresh pages, a short solve would mostly time the system's page faults.
            GC.Collect();
            var next = solve();
            if (next.Reason == StopReason.Cancelled)
            {
                return next;
            }

            ticks[run] = next.Elapsed.Ticks;
        }

        Array.Sort(ticks);
        return first with { Elapsed = TimeSpan.FromTicks((ticks[(runs - 1) / 2] + ticks[runs / 2]) / 2), Runs = runs };
    }

    private void Print(Report report, Problem problem, Invocation call)
    {
        if (call.Has(json))
        {
            ResultJson.Write(report, call.Output);
        }
        else
        {
            ResultText.Write(report, problem, call.Output);
        }

        call.Output.Flush();
        if (call.Text(proof) is { } path && !report.Proven)
        {
            call.Note($"{path} was not written{(call.Has(json) && report.Detail is { } why ? $": {why}" : ", as the answer is not proven")}");
        }
    }
}
