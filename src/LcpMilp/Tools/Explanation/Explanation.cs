using System.Collections.Immutable;
using LcpMilp.Explaining;

namespace LcpMilp;

/// <summary>Why a problem has no solution, or whether its solution is the only one; and the slips that its form suggests.</summary>
public sealed class Explanation
{
    internal Explanation(SolveStatus status) => Status = status;

    /// <summary>What a solve concludes.</summary>
    public SolveStatus Status { get; }

    /// <summary>The limit that cut the explanation short, or null.</summary>
    public StopReason? Reason { get; internal init; }

    /// <summary>Requirements that no point meets together. Empty unless the problem is known to have no solution.</summary>
    public ImmutableArray<ConflictMember> Conflict { get; internal init; } = [];

    /// <summary>
    /// Whether a checked point is known for the conflict without any one of its members. If false, it may have members to spare.
    /// </summary>
    public bool IsIrreducible { get; internal init; }

    /// <summary>The conflict as a GLCP of its own, or null if there is none.</summary>
    public Lpcc? Core { get; internal init; }

    /// <summary>Whether the solution, or the optimum, is the only one. Null if there is none, or that was not settled.</summary>
    public bool? IsUnique { get; internal init; }

    /// <summary>The variables that differ between two checked solutions, in ascending order.</summary>
    public ImmutableArray<int> Varying { get; internal init; } = [];

    /// <summary>Whether every variable that is not in <see cref="Varying"/> is known to be the same in all solutions.</summary>
    public bool IsVaryingComplete { get; internal init; }

    /// <summary>Likely slips, a sentence each. Their wording may change.</summary>
    public ImmutableArray<string> Hints { get; internal init; } = [];

    /// <summary>Explains an LCP, a mixed LCP, a GLCP or an LPCC. At a limit it gives what it has.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">
    /// The limits, which apply to all the work together.
    /// Without a time limit, uniqueness and the reduction of a conflict of pairs get a short search.
    /// </param>
    /// <param name="cancellation">Ends the work as a limit does.</param>
    /// <exception cref="UnsupportedSolveException">The problem is a game, or the options ask for a proof or a checkpoint.</exception>
    public static Explanation Of(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Explainer.Explain(StatedModel.Of(problem), options, cancellation);
    }

    /// <summary>One line with the status and the finding. The wording may change.</summary>
    public override string ToString() => $"{ResultWords.Conclusion(Status, Reason)}: {Finding}";

    internal string Finding => this switch
    {
        { Conflict.Length: 1 } => "this cannot hold",
        { Conflict.Length: > 0, IsIrreducible: true } =>
            $"these {Conflict.Length} cannot all hold, and without any one of them the others can",
        { Conflict.Length: > 0 } => $"these {Conflict.Length} cannot all hold; it may be reducible, given a longer time limit",
        { IsUnique: true } => $"the {Noun} is the only one",
        { IsUnique: false } =>
            $"the {Noun} is not the only one: {(IsVaryingComplete ? "" : "at least ")}{Counted.Of(Varying.Length, "variable")} can differ",
        { Status: SolveStatus.Solved or SolveStatus.Optimal } => $"whether the {Noun} is the only one is not settled",
        { Status: SolveStatus.Unbounded } => "there are solutions, but no optimum",
        _ => "whether there is a solution is not settled",
    };

    private string Noun => Status == SolveStatus.Optimal ? "optimum" : "solution";
}
