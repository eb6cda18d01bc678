using static LcpMilp.Cli.RunText;

namespace LcpMilp.Cli;

/// <summary>The tables that the terminal and the web page share.</summary>
internal static class ComparisonTables
{
    /// <summary>A row per problem and a column per method.</summary>
    public static ReportTable Times(Experiment experiment) => new(
        ["problem", "answer", "N", .. experiment.Methods],
        [.. experiment.ByProblem.Select(runs => (string[])
        [
            runs.Key.Name,
            experiment.IsContradicted(runs.Key) ? "CONTRADICTION" : Claim(experiment.BestOf(runs.Key)),
            Count(runs.First().Size),
            .. experiment.Methods.Select(method => Cell(experiment.RunsOf(runs.Key, method))),
        ])],
        WordColumns: 2);

    /// <summary>A row per method, over the problems that it settled.</summary>
    public static ReportTable Summary(Experiment experiment)
    {
        bool withPaper = experiment.Paper.Count > 0;
        string[] Row(string method)
        {
            var settled = experiment.ByMethod[method].Where(Experiment.IsOwnAnswer).ToList();
            var paper = experiment.Paper.Where(row => settled.Exists(run => run.Problem == row.Problem)).Select(row => PaperWork(method, row.Counts)).ToList();
            return
            [
                method,
                $"{settled.Count} of {experiment.ByMethod[method].Count()}",
                .. experiment.HasSecondOpinions ? [Count(experiment.Overruled(method))] : Array.Empty<string>(),
                settled.Count == 0 ? "" : Time(Experiment.GeometricMean(settled.Select(Experiment.SecondsOf))),
                settled.Count == 0 ? "" : Time(settled.Max(Experiment.SecondsOf)),
                Total(settled.Select(run => run.Result?.Pivots)),
                Total(settled.Select(run => run.Result?.Nodes)),
                .. withPaper ? [Total(paper.Select(work => work.Pivots)), Total(paper.Select(work => work.Nodes))] : Array.Empty<string>(),
            ];
        }

        return new ReportTable(
            [
                "method", "settled", .. experiment.HasSecondOpinions ? ["overruled"] : Array.Empty<string>(),
                "mean", "longest", "pivots", "nodes",
                .. withPaper ? ["2002 pivots", "2002 nodes"] : Array.Empty<string>(),
            ],
            [.. experiment.Methods.Select(Row)],
            WordColumns: 1);
    }

    /// <summary>A row per method, over all problems.</summary>
    public static ReportTable Scores(Experiment experiment) => new(
        ["method", "shifted mean", "against the best", "processor time"],
        [.. MethodScore.Of(experiment).Where(score => score.Runs > 0).Select(score =>
            new[] { score.Method, Time(score.ShiftedSeconds ?? 0), Figure(score.Factor, "0.00"), Time(score.ProcessorSeconds) })],
        WordColumns: 1);

    /// <summary>A row per problem with an objective and method. One that was overruled shows its own claim.</summary>
    public static ReportTable Objectives(Experiment experiment) => new(
        ["problem", "method", "objective", "bound", "gap"],
        [.. from runs in experiment.ByProblem
            where runs.Any(run => (run.Objective ?? run.Bound) is not null)
            from own in runs.Where(run => run.Result is not null).GroupBy(run => run.Method)
            let run = own.MaxBy(run => Experiment.IsOverruled(run) ? double.PositiveInfinity : run.Gap ?? double.MaxValue)
            select Experiment.IsOverruled(run)
                ? new[] { runs.Key.Name, own.Key, Figure(run.Stated.Of(run.Result?.SecondOpinion?.BackendObjective)), "", "overruled" }
                : [runs.Key.Name, own.Key, Figure(run.Objective), Figure(run.Bound), Percent(run.Gap)]],
        WordColumns: 2)
    { KeyColumns = 2 };

