namespace LcpMilp.Cli;

/// <summary>The figures by which papers rank a method.</summary>
/// <param name="Method">The entry's name.</param>
/// <param name="Runs">One for each problem that could be read and each seed.</param>
/// <param name="Settled">Of those, the ones that the method settled itself.</param>
/// <param name="ShiftedSeconds">The shifted geometric mean over all runs, in which an unsettled one counts as the time limit.</param>
/// <param name="ProcessorSeconds">The processor time of all runs together.</param>
internal sealed record MethodScore(string Method, int Runs, int Settled, double? ShiftedSeconds, double ProcessorSeconds)
{
    /// <summary>The shifted mean over that of the best method.</summary>
    public double? Factor { get; private init; }

    public static MethodScore[] Of(Experiment experiment)
    {
        MethodScore[] scores = [.. experiment.Methods.Select(method => Of(experiment, method))];
        double? best = scores.Min(score => score.ShiftedSeconds);
        return Array.ConvertAll(scores, score => score with { Factor = score.ShiftedSeconds / best });
    }

    /// <summary>The n-th root of Π (value + shift), less the shift, which keeps the quickest runs from deciding.</summary>
    public static double ShiftedMean(IEnumerable<double> values, double shift) =>
        shift == 0 ? Experiment.GeometricMean(values) : shift * double.ExpM1(values.Average(value => double.LogP1(value / shift)));

    private static MethodScore Of(Experiment experiment, string method)
    {
        var runs = experiment.ByMethod[method].Where(run => run.State != RunState.Unreadable).ToList();
        double Charged(ComparisonRun run) =>
            Experiment.IsOwnAnswer(run) ? Experiment.SecondsOf(run) : experiment.LongestLimit ?? Experiment.SecondsOf(run);
        return new MethodScore(
            method,
            runs.Count,
            runs.Count(Experiment.IsOwnAnswer),
            runs.Count == 0 ? null : ShiftedMean(runs.Select(Charged), experiment.Shift),
            runs.Sum(run => run.ProcessorTime?.TotalSeconds ?? 0));
    }
}
