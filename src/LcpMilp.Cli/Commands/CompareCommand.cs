using System.CommandLine;
using System.Globalization;

namespace LcpMilp.Cli;

internal sealed class CompareCommand : LcpCommand
{
    private const string DefaultMethods = "auto,enqp,enblp,lemke,interior";
    private const int MostRepeats = 1_000_000;
    private const int MostSeeds = 1000;

    private readonly Argument<string[]> inputs = new("FILE_OR_FOLDER")
    {
        Description = "Problem files or folders of them, or M and q as two files.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<bool> paper = Flag("--paper", "Use the 48 knapsack problems of the 2002 paper's Table 1.");
    private readonly Option<string> largest = Valued("--max-size", "N", "With --paper, only the problems up to this order.");
    private readonly Option<bool> noSkip = Flag("--no-skip", "With --paper, run the larger sizes even after a method has timed out.");
    private readonly Option<string> methods =
        Valued("--methods", "A,B:BACKEND,...", "The methods (default " + DefaultMethods + "; with --paper, " + PaperExperiment.Methods
            + "). Each may have its own options, as in big-m:highs[big-m=100 time-limit=5].");
    private readonly Option<string> seeds =
        Valued("--seeds", "N|A,B,...", "Run everything with N seeds from --seed on, or with those of a list.");
    private readonly Option<string> shift = Valued("--shift", "SECONDS", "The shift of the shifted geometric mean (default 1).");
    private readonly Option<string> latex = Valued("--latex", "FILE.tex", "Write the times, gaps and means as a LaTeX table.");
    private readonly Option<string> repeat = Valued("--repeat", "N", "Time every run N times after a warm-up (default 5, for runs under 0.1 s only).");
    private readonly Option<string> csv = Valued("--csv", "FILE", "Write every run as CSV.");
    private readonly Option<string> report = Valued("--report", "FILE.html", "Write a self-contained web page with plots and tables.");
    private readonly Option<string> plots = Valued("--plots", "FOLDER", "Write the report's plots as profile.svg, time.svg and settled.svg.");
    private readonly Option<bool> asJson = Flag("--json", "Print one JSON object in place of the tables.");
    private readonly LimitOptions limits;
    private readonly ReadingOptions reading;

    public CompareCommand()
        : base(
            "compare",
            "Time methods against each other, by default on one thread for 10 s a solve (5 s with --paper).",
            "lcp compare models --methods auto,enqp,sos1:scip --csv runs.csv",
            "lcp compare --paper --max-size 52 --time-limit 1 --report paper.html")
    {
        Add(inputs);
        AddAll(paper, largest, noSkip, methods);
        limits = new LimitOptions(this);
        AddAll(seeds, repeat, shift, csv, latex, report, plots, asJson);
        reading = new ReadingOptions(this);
    }

    public override ExitCode Run(Invocation call)
    {
        var options = ReadOptions(call);
        var rows = ReadPaperRows(call, options.Solve.Seed);
        string list = call.Text(methods) ?? (call.Has(paper) ? PaperExperiment.Methods : DefaultMethods);
        var entries = ComparisonEntries.Parse(list, options.Solve, call);
        options = options with { EntryOptions = entries.ToDictionary(entry => entry.Name, entry => entry.Options) };
        double shiftSeconds = call.Number(shift, 0, 1e6) ?? Experiment.DefaultShift;
        string?[] outputs = [call.OutputPath(csv), call.OutputPath(latex), call.OutputPath(report)];
        var problems = call.Has(paper)
            ? [.. rows.Select(row => row.Problem)]
            : ComparisonInputs.Find(call.Arguments.GetValue(inputs) ?? [], outputs, call.Terminal, reading.Read(call));
        PreparePlotFolder(call.Text(plots));

        MethodComparison comparison;
        string[] names = Array.ConvertAll(entries, entry => entry.Name);
        using (var progress = new ComparisonProgress(call.Terminal, problems, [.. (options.Seeds ?? [0]).SelectMany(_ => names)]))
        {
            var entered = entries.Select(entry => (entry.Name, entry.Options.Method));
            comparison = MethodComparison.Run(problems, entered, options with { Progress = progress }, call.Cancellation);
        }

        var experiment = new Experiment(comparison, names, options, rows) { Shift = shiftSeconds, Command = call.CommandLine };
        try
        {
            Print(call, experiment);
        }
        finally
        {
            // A reader that closes the pipe early must not cost the files.
            WriteFiles(call, experiment);
        }

        return Verdict(comparison);
    }

    internal static ExitCode Verdict(MethodComparison comparison) =>
        !comparison.Contradictions.IsEmpty ? ExitCode.Failed
        : !comparison.IsComplete ? ExitCode.Unknown
        : comparison.Runs.Any(run => run.State == RunState.Unreadable) ? ExitCode.BadInput
        : ExitCode.Success;

    private static void PreparePlotFolder(string? folder)
    {
        if (folder is null)
        {
            return;
        }

        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new UsageException($"--plots needs a folder, not '{folder}'");
        }

        AtomicFile.RequireWritable(Path.Combine(Directory.CreateDirectory(folder).FullName, "time.svg"));
    }

