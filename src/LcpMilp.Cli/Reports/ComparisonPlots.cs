using static LcpMilp.Cli.Experiment;

namespace LcpMilp.Cli;

/// <summary>The three plots of a comparison.</summary>
internal static class ComparisonPlots
{
    /// <summary>Sizes within this factor of each other share one point of a median line.</summary>
    private const double SameSize = 1.2;

    /// <summary>Each with the name of its file and a sentence on how to read it.</summary>
    public static IEnumerable<(string File, SvgChart Chart, string Caption)> All(Experiment experiment, bool isNarrow) =>
    [
        ("profile.svg", Profile(experiment, isNarrow),
            "The share of the problems that each method settles within a given factor of the fastest method on that problem. "
            + "Higher and further left is better."),
        ("time.svg", TimeAgainstSize(experiment, isNarrow),
            "A filled mark is a settled run and a hollow one reached the time limit. "
            + "A line joins the medians at the sizes where the method settled more than half."),
        ("settled.svg", Settled(experiment, isNarrow),
            "A problem is settled by any definite answer. Skipped, refused and overruled runs count as not settled."),
    ];

    /// <summary>Dolan and Moré's performance profile.</summary>
    private static SvgChart Profile(Experiment experiment, bool isNarrow)
    {
        double Fastest(ComparisonRun run) =>
            experiment.ByProblem[run.Problem].Where(rival => IsOwnAnswer(rival) && experiment.AreRivals(run, rival)).Min(SecondsOf);
        double[][] ratios = [.. experiment.Methods.Select(method => experiment.ByMethod[method].Where(IsOwnAnswer)
            .Select(run => SecondsOf(run) / Fastest(run)).Order().ToArray())];
        var across = Axis.Logarithmic("time over that of the fastest method", ratios.SelectMany(each => each), ratio => ratio < 1e6 ? RunText.Count((long)ratio) : $"1e{Math.Log10(ratio):0}");
        var chart = new SvgChart("Performance profile", isNarrow, experiment.Methods.Count);
        var place = chart.Frame(across, Axis.Percentage("problems settled"), experiment.Methods);
        double each = 1.0 / experiment.Instances;
        foreach (var (series, sorted) in ratios.Index())
        {
            var steps = sorted.SelectMany((ratio, k) => new[] { place(ratio, k * each), place(ratio, (k + 1) * each) });
            chart.Line(series, [place(1, 0), .. steps, place(across.Most, sorted.Length * each)]);
        }

        return chart;
    }

    private static SvgChart TimeAgainstSize(Experiment experiment, bool isNarrow)
    {
        static bool IsDrawn(ComparisonRun run) => IsOwnAnswer(run) || run.Result is { Reason: StopReason.TimeLimit, SecondOpinion: null };
        var drawn = experiment.Comparison.Runs.Where(IsDrawn).ToList();
        var chart = new SvgChart("Time against size", isNarrow, experiment.Methods.Count);
        var place = chart.Frame(
            Axis.Logarithmic("N, the number of complementary pairs", drawn.Select(SizeOf), size => RunText.Count((long)size)),
            Axis.Logarithmic("time", drawn.Select(SecondsOf), RunText.Time),
            [.. experiment.Methods.Select(method => experiment.ByMethod[method].Any(IsDrawn) ? method : $"{method} (none)")]);
        foreach (var (series, method) in experiment.Methods.Index())
        {
            foreach (var run in experiment.ByMethod[method].Where(IsDrawn))
            {
                chart.Marker(series, place(SizeOf(run), SecondsOf(run)), run.IsSettled, $"{method} on {run.Problem.Name}: {RunText.Cell(run)}");
            }

            chart.Line(series, Medians(experiment.ByMethod[method]).Select(point => place(point.Size, point.Seconds)));
        }

        return chart;
    }

    private static double SizeOf(ComparisonRun run) => Math.Max(1, run.Size ?? 1);

    /// <summary>A run that did not settle ranks as the slowest, so that a method gains nothing by failing.</summary>
    private static IEnumerable<(double Size, double Seconds)> Medians(IEnumerable<ComparisonRun> runs)
    {
        var waiting = runs.Where(run => run.Size is not null).OrderBy(SizeOf).ToList();
        while (waiting.Count > 0)
        {
            var alike = waiting.TakeWhile(run => SizeOf(run) <= SameSize * SizeOf(waiting[0])).ToList();
            waiting.RemoveRange(0, alike.Count);
            if (alike.OrderBy(run => !IsOwnAnswer(run)).ThenBy(SecondsOf).ElementAt(alike.Count / 2) is var median && IsOwnAnswer(median))
            {
                yield return (alike.Average(SizeOf), SecondsOf(median));
            }
        }
    }

    private static SvgChart Settled(Experiment experiment, bool isNarrow)
    {
        const double left = 130, bar = 18, line = 26;
        int total = experiment.ByProblem.Count * experiment.Seeds.Count;
        var chart = new SvgChart("Problems settled", isNarrow, series: 0, SvgChart.Top + (line * experiment.Methods.Count) + 8);
        double length = chart.Width - left - 100;
        foreach (var (series, method) in experiment.Methods.Index())
        {
            int settled = experiment.ByMethod[method].Count(IsOwnAnswer);
            double top = SvgChart.Top + (line * series), baseline = top + bar - 4;
            chart.Text(left - 10, baseline, method, "end");
            chart.Box(left, top, length, bar, "#f0f0f0");
            chart.Box(left, top, length * settled / Math.Max(1, total), bar, SvgChart.ColourOf(series));
            chart.Text(left + length + 10, baseline, $"{settled} of {total}", "start");
        }

        return chart;
    }
}
