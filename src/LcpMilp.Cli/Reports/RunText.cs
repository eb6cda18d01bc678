using System.Globalization;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>The words and numbers with which reports describe a run.</summary>
internal static class RunText
{
    /// <summary>Three significant digits, in a unit that suits them.</summary>
    public static string Time(double seconds)
    {
        var (value, unit) = seconds < 0.9995e-3 ? (seconds * 1e6, "µs") : seconds < 0.9995 ? (seconds * 1e3, "ms") : (seconds, "s");
        return $"{value.ToString(value >= 99.5 ? "0" : "G3", CultureInfo.InvariantCulture)} {unit}";
    }

    public static string Count(long? count) => count?.ToString("N0", CultureInfo.InvariantCulture) ?? "";

    public static string Status(ComparisonRun run) => Names.Of(run.Result?.Status ?? SolveStatus.Unknown);

    /// <summary>Why a run gave no answer, as scripts see it, or null.</summary>
    public static string? Reason(ComparisonRun run) => run.Result is { } result ? Names.Of(result.Reason) : run.State.ToString().ToLowerInvariant();

    /// <summary>The status, with the objective where there is one.</summary>
    public static string Claim(ComparisonRun run) => Claim(run.Result?.Status ?? SolveStatus.Unknown, run.Objective);

    public static string Claim(SolveStatus status, double? objective) =>
        objective is null ? Names.Of(status) : FormattableString.Invariant($"{Names.Of(status)} {objective + 0.0:G10}");

    /// <summary>The time of a settled run, or else why it has none. Empty for a run that an interruption prevented.</summary>
    public static string Cell(ComparisonRun? run) => run switch
    {
        null => "",
        { Result.SecondOpinion.Overruled: true } => "overruled",
        { Result.SecondOpinion.Status: SolveStatus.Unknown } => "unconfirmed",
        { IsSettled: true } => Time(Experiment.SecondsOf(run)),
        { Result.Reason: StopReason.IncompleteMethod } => "gave up",
        _ => Reason(run)?.Replace('-', ' ') ?? Status(run),
    };

    /// <summary>The same for the runs of all seeds: their mean time, their common fate, or how many were settled.</summary>
    public static string Cell(ComparisonRun[] runs)
    {
        int settled = runs.Count(Experiment.IsOwnAnswer);
        if (settled > 0 && settled == runs.Length)
        {
            return Time(Experiment.GeometricMean(runs.Select(Experiment.SecondsOf)));
        }

        return runs.DistinctBy(run => Cell(run)).Count() <= 1 ? Cell(runs.FirstOrDefault()) : $"{settled} of {runs.Length}";
    }

    public static string Figure(double? value, string format = "G10") =>
        (value + 0.0)?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    /// <summary>A gap that only rounding leaves is 0.</summary>
    public static string Percent(double? share) => share is { } known ? $"{Figure(Math.Round(100 * known, 4), "0.####")}%" : "";

    /// <summary>Keeps a file's name from breaking a line or steering a terminal.</summary>
    public static string Printable(string text) => VisibleText.Of(text);
}
