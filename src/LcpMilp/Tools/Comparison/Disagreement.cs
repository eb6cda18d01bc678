namespace LcpMilp.Comparison;

/// <summary>Finds results on one problem that cannot both be right.</summary>
internal static class Disagreement
{
    /// <summary>Objectives that differ by less than this share agree.</summary>
    private const double ObjectiveTolerance = 1e-6;

    /// <summary>The first such pair, or nothing.</summary>
    public static IEnumerable<(ComparisonRun First, ComparisonRun Second)> FirstIn(IEnumerable<ComparisonRun> runs) =>
        (from first in runs
         from second in runs
         where first.Result is { } claim && second.Result is { } other && Refutes(other, claim)
         select (first, second)).Take(1);

    private static bool Refutes(SolveResult evidence, SolveResult claim)
    {
        if (evidence.Status != claim.Status && evidence.Status != SolveStatus.Unknown && claim.Status != SolveStatus.Unknown)
        {
            return true;
        }

        // A checked point of an LPCC counts even if its run stopped at a limit.
        if (evidence is not LpccResult { Objective: { } reached } || claim is not LpccResult lpcc)
        {
            return false;
        }

        double? least = lpcc.Status == SolveStatus.Optimal ? lpcc.Objective : lpcc.Bound;
        return lpcc.Status is SolveStatus.Infeasible or SolveStatus.NoSolution || least - reached > ObjectiveTolerance * Math.Max(1, Math.Abs(reached));
    }
}
