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
    public static string Claim(ComparisonRun run) =>
        Claim(run.Result?.Status ?? SolveStatus.Unknown, (run.Result as LpccResult)?.Objective);

    public static string Claim(SolveStatus status, double? objective) =>
        objective is null ? Names.Of(status) : FormattableString.Invariant($"{Names.Of(status)} {objective:G10}");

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

    /// <summary>Keeps a file's name from breaking a line or steering a terminal.</summary>
    public static string Printable(string text) => VisibleText.Of(text);
}
