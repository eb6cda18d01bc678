using LcpMilp.Certify;
using LcpMilp.Planning;
using LcpMilp.Quadratics;

namespace LcpMilp;

/// <summary>Checks what a method claims about the objective of an LPCC, once its point has been judged.</summary>
internal static class LpccClaims
{
    /// <summary>A gap up to this is what a search leaves when it is asked for the optimum.</summary>
    private const double ClosedGap = 2e-9;

    /// <summary>ENBLP and the back ends stop at gaps of their own, but at none wider than this.</summary>
    private const double WidestGap = 2e-6;

    /// <summary>The claim as the user is to see it. <paramref name="point"/> is null unless it passed the check.</summary>
    public static Outcome Checked(Lpcc problem, Outcome claimed, double[]? point, SolveContext context) => claimed.Status switch
    {
        SolveStatus.Unbounded when claimed.Ray is { } ray => RayChecked(problem, claimed, point, ray[..problem.VariableCount], context),
        SolveStatus.Optimal when context.RelativeGap > 0 && LeavesGap(problem.ObjectiveAt(point), claimed.Bound, ClosedGap) =>
            claimed with { Status = SolveStatus.Solved, Reason = StopReason.GapLimit },
        SolveStatus.Optimal when claimed.Bound is not null && LeavesGap(problem.ObjectiveAt(point), claimed.Bound, WidestGap) =>
            claimed with { Status = SolveStatus.Unknown, Reason = StopReason.NumericalTrouble, Detail = "the gap to the bound is open" },
        _ => claimed,
    };

    /// <summary>
    /// Finds the point and the ray for a method that says unbounded without them. Without a ray the claim does not stand.
    /// </summary>
    public static Outcome WithRay(Lpcc problem, Outcome claimed, SolveContext context)
    {
        var found = RayProblem.FindFalling(problem, claimed.Point, derived => Plan.SolveDerived(derived, context), context);
        if (found.Ray is not null)
        {
            return claimed with { Point = found.Point, Ray = found.Ray };
        }

        const string detail = "the objective seems unbounded, but no ray was found";
        return claimed with { Status = SolveStatus.Unknown, Reason = found.Reason ?? StopReason.NumericalTrouble, Detail = detail };
    }

    private static bool LeavesGap(double objective, double? bound, double gap) => !(objective - bound <= gap * Math.Max(1, Math.Abs(objective)));

    private static Outcome RayChecked(Lpcc problem, Outcome claimed, double[]? point, double[] ray, SolveContext context)
    {
        string? fault = point is null ? "its point failed the residual check" : RayChecker.Fault(problem, point, ray, context.Tolerance);
        if (fault is null)
        {
            return claimed with { Ray = ray, Bound = null };
        }

        string detail = $"the objective seems unbounded, but {fault}";
        return claimed with
        {
            Status = SolveStatus.Unknown,
            Reason = StopReason.NumericalTrouble,
            Detail = detail,
            Ray = null,
            Bound = null
        };
    }
}
