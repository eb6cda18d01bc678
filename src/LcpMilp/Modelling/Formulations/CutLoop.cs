using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>
/// Solves a model and repairs its answer. A point of the model only chooses a side of each pair; an LP on the original data, with
/// those sides holding, gives the candidate. Where the LP has no point, the sides in its Farkas ray are cut off and the model is
/// solved again. With an objective the LP's optimum is the best of its sides, which are cut off until the bound meets the incumbent.
/// </summary>
internal sealed class CutLoop(PairedSystem system, ScaledSystem scaled, BackendCalls calls, Bridge[] bridges, IPointCheck check, SolveContext context)
{
    /// <summary>The relative gap at which an incumbent counts as optimal.</summary>
    private const double GapTolerance = 1e-7;

    /// <summary>The time allowed, after a limit, to turn the solver's last point into one that passes the check.</summary>
    private static readonly TimeSpan LastRepair = TimeSpan.FromSeconds(0.5);

    private LinearProgram? program;
    private double[]? incumbent;
    private double incumbentCost = double.PositiveInfinity;
    private double bound = double.NegativeInfinity;

    /// <summary>Whether sides were cut off that the LP had not refuted, so that "none" may be wrong.</summary>
    public bool CutUnrefutedSides { get; private set; }

    /// <summary>The LP over K, with the objective if there is one.</summary>
    public LpStatus Relax()
    {
        var answer = Repair([]);
        bound = answer.Status == LpStatus.Optimal && system.Cost is not null ? Math.Max(bound, answer.Objective) : bound;
        return answer.Status;
    }

    /// <summary><see cref="SolveStatus.NoSolution"/> stands for the solver's word that the model has no point of use.</summary>
    /// <param name="encoded">The model.</param>
    /// <param name="isProbe">Whether the model only proposes sides and has no say on bounds. "Optimal" then means no more than that there is a point.</param>
    public Outcome Run(EncodedModel encoded, bool isProbe = false)
    {
        var seen = new HashSet<string>();
        while (true)
        {
            var bridged = BridgedModel.Through(bridges, encoded.Model);
            var result = bridged.Restore(calls.Solve(bridged.Model, encoded.Goal?.Target));
            bound = isProbe || system.Cost is null ? bound : Math.Max(bound, BoundOf(result, encoded.Model));
            if (result.Values is not { } values || IsMiss(result, encoded))
            {
                return Conclude(result);
            }

            var sides = encoded.Sides(values);
            var answer = Repair(sides);
            bool isAccepted = Offer(answer.Values);
            if (!isAccepted)
            {
                OfferAsItIs(scaled.Unscale(encoded.Columns(values, system.Columns)));
            }

            if (isAccepted && answer.Status == LpStatus.Unbounded)
            {
                return new Outcome(SolveStatus.Unbounded) { Point = answer.Values };
            }

            if (IsDone || (isProbe && isAccepted) || result.Status != BackendStatus.Solved)
            {
                return IsDone ? Finished() : Conclude(result);
            }

            int[] pairs = PairsToTurn(sides, answer);
            bool canCut = encoded.FirstSwitch is not null || calls.Backend.Features.HasFlag(ModelFeatures.Sos1) || bridges.Length > 0;
            if (answer.Status == LpStatus.Stopped || !canCut || !seen.Add(string.Join(',', pairs.Select(k => sides[k].Code))))
            {
                return Unknown(context.Stop ?? StopReason.NumericalTrouble, context.Stop is null ? "the back end's point could not be repaired or cut off" : null);
            }

            CutUnrefutedSides |= !isAccepted && answer.Status != LpStatus.Infeasible;
            if (pairs.Length == 0)
            {
                return Finished();
            }

            encoded = encoded.Excluding(sides, pairs);
        }
    }

    /// <summary>An unsettled outcome that keeps the best point and bound.</summary>
    public Outcome Unknown(StopReason reason, string? detail = null) => Outcome.Unknown(reason, detail) with { Point = incumbent, Bound = bound };

    /// <summary>Whether a point is better than the incumbent by more than rounding.</summary>
    public bool IsBeatenBy(double[] point) => !IsClose(CostOf(point));

    private bool IsDone => incumbent is not null && (system.Cost is null || IsClose(bound));

    /// <summary>A solver that ends on a bad point while its bound allows a good one contradicts itself, which is not to say "none".</summary>
    private static bool IsMiss(BackendResult result, EncodedModel encoded) =>
        result.Status == BackendStatus.Infeasible
        || (encoded.Goal is { Miss: var miss } && encoded.Model.ObjectiveAt(result.Values!) >= miss && (result.Status != BackendStatus.Solved || !(result.Bound < miss)));

    /// <summary>One pair for each side that the LP's ray needs; all pairs if there is no ray.</summary>
    private static int[] PairsToTurn(Side[] sides, LpAnswer answer)
    {
        HashSet<Side> wanted = [.. answer.Status == LpStatus.Infeasible ? answer.Conflict : sides];
        return [.. Enumerable.Range(0, sides.Length).Where(k => wanted.Remove(sides[k]))];
    }

    private bool IsClose(double cost) => incumbentCost - cost <= GapTolerance * Math.Max(scaled.CostUnit, Math.Abs(incumbentCost));

    private double BoundOf(BackendResult result, Model model) => scaled.CostUnit * result.Status switch
    {
        BackendStatus.Solved => result.Bound ?? model.ObjectiveAt(result.Values!),
        BackendStatus.Stopped => result.Bound ?? double.NegativeInfinity,
        _ => double.NegativeInfinity,
    };

    private Outcome Conclude(BackendResult result) => result.Status switch
    {
        BackendStatus.Stopped => Unknown(result.Reason!.Value, result.Message),
        BackendStatus.Unbounded => Unknown(StopReason.NumericalTrouble, $"{calls.Backend.Name} called the model unbounded, which could not be confirmed"),
        _ => Finished(),
    };

    /// <summary>The outcome once nothing better than the incumbent is left.</summary>
    private Outcome Finished() =>
        incumbent is null ? Outcome.NoSolution
        : system.Cost is null ? Outcome.Solved(incumbent)
        : new Outcome(SolveStatus.Optimal) { Point = incumbent, Bound = incumbentCost };

    private LpAnswer Repair(Side[] sides) => sides.Length > 0 && context.ShouldStop()
        ? new LinearProgram(system, new SolveContext(LastRepair)).Solve(sides, system.Cost)
        : (program ??= new LinearProgram(system, context)).Solve(sides, system.Cost);

    /// <summary>The solver's own point may pass the check where the LP was stopped, or where only the tolerance makes it a solution.</summary>
    private void OfferAsItIs(double[] point) => Offer([.. point.Select((value, j) => Math.Min(Math.Max(value, system.Lower[j]), system.Upper[j]))]);

    private bool Offer(double[] point)
    {
        if (point.Length < system.Columns || check.Confirmed(point) is not { } confirmed)
        {
            return false;
        }

        point = [.. confirmed, .. point.AsSpan(confirmed.Length)];
        if (CostOf(point) < incumbentCost)
        {
            (incumbent, incumbentCost) = (point, CostOf(point));
        }

        return true;
    }

    private double CostOf(double[] point) => system.Cost?.Select((cost, j) => cost * point[j]).Sum() ?? 0;
}
