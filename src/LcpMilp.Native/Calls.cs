namespace LcpMilp.Native;

/// <summary>The calls that keep nothing from one to the next.</summary>
internal static unsafe class Calls
{
    public static CResult* Solve(Problem problem, in COptions options)
    {
        using var watcher = new Watcher(options);
        var settings = options.ToSolveOptions(watcher, StartFor(problem, options));
        return Results.Of(LcpSolver.Solve(WithFriction(problem, options), settings, watcher.Cancellation));
    }

    public static CResult* List(Problem problem, long most, in COptions options)
    {
        using var watcher = new Watcher(options);
        var settings = options.ToSolveOptions(watcher, StartFor(problem, options));
        return WithFriction(problem, options) switch
        {
            FrictionLcp friction => throw new UnsupportedSolveException($"the solutions of {friction.Kind} cannot be listed"),
            Lcp lcp => Results.Of(LcpSolver.SolveAll(lcp, settings, watcher.Cancellation), most),
            MixedLcp mixed => Results.Of(LcpSolver.SolveAll(mixed, settings, watcher.Cancellation), most),
            _ => Results.Of(LcpSolver.SolveAll((BimatrixGame)problem, settings, watcher.Cancellation), most),
        };
    }

    public static CResult* CheckProof(Lcp problem, string path, in COptions options)
    {
        using var watcher = new Watcher(options);
        var context = options.ToSolveOptions(watcher).Begin(watcher.Cancellation);
        return new ResultBlock(ProofFile.Check(problem, path, context), numbers: 0).Result;
    }

    private static Problem WithFriction(Problem problem, in COptions options) => problem switch
    {
        _ when options.FrictionIndex is null => problem,
        Lcp lcp => lcp.AsMixed().WithFriction(options.ReadFrictionIndex(lcp.Order)),
        MixedLcp mixed => mixed.WithFriction(options.ReadFrictionIndex(mixed.Order)),
        _ => throw new UnsupportedSolveException($"friction_index applies to mixed LCPs only, and this is {problem.Kind}"),
    };

    private static double[]? StartFor(Problem problem, in COptions options) => problem switch
    {
        _ when options.Start is null => null,
        Lcp lcp => Input.CopyOrNull(options.Start, lcp.Order),
        MixedLcp mixed => Input.CopyOrNull(options.Start, mixed.Order),
        Lpcc lpcc => Input.CopyOrNull(options.Start, lpcc.VariableCount),
        _ => throw new UnsupportedSolveException($"a start applies to LCPs, mixed LCPs and LPCCs only, and this is {problem.Kind}"),
    };
}