    /// <summary>A row per run in which auto was asked to confirm a back end. Further seeds are listed only where the outcome differs.</summary>
    public static ReportTable SecondOpinions(Experiment experiment) => new(
        ["problem", "method", "back end said", "auto said", "back end took", "auto took"],
        [.. from run in experiment.Comparison.Runs.DistinctBy(run => (run.Problem, run.Method, run.Result?.SecondOpinion?.Overruled))
            let opinion = run.Result?.SecondOpinion
            where opinion is not null
            select new[]
            {
                run.Problem.Name,
                run.Method,
                Claim(opinion.BackendStatus, run.Stated.Of(opinion.BackendObjective)),
                opinion.Overruled ? Claim(run) : run.IsSettled ? "the same" : "unknown",
                Time(opinion.BackendElapsed.TotalSeconds),
                Time(opinion.Elapsed.TotalSeconds),
            }],
        WordColumns: 4)
    { KeyColumns = 2 };

    /// <summary>A row per run.</summary>
    public static ReportTable Runs(Experiment experiment) => new(
        ["problem", "method", "status", "answered by", "N", "seed", "time", "processor", "bound", "gap", "pivots", "nodes", "GLCPs",
            "residual", "remark"],
        [.. experiment.ByProblem.SelectMany(runs => runs.Select((run, place) => (string[])
        [
            place == 0 ? run.Problem.Name : "",
            run.Method,
            Reason(run) is { } reason ? $"{Claim(run)} ({reason})" : Claim(run),
            run is { IsSettled: true, Result: { } result } ? string.Join(':', new[] { result.Method, result.Backend }.OfType<string>()) : "",
            Count(run.Size),
            $"{run.Seed}",
            run.Result is null ? "" : Time(Experiment.SecondsOf(run)),
            run.ProcessorTime is { } used ? Time(used.TotalSeconds) : "",
            Figure(run.Bound),
            Percent(run.Gap),
            Count(run.Result?.Pivots),
            Count(run.Result?.Nodes),
            Count(run.Result?.Glcps),
            FormattableString.Invariant($"{run.Result?.Residual:g2}"),
            run.Detail ?? "",
        ]))],
        WordColumns: 4)
    { EndsInRemark = true };

    /// <summary>The layout of the paper's Table 1, with its counts in brackets after ours.</summary>
    public static ReportTable PaperLayout(Experiment experiment)
    {
        string? milp = experiment.Methods.FirstOrDefault(method => method.StartsWith("rlt", StringComparison.Ordinal));
        string[] Row(PaperRow row, int place)
        {
            ComparisonRun? enqp = experiment.RunOf(row.Problem, "enqp"), enblp = experiment.RunOf(row.Problem, "enblp");
            var rlt = milp is null ? null : experiment.RunOf(row.Problem, milp);
            return
            [
                place > 0 && experiment.Paper[place - 1].Series == row.Series ? "" : row.Series.ToUpperInvariant(),
                Count(row.Size),
                .. Beside(enqp?.Result?.Pivots, row.Counts.EnqpPivots), Cell(enqp), .. Beside(enqp?.Result?.Nodes, row.Counts.EnqpNodes),
                .. Beside(enblp?.Result?.Glcps, row.Counts.Glcps), .. Beside(enblp?.Result?.Pivots, row.Counts.EnblpPivots), Cell(enblp),
                .. Beside(enblp?.Result?.Nodes, row.Counts.EnblpNodes),
                Count(rlt?.Result?.Pivots), Cell(rlt),
            ];
        }

        string[] headings = ["problems", "N", "NI", "paper", "T", "ND", "paper", "NGLCP", "paper", "NI", "paper", "T", "ND", "paper", "NI", "T"];
        return new ReportTable(headings, [.. experiment.Paper.Select(Row)], WordColumns: 1)
        {
            Groups = [("", 2), ("ENQP", 5), ("ENBLP", 7), ($"ENMILP ({milp ?? "not run"})", 2)],
        };
    }

    private static string[] Beside(long? ours, int theirs) => [Count(ours), $"({Count(theirs)})"];

    private static (long? Pivots, long? Nodes) PaperWork(string method, PaperCounts counts) => method switch
    {
        "enqp" => (counts.EnqpPivots, counts.EnqpNodes),
        "enblp" => (counts.EnblpPivots, counts.EnblpNodes),
        _ => (null, null),
    };

    /// <summary>Empty unless every run has the count.</summary>
    private static string Total(IEnumerable<long?> counts) => Count(counts.DefaultIfEmpty().Aggregate((sum, count) => sum + count));
}
