using System.Diagnostics.CodeAnalysis;
using LcpMilp.Engines;

namespace LcpMilp;

/// <summary>
/// Solves a loop of nearby LCPs or mixed LCPs, such as the steps of a simulation. It keeps its workspace and starts from its last
/// solution. M, q, the bounds and the order may all change from one solve to the next. It serves one thread at a time.
/// </summary>
/// <remarks>
/// A solve allocates nothing if the order is that of the last solve, and M is banded, or is small or dense and a few exchanges lead from
/// the last solution to the new one. Any other goes on from its start as <see cref="LcpSolver"/> would, so every answer is checked.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "Disposing only returns arrays to a pool, which can do without them.")]
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public sealed class ReusableSolver
{
    /// <summary>On a larger contact problem, block pivoting takes longer to fail than the method for contacts takes to succeed.</summary>
    private const int MostForPivotingOnContacts = 48;

    /// <summary>On a smaller one it is tried this many times in a row, and then once in a while.</summary>
    private const int FirstTries = 4, StepsBetweenTries = 256;

    private ProblemBuffers buffers = new(0);
    private WarmStep? warm;
    private Summary previous;

    /// <summary>The contact problems in a row that block pivoting has not settled.</summary>
    private int contactSteps;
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

    /// <inheritdoc cref="LcpResult.Nearest"/>
    public NearestPoint? Nearest => Last.Nearest;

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
        CancellationToken cancellation = default) => Step(m, q, new() { Lower = lower, Upper = upper, Cancellation = cancellation });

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
        CancellationToken cancellation = default) => Step(m, q, new() { Lower = lower, Upper = upper, Cancellation = cancellation });

    /// <summary>Solves a problem with a dense M, given by rows, with a start, a time limit or friction of its own.</summary>
    /// <exception cref="InvalidProblemException">A length or a number is wrong.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time limit is negative.</exception>
    /// <exception cref="UnsupportedSolveException">The method or an option does not apply to the problem.</exception>
    public SolveStatus Step(ReadOnlySpan<double> m, ReadOnlySpan<double> q, in StepOptions step)
    {
        Begin(q, step);
        var matrix = buffers.LoadMatrix(m, out bool hasChanged);
        return Finish(matrix, hasChanged, step);
    }

    /// <summary>The same for an M that is sparse or does not change. Its factors are kept while the same object is passed.</summary>
    /// <exception cref="InvalidProblemException">A length or a number is wrong.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time limit is negative.</exception>
    /// <exception cref="UnsupportedSolveException">The method or an option does not apply to the problem.</exception>
    public SolveStatus Step(ProblemMatrix m, ReadOnlySpan<double> q, in StepOptions step)
    {
        ArgumentNullException.ThrowIfNull(m);
        Begin(q, step);
        Lcp.RequireShape(m, q.Length);
        return Finish(m, hasChanged: false, step);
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
        DropWorkspace();
    }

    private void Begin(ReadOnlySpan<double> q, in StepOptions step)
    {
        (previous, Last) = (Last, default);
        var limit = step.TimeLimit == Timeout.InfiniteTimeSpan ? null : step.TimeLimit ?? Options.TimeLimit;
        ArgumentOutOfRangeException.ThrowIfLessThan(limit ?? default, TimeSpan.Zero, nameof(step.TimeLimit));
        context.Restart(limit, step.Cancellation);
        if (buffers.Order != q.Length)
        {
            buffers = new ProblemBuffers(q.Length, buffers);
            DropWorkspace();
        }

        buffers.LoadVectors(q, step.Lower, step.Upper, movesStart: step.FrictionIndex.IsEmpty);
    }

    private SolveStatus Finish(ProblemMatrix m, bool hasChanged, in StepOptions step)
    {
        contactSteps = previous.Method == ProximalNewton.Name ? contactSteps + 1 : 0;
        bool isForContacts = contactSteps > 0
            && (buffers.Order > MostForPivotingOnContacts || (contactSteps > FirstTries && contactSteps % StepsBetweenTries != 0));
        bool maySkipPlan = Options.Method.TakesStart && Options.ProofPath is null && step.FrictionIndex.IsEmpty;
        bool usesWorkspace = maySkipPlan && !isForContacts;
        if (!usesWorkspace || warm?.Problem.M != m)
        {
            DropWorkspace();
            warm = usesWorkspace ? new WarmStep(buffers, m, context) : null;
        }
        else if (hasChanged)
        {
            warm.ReloadMatrix();
        }

        bool mayUseStart = TakeGivenStart(step.Start) || Options.Method.TakesStart;
        Last = (maySkipPlan ? TryWarm(m) : null)
            ?? SolveInFull(buffers.Current(m, step.FrictionIndex), mayUseStart && buffers.HasStart ? buffers.Start : null);

        // A step that was cut short leaves its work to the next.
        var reached = Reason == StopReason.TimeLimit && Nearest is { } nearest ? nearest.Z.AsSpan() : Z;
        reached.CopyTo(buffers.Start);
        buffers.HasStart |= !reached.IsEmpty;
        return Status;
    }

    private bool TakeGivenStart(ReadOnlySpan<double> own)
    {
        var start = own.IsEmpty && hasGivenStart ? givenStart : own;
        hasGivenStart = false;
        if (start.IsEmpty)
        {
            return false;
        }

        ProblemData.RequireLength(start.Length, buffers.Order, "the start");
        ProblemData.RequireFinite(start, "start");
        start.CopyTo(buffers.Start);
        return buffers.HasStart = true;
    }

    private Summary? TryWarm(ProblemMatrix m)
    {
        var summary = warm?.Try(hadPivots: previous.Pivots > 0);
        summary ??= contactSteps > 0 ? WarmStep.TryContacts(buffers, m, context) : null;
        if (summary is { } solved && Options.Log is { } log)
        {
            new SolveLog(log).Write($"solved by {solved.Method} from the last solution, after {Counted.Of(solved.Pivots, "pivot")}");
        }

        return summary;
    }

    /// <summary>An ordinary solve, within what is left of the limits.</summary>
    private Summary SolveInFull(Problem problem, double[]? start)
    {
        var rest = Options with { Start = start, TimeLimit = context.Remaining, PivotLimit = Options.PivotLimit - context.Pivots };
        var result = (LcpResult)LcpSolver.Solve(problem, rest, context.Cancellation);
        result.Z.CopyTo(buffers.Z);
        result.W.CopyTo(buffers.W);
        var summary = Summary.Of(result);
        return summary with { Pivots = summary.Pivots + context.Pivots, Elapsed = context.Elapsed };
    }

    private void DropWorkspace()
    {
        warm?.Dispose();
        warm = null;
    }
}
