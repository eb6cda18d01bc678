namespace LcpMilp;

/// <summary>One method on one problem, with one seed.</summary>
public sealed class ComparisonRun
{
    internal ComparisonRun(ComparisonProblem problem, int? size, string method, RunState state, SolveResult? result, string? detail) =>
        (Problem, Size, Method, State, Result, Detail) = (problem, size, method, state, result, detail);

    /// <summary>The problem.</summary>
    public ComparisonProblem Problem { get; }

    /// <summary>The problem's number of complementary pairs, or null if it could not be loaded.</summary>
    public int? Size { get; }

    /// <summary>The name under which the method was entered.</summary>
    public string Method { get; }

    /// <summary>Whether the method ran, and if not, why.</summary>
    public RunState State { get; }

    /// <summary>The result of the solve that took the median time; null unless the state is <see cref="RunState.Finished"/>.</summary>
    public SolveResult? Result { get; }

    /// <summary>A sentence on why there is no result, or the result's own detail, or null.</summary>
    public string? Detail { get; }

    /// <summary>The seed of the solve.</summary>
    public int Seed { get; internal init; }

    /// <summary>The processor time of the whole process during that solve, or null without a result.</summary>
    public TimeSpan? ProcessorTime { get; internal init; }

    /// <summary>An LPCC's best objective, with the sense and constant of the model file or builder that it came from; or null.</summary>
    public double? Objective => Stated.Of((Result as LpccResult)?.Objective);

    /// <summary>The bound on the optimum in the same terms, so an upper one for a maximum; or null.</summary>
    public double? Bound => Stated.Of((Result as LpccResult)?.Bound);

    /// <summary>|objective − bound| / max(1, |objective|) in the same terms, or null while either is missing.</summary>
    public double? Gap => Objective is { } value && Bound is { } bound ? Math.Abs(value - bound) / Math.Max(1, Math.Abs(value)) : null;

    internal StatedObjective Stated { get; init; } = StatedObjective.Same;

    /// <summary>Whether the method reached a definite answer.</summary>
    public bool IsSettled => Result is { Status: not SolveStatus.Unknown };

    internal static int SizeOf(Problem problem) => problem switch
    {
        Lcp lcp => lcp.Order,
        MixedLcp mixed => mixed.Order,
        FrictionLcp friction => friction.Order,
        BimatrixGame game => game.A.RowCount + game.A.ColumnCount,
        _ => ((Lpcc)problem).Pairs.Length,
    };
}