    private int[]? ReadSeeds(Invocation call, int first)
    {
        if (call.Text(seeds) is not { } text || !text.Contains(',', StringComparison.Ordinal))
        {
            return call.Integer(seeds, 1, Math.Min(MostSeeds, int.MaxValue - (long)first + 1)) is { } count
                ? [.. Enumerable.Range(first, (int)count)]
                : null;
        }

        int[] listed = Array.ConvertAll(
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            word => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int seed) ? seed : -1);
        return listed.Length > 0 && listed.Min() >= 0 && listed.Distinct().Count() == listed.Length
            ? listed
            : throw new UsageException($"--seeds must be a count, or a list of different seeds such as 1,2,3, not '{text}'");
    }

    private ComparisonOptions ReadOptions(Invocation call)
    {
        var options = new ComparisonOptions();
        var defaults = call.Has(paper) ? options.Solve with { TimeLimit = TimeSpan.FromSeconds(PaperExperiment.Seconds), Seed = 1 } : options.Solve;
        options = options with { Solve = limits.Read(call, defaults) };
        options = options with { Seeds = ReadSeeds(call, options.Solve.Seed) };
        return call.Integer(repeat, 1, MostRepeats) is { } count ? options with { Repeats = (int)count, RepeatBelow = TimeSpan.MaxValue } : options;
    }

    private PaperRow[] ReadPaperRows(Invocation call, int seed)
    {
        if (call.Has(paper) == call.Arguments.GetValue(inputs) is [_, ..])
        {
            throw new UsageException("give either problem files and folders, or --paper");
        }

        if (!call.Has(paper))
        {
            return call.Has(largest) || call.Has(noSkip) ? throw new UsageException("--max-size and --no-skip go with --paper") : [];
        }

        PaperRow[] rows = [.. PaperExperiment.Rows(seed, skipAfterTimeout: !call.Has(noSkip))];
        long most = call.Integer(largest, rows.Min(row => row.Size)) ?? long.MaxValue;
        return Array.FindAll(rows, row => row.Size <= most);
    }

    private void Print(Invocation call, Experiment experiment)
    {
        if (call.Has(asJson))
        {
            JsonOutput.WriteObject(call.Output, json => ComparisonData.WriteJson(json, experiment));
        }
        else
        {
            call.Output.WriteWrapped(string.Join(' ', Findings.Of(experiment)));
            ReportTable[] tables =
            [
                ComparisonTables.Summary(experiment), ComparisonTables.Scores(experiment), ComparisonTables.Times(experiment),
                ComparisonTables.Objectives(experiment), ComparisonTables.SecondOpinions(experiment),
            ];
            foreach (var table in tables.Where(table => table.Rows.Count > 0))
            {
                call.Output.WriteLine();
                table.WriteText(call.Output);
            }

            call.Output.WriteLine();
            foreach (string note in experiment.Notes())
            {
                call.Output.WriteWrapped(note);
            }

            call.Output.WriteWrapped($"{string.Join("; ", Platform.Describe(experiment).Skip(1).Select(row => $"{row[0]} {row[1]}"))}.");
        }

        call.Output.Flush();
        foreach (string warning in experiment.Warnings())
        {
            call.Error.WriteLine($"lcp: {RunText.Printable(warning)}");
        }
    }

    private void WriteFiles(Invocation call, Experiment experiment)
    {
        Invocation.WriteText(call.Text(csv), writer => ComparisonData.WriteCsv(writer, experiment));
        Invocation.WriteText(call.Text(report), writer => HtmlReport.Write(writer, experiment, Platform.Describe(experiment)));
        Invocation.WriteText(call.Text(latex), writer => LatexReport.Write(writer, experiment, Platform.Describe(experiment)));
        if (call.Text(plots) is { } folder)
        {
            foreach (var (file, chart, _) in ComparisonPlots.All(experiment, isNarrow: false))
            {
                Invocation.WriteText(Path.Combine(folder, file), writer => writer.WriteLine(chart));
            }
        }
    }
}
