namespace LcpMilp.Cli;

/// <summary>What scripts call each kind of problem.</summary>
internal static class ProblemKinds
{
    public static string NameOf(Problem problem) => problem switch
    {
        Lcp => "lcp",
        MixedLcp => "mixed-lcp",
        FrictionLcp => "friction-lcp",
        Lpcc { Objective: null } => "glcp",
        Lpcc => "lpcc",
        _ => "game",
    };
}
