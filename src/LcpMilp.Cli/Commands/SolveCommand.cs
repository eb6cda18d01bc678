using System.CommandLine;

namespace LcpMilp.Cli;

internal sealed class SolveCommand : LcpCommand
{
    private const int MostRepeats = 1_000_000;
    private const double ShortestInterval = 0.01;
    private const double LongestInterval = 1e9;

    private readonly MethodOptions method;
    private readonly LimitOptions limits;
    private readonly ProblemArguments input;
    private readonly Option<string> start = Valued("--start", "FILE", "Start from the answer to a nearby problem.");
    private readonly Option<bool> all = Flag("--all", "List every vertex solution, or every extreme equilibrium.");
    private readonly Option<string> proof = Valued("--proof", "FILE", "Write an exact proof of the answer, for lcp verify.");
    private readonly Option<string> repeat = Valued("--repeat", "N", "Solve N times from scratch and give the median time.");
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");
    private readonly Option<string> output = Valued("--output", "FILE", "Also write the answer to a .json or .csv file.");
    private readonly Option<string> checkpoint = Valued("--checkpoint", "STATE", "Keep the search in this file, and resume from it.");
    private readonly Option<string> interval = Valued("--checkpoint-every", "SECONDS", "The time between checkpoints (default 10).");
    private readonly Option<bool> mpi = Flag("--mpi", "Search together with the other processes that mpirun has started.");

    public SolveCommand()
        : base(
            "solve",
            "Solve a problem, or show that it has no solution.",
            "lcp solve models/knapsack.json",
            "lcp solve M.csv q.csv --time-limit 60 --output answer.csv",
            "lcp solve models/no-solution.json --proof proof.jsonl",
            "lcp solve models/knapsack.json --method rlt --backend highs --json")
    {
        AddAll(json, output, proof, all, start, repeat, checkpoint, interval, mpi);
        method = new MethodOptions(this);
        limits = new LimitOptions(this);
        input = new ProblemArguments(this);
    }

    public ProblemArguments Input => input;

    public override ExitCode Run(Invocation call)
    {
        using var job = call.Has(mpi) ? MpiJob.Open() : null;
        if (call.Has(mpi) && job is not { Rank: 0 })
        {
            return job is null ? ExitCode.Success : Help(call, job);
        }

        return Solve(call, job).Report.Status == SolveStatus.Unknown ? ExitCode.Unknown : ExitCode.Success;
    }

    /// <summary>Reads, solves and prints.</summary>
    public (Report Report, SolveOptions Options) Solve(Invocation call, MpiJob? job = null)
    {
        string? proofPath = call.OutputPath(proof), answerPath = call.OutputPath(output);
        RequireSeparate(proofPath, [answerPath, .. input.Paths(call)]);
        RequireSeparate(answerPath, input.Paths(call));
        var answer = answerPath is null ? null : new AnswerOutput(answerPath);
        int runs = (int)(call.Integer(repeat, 1, MostRepeats) ?? 1);
        var options = SearchOptions(call) with { Method = method.Read(call, ownsOutput: call.Has(json)), ProofPath = proofPath };
        options = WithCheckpoint(call, options, [proofPath, answerPath, .. input.Paths(call)]) with { Start = VectorOption.Read(call, start) };
        options = options with { Log = method.Logs(call) ? call.Error : null };
        if (runs > 1 && (job is not null || options.CheckpointPath is not null))
        {
            throw new UsageException("--repeat solves from scratch in one process, so it takes neither --checkpoint nor --mpi");
        }

        var problem = input.Read(call, out var model);
        if (model?.Differences is { } differences)
        {
            options.Log?.WriteLine($"The log speaks of the problem that the model became: {differences}.");
        }

        options = model?.Adapt(options) ?? options;
        options = job?.Brief(problem, options) ?? options;

        Report report;
        bool showsProgress = (call.Terminal.IsInteractive || job is not null) && !method.Logs(call);
        using (var progress = showsProgress ? new ProgressLine(call.Terminal.Screen, model) { IsLog = !call.Terminal.IsInteractive } : null)
        {
            report = Repeat(runs, Solver(problem, options with { Progress = progress }, call.Has(all), call.Cancellation)).InTermsOf(model);
            report = report.WithModelDuals(options.TimeLimit, call.Cancellation);
            job?.IsSolved = true;
        }

        // Printed first, so that the answer is not lost if the file cannot be written after all.
        Print(report, problem, call);
        answer?.Write(report, call);
        return (report, options);
    }

    public static void RequireSeparate(string? written, string?[] others)
    {
        if (written is not null && Array.Exists(others, other => other is { Length: > 0 } && Path.GetFullPath(other) == Path.GetFullPath(written)))
        {
            throw new UsageException($"{written} is named twice, and would be overwritten");
        }
    }

    private static Method OnScip() => MethodNames.Parse(Formulation.Sos1.Name, "scip", new Backends.BackendSettings());

    private static Func<Report> Solver(Problem problem, SolveOptions options, bool listsAll, CancellationToken cancellation) => problem switch
    {
        Lpcc { Quadratic: not null } when !listsAll && options.Method == Method.Auto =>
            () => Report.Of(LcpSolver.Solve(problem, options with { Method = Method.AutoThen(OnScip) }, cancellation)),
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

    /// <summary>The launcher has spread the ranks over the cores, so each takes one thread unless told otherwise.</summary>
    private SolveOptions SearchOptions(Invocation call) => limits.Read(call, call.Has(mpi) ? new SolveOptions { Threads = 1 } : null);

    private SolveOptions WithCheckpoint(Invocation call, SolveOptions options, string?[] otherFiles)
    {
        string? path = call.OutputPath(checkpoint);
        RequireSeparate(path, otherFiles);
        if (call.Number(interval, ShortestInterval, LongestInterval) is not { } seconds)
        {
            return options with { CheckpointPath = path };
        }

        return path is not null
            ? options with { CheckpointPath = path, CheckpointInterval = TimeSpan.FromSeconds(seconds) }
            : throw new UsageException("--checkpoint-every needs --checkpoint");
    }

    /// <summary>The part of a rank other than 0. It writes no file, and leaves it to rank 0 to say what is wrong with the request.</summary>
    private ExitCode Help(Invocation call, MpiJob job)
    {
        if (job.AwaitBrief(() => SearchOptions(call) with { ProofPath = call.Has(proof) ? "/dev/null" : null }) is var (problem, options))
        {
            try
            {
                Solver(problem, options, call.Has(all), call.Cancellation)();
            }
            catch (Exception error) when (error is UsageException or UnsupportedSolveException or InvalidProblemException)
            {
                return ExitCode.Success;
            }
        }

        return ExitCode.Success;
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
