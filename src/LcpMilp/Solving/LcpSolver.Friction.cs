using System.Diagnostics.CodeAnalysis;
using LcpMilp.Certify;
using LcpMilp.Transforms;

namespace LcpMilp;

public static partial class LcpSolver
{
    /// <summary>Solves a mixed LCP whose bounds scale with normal forces, or finds that it has no solution.</summary>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
    public static LcpResult Solve(FrictionLcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LcpResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves the restated problem, and judges its point again with the bounds that the point itself sets.</summary>
    private static LcpResult SolveWithFriction(FrictionLcp problem, SolveOptions options, CancellationToken cancellation)
    {
        var clock = new SolveContext(options.TimeLimit) { Tolerance = options.Tolerance };
        var transform = new FrictionAsLcp(problem);
        var start = options.GivenStart is { } given ? transform.Lift(given) : null;
        var result = Solve(transform.Restated, options with { Start = start, TimeLimit = clock.Remaining }, cancellation);
        var run = result.Run with { Residual = null };
        var found = result.Nearest?.Z ?? result.Z;
        if (result.Status is not (SolveStatus.Solved or SolveStatus.Unknown) || found.Length < problem.Order)
        {
            return new LcpResult(run with { Elapsed = clock.Elapsed }, [], []);
        }

        double[] z = transform.Restore(found.AsSpan(), options.Tolerance);
        var check = new AnswerCheck(problem.At(z), clock);
        if (result.Status == SolveStatus.Solved && check.AsItStands(z) is { } judged)
        {
            return new LcpResult(run with { Residual = judged.Residual, Elapsed = clock.Elapsed }, judged.Point, judged.Rows);
        }

        const string failure = "the point that was found failed the residual check";
        var outcome = result.Status == SolveStatus.Solved ? Outcome.Unknown(StopReason.NumericalTrouble, failure) : run.Outcome;
        check.Nearest.Offer(z);
        return new LcpResult(run with { Outcome = outcome, Elapsed = clock.Elapsed }, [], []) { Nearest = check.Nearest.Best };
    }
}
