namespace LcpMilp.Inspection;

/// <summary>Which methods are sure to work, from what an inspection has found.</summary>
internal static class Guarantees
{
    private const string Complete = "a complete search, which may take exponential time";

    public static IEnumerable<MethodGuarantee> For(Problem problem, ProblemInspection facts)
    {
        if (problem is Lcp lcp && WhyLemke(lcp, facts) is { } reason)
        {
            yield return new("lemke", reason);
        }

        if (facts.IsMonotone || facts.IsMonotoneWhenScaled)
        {
            yield return new("interior", "the problem is monotone, so it ends at a solution or shows that K is empty");
        }

        string[] searches = problem switch
        {
            Lcp => ["auto", "enqp", "enblp", "sos1", "scaled", "rlt"],
            Lpcc { IsExtended: true } extended => Ends(extended, facts) ? ["auto", "sos1"] : [],
            Lpcc { Objective: not null } => ["auto", "enblp", "sos1"],
            _ => ["auto", "enqp", "sos1"],
        };
        foreach (string search in searches)
        {
            yield return new(search, Complete);
        }

        if (problem is Lcp or Lpcc && facts.IsBounded == true)
        {
            yield return new("big-m", "K is bounded, so every variable has a proven bound");
        }
    }

    /// <summary>A search may go on for ever over integers without bounds, and may not decide whether a nonconvex objective has one.</summary>
    private static bool Ends(Lpcc problem, ProblemInspection facts) => facts.IsBounded == true
        || (facts.IsObjectiveConvex == true && problem.Integers.All(j => double.IsFinite(problem.Upper[j] - problem.Lower[j])));

    private static string? WhyLemke(Lcp problem, ProblemInspection facts) =>
        problem.Q.All(q => q >= 0) ? "q is nonnegative, so z = 0 is a solution"
        : facts.IsP == true ? "M is a P-matrix, so there is exactly one solution"
        : facts.IsMonotone ? "M is positive semidefinite, so it ends at a solution or shows that K is empty"
        : null;
}
