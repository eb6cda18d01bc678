namespace LcpMilp;

/// <summary>One method on one problem.</summary>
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

    /// <summary>Whether the method reached a definite answer.</summary>
    public bool IsSettled => Result is { Status: not SolveStatus.Unknown };
}
