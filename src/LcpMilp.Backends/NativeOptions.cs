using System.Globalization;
using LcpMilp.Modelling;

namespace LcpMilp.Backends;

/// <summary>
/// A solver says "infeasible" and "optimal" within the cutoff and the gap that it was given. Where those are the user's options,
/// this turns such a verdict into the limit that it really is.
/// </summary>
/// <param name="backend">The solver's name.</param>
/// <param name="settings">The user's options.</param>
internal sealed class NativeOptions(string backend, BackendSettings? settings)
{
    /// <summary>Up to this relative gap, a solver's "optimal" is within its own tolerances.</summary>
    private const double ClosedGap = 1e-7;

    public bool Any => settings?.Options.Count > 0;

    public static bool MeetsTarget(Model model, BackendRequest request, IReadOnlyList<double>? values) =>
        values is not null && model.ObjectiveAt(values) <= request.Target + BackendSupport.OptimalityGap;

    /// <summary>The value of an option in any letter case; null if it is not given, and NaN if it is no number.</summary>
    public double? Number(string name)
    {
        string? text = settings?.Options.LastOrDefault(option => option.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
        return text is null ? null : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
    }

    /// <summary>The result of a solver that one of its own options has stopped.</summary>
    public BackendResult StoppedBy(string limit) => BackendResult.Stopped(StopReason.BackendLimit, $"{backend} stopped at {limit}");

    /// <param name="result">What the solver says.</param>
    /// <param name="model">The model.</param>
    /// <param name="request">The request.</param>
    /// <param name="cutoffName">The option that makes the solver discard every point above an objective, if it has one.</param>
    public BackendResult Qualify(BackendResult result, Model model, BackendRequest request, string? cutoffName = null)
    {
        if (!Any && request.RelativeGap == 0)
        {
            return result;
        }

        if (MeetsTarget(model, request, result.Values) && result.Reason is null or StopReason.BackendLimit or StopReason.GapLimit)
        {
            return result with { Status = BackendStatus.Solved, Reason = null, Message = null };
        }

        double? objective = result.Values is null ? null : model.ObjectiveAt(result.Values);
        if (cutoffName is not null && Number(cutoffName) is { } cutoff && !(cutoff >= request.Target) && !(objective <= cutoff))
        {
            bool isVerdict = result.Status is BackendStatus.Infeasible or BackendStatus.Solved;
            var limited = isVerdict
                ? AsLimit(result, StopReason.BackendLimit, $"{backend} found no point within its option {cutoffName}")
                : result;
            return limited with { Bound = result.Bound <= cutoff ? result.Bound : null };
        }

        bool leavesGap = objective - result.Bound > ClosedGap * Math.Max(1, Math.Abs(objective ?? 0));
        return result.Status == BackendStatus.Solved && leavesGap
            ? AsLimit(result, StopReason.GapLimit, $"{backend} stopped at the gap that was allowed")
            : result;
    }

    private static BackendResult AsLimit(BackendResult result, StopReason reason, string message) =>
        result with { Status = BackendStatus.Stopped, Reason = reason, Message = message };
}
