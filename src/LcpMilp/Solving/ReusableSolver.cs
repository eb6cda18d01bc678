using System.Diagnostics.CodeAnalysis;
using LcpMilp.Certify;
using LcpMilp.Engines;

namespace LcpMilp;

/// <summary>
/// Solves a loop of nearby LCPs or mixed LCPs, such as the steps of a simulation. It keeps its workspace and starts from its last
/// solution. M, q, the bounds and the order may all change from one solve to the next. It serves one thread at a time.
/// </summary>
/// <remarks>
/// A solve allocates nothing if M is small or dense, the order is that of the last solve, and a few exchanges lead from the last
/// solution to the new one. Any other goes on as <see cref="LcpSolver"/> would, so every problem gets a checked answer.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "Disposing only returns arrays to a pool, which can do without them.")]
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public sealed class ReusableSolver
{
    private ProblemBuffers buffers = new(0);
    private WarmPivoting? pivoting;
    private SolveContext context;
    private double[] givenStart = [];
    private bool hasGivenStart;

    /// <summary>Makes a solver. The limits of the options apply to each solve, and their start to the first.</summary>
    /// <exception cref="UnsupportedSolveException">The options name a checkpoint, which belongs to one problem.</exception>
    public ReusableSolver(SolveOptions? options = null)
    {
        Use(options ?? new SolveOptions());
        StartFrom(context.Start);
    }

    /// <summary>What the last solve concluded.</summary>
    public SolveStatus Status => Last.Status;

    /// <summary>The last solution, which the next solve overwrites; empty unless the status is <see cref="SolveStatus.Solved"/>.</summary>
    public ReadOnlySpan<double> Z => Status == SolveStatus.Solved ? buffers.Z : [];

    /// <summary>q + Mz at <see cref="Z"/>, which the next solve overwrites.</summary>
    public ReadOnlySpan<double> W => Status == SolveStatus.Solved ? buffers.W : [];

    /// <inheritdoc cref="SolveResult.Proven"/>
    public bool Proven => Last.Proven;

    /// <inheritdoc cref="SolveResult.Reason"/>
    public StopReason? Reason => Last.Reason;

    /// <inheritdoc cref="SolveResult.Detail"/>
    public string? Detail => Last.Detail;

    /// <inheritdoc cref="SolveResult.Method"/>
    public string Method => Last.Method ?? Options.Method.Name;

    /// <inheritdoc cref="SolveResult.Residual"/>
    public double? Residual => Last.Residual;

    /// <summary>The pivots of the last solve.</summary>
    public long Pivots => Last.Pivots;

    /// <inheritdoc cref="SolveResult.Elapsed"/>
    public TimeSpan Elapsed => Last.Elapsed;

    internal Summary Last { get; private set; }

    internal SolveOptions Options { get; private set; }

    /// <summary>Makes the next solve start from this point, which is copied. With an empty one it starts from scratch.</summary>
    /// <exception cref="InvalidProblemException">An entry is not finite.</exception>
    public void StartFrom(ReadOnlySpan<double> z)
    {
        ProblemData.RequireFinite(z, "start");
        givenStart = givenStart.Length == z.Length ? givenStart : new double[z.Length];
        z.CopyTo(givenStart);
        hasGivenStart = !z.IsEmpty;
        buffers.HasStart = false;
    }

    /// <summary>Solves a problem with a dense M. The spans are read during the call only.</summary>
    /// <param name="m">The rows of M, one after the other.</param>
    /// <param name="q">The vector q, whose length is the order.</param>
    /// <param name="lower">The lower bounds of a mixed LCP, or empty for zeros.</param>
    /// <param name="upper">The upper bounds of a mixed LCP, or empty for none.</param>
    /// <param name="cancellation">Ends the solve with <see cref="SolveStatus.Unknown"/>.</param>
    /// <exception cref="InvalidProblemException">A length or a number is wrong.</exception>
    /// <exception cref="UnsupportedSolveException">The method or an option does not apply to the problem.</exception>
    public SolveStatus Solve(
        ReadOnlySpan<double> m,
        ReadOnlySpan<double> q,
        ReadOnlySpan<double> lower = default,
        ReadOnlySpan<double> upper = default,
        CancellationToken cancellation = default)
    {
        Begin(q, lower, upper, cancellation);
        var matrix = buffers.LoadMatrix(m, out bool hasChanged);
        if (hasChanged && pivoting?.Problem.M == matrix)
        {
            pivoting.ReloadMatrix();
        }

        return Finish(matrix);
    }

    /// <summary>Solves a problem whose M is sparse or does not change. Its factors are kept while the same object is passed.</summary>
    /// <param name="m">The matrix M.</param>
    /// <param name="q">The vector q.</param>
    /// <param name="lower">The lower bounds of a mixed LCP, or empty for zeros.</param>
    /// <param name="upper">The upper bounds of a mixed LCP, or empty for none.</param>
    /// <param name="cancellation">Ends the solve with <see cref="SolveStatus.Unknown"/>.</param>
    /// <exception cref="InvalidProblemException">A length or a number is wrong.</exception>
    /// <exception cref="UnsupportedSolveException">The method or an option does not apply to the problem.</exception>
    public SolveStatus Solve(
        ProblemMatrix m,
        ReadOnlySpan<double> q,
        ReadOnlySpan<double> lower = default,
        ReadOnlySpan<double> upper = default,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(m);
        Begin(q, lower, upper, cancellation);
        Lcp.RequireShape(m, q.Length);
        return Finish(m);
    }

    /// <summary>One line with the last status and the start of its point. The wording may change.</summary>
    public override string ToString()
    {
        string conclusion = ResultWords.Conclusion(Status, Reason);
        return Z.IsEmpty ? conclusion : $"{conclusion}: z = {ResultWords.Vector([.. Z])}";
    }

    /// <summary>Changes the options, and keeps the last solution.</summary>
    [MemberNotNull(nameof(Options), nameof(context))]
    internal void Use(SolveOptions options)
    {
        if (options.CheckpointPath is not null)
        {
            throw new UnsupportedSolveException("a checkpoint belongs to one problem, so a reusable solver takes none; leave it out");
        }

        Options = options;
        context = options.Begin(default);
        DropPivoting();
    }

    private void Begin(ReadOnlySpan<double> q, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, CancellationToken cancellation)
    {
        Last = default;
        context.Restart(Options.TimeLimit, cancellation);
        if (buffers.Order != q.Length)
        {
            buffers = new ProblemBuffers(q.Length);
            DropPivoting();
        }

        buffers.LoadVectors(q, lower, upper);
    }

    private SolveStatus Finish(ProblemMatrix m)
    {
        bool mustUseStart = TakeGivenStart();
        bool isWarm = buffers.HasStart && (mustUseStart || Options.Method.TakesStart);
        if (Options.Method.TakesStart && Options.ProofPath is null && pivoting?.Problem.M != m)
        {
            DropPivoting();
            pivoting = new WarmPivoting(buffers.View(m), context);
        }

        Last = (isWarm ? TryFromStart() : null) ?? SolveInFull(m, isWarm ? buffers.Start : null);
        if (Status == SolveStatus.Solved)
        {
            Z.CopyTo(buffers.Start);
            buffers.HasStart = true;
        }

        return Status;
    }

    private bool TakeGivenStart()
    {
        if (!hasGivenStart)
        {
            return false;
        }

        hasGivenStart = false;
        ProblemData.RequireLength(givenStart.Length, buffers.Order, "the start");
        givenStart.AsSpan().CopyTo(buffers.Start);
        buffers.HasStart = true;
        return true;
    }

    /// <summary>Null unless a few exchanges lead to a point that the check accepts at first sight, as it is or refined.</summary>
    private Summary? TryFromStart()
    {
        if (pivoting is null || !pivoting.TryPivot(buffers.Start, buffers.Z))
        {
            return null;
        }

        // If the point needs a closer look, the ordinary solve starts from it.
        buffers.Z.AsSpan().CopyTo(buffers.Start);
        double? residual = Judge(pivoting.Problem) ?? (pivoting.Refine(buffers.Z) == 0 ? Judge(pivoting.Problem) : null);
        if (residual is not null && Options.Log is { } log)
        {
            new SolveLog(log).Write($"solved by {BlockPivoting.Name} from the last solution, after {Counted.Of(context.Pivots, "pivot")}");
        }

        return residual is null
            ? null
            : new Summary(SolveStatus.Solved, BlockPivoting.Name, context.Pivots, 0, context.Elapsed) { Residual = residual };
    }

    private double? Judge(MixedLcp problem) => AnswerCheck.AtFirstSight(problem, buffers.Z, buffers.W, context.Tolerance);

    /// <summary>An ordinary solve, within what is left of the limits.</summary>
    private Summary SolveInFull(ProblemMatrix m, double[]? start)
    {
        var rest = Options with { Start = start, TimeLimit = context.Remaining, PivotLimit = Options.PivotLimit - context.Pivots };
        var result = (LcpResult)LcpSolver.Solve(buffers.Current(m), rest, context.Cancellation);
        result.Z.CopyTo(buffers.Z);
        result.W.CopyTo(buffers.W);
        var summary = Summary.Of(result);
        return summary with { Pivots = summary.Pivots + context.Pivots, Elapsed = context.Elapsed };
    }

    private void DropPivoting()
    {
        pivoting?.Dispose();
        pivoting = null;
    }
}
