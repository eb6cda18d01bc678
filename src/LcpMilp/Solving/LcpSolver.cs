namespace LcpMilp;

/// <summary>The one entry point: validates, runs a method, and checks its answer. Any number of solves may run at once.</summary>
/// <remarks>
/// A limit or a cancellation gives <see cref="SolveStatus.Unknown"/> with the counts so far, not an exception.
/// A method or option that does not apply to the problem throws <see cref="UnsupportedSolveException"/>.
/// </remarks>
public static partial class LcpSolver
{
    private static readonly SolveOptions Defaults = new();

    /// <summary>Solves an LCP, or finds that it has no solution.</summary>
    public static LcpResult Solve(Lcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LcpResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves a mixed LCP, or finds that it has no solution.</summary>
    public static LcpResult Solve(MixedLcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LcpResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves an LPCC to global optimality, or finds a point of a GLCP.</summary>
    public static LpccResult Solve(Lpcc problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LpccResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Finds one Nash equilibrium of a game.</summary>
    public static GameResult Solve(BimatrixGame problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (GameResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves a problem of any kind. The result is of the type that the overload for that kind returns.</summary>
    public static SolveResult Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= Defaults;
        throw new NotImplementedException();
    }
}
