using System.Collections.Immutable;
using LcpMilp.Formats;
using LcpMilp.Formats.Import;

namespace LcpMilp.Cli;

/// <summary>One solution: z and w, a game's x and y with its payoffs, or an LPCC's x alone.</summary>
internal sealed record ReportedPoint(ImmutableArray<double> First, ImmutableArray<double> Second, ImmutableArray<double> Payoffs)
{
    public static ReportedPoint Of(Equilibrium equilibrium) => new(equilibrium.X, equilibrium.Y, [equilibrium.RowPayoff, equilibrium.ColumnPayoff]);
}

/// <summary>The best objective and the bound on the optimum, where they are known.</summary>
internal sealed record ReportedObjective(double? Value, double? Bound)
{
    public double? Gap => Value is { } value && Bound is { } bound ? Math.Abs(value - bound) / Math.Max(1, Math.Abs(value)) : null;
}

/// <summary>What is known about a list of all solutions.</summary>
internal sealed record Listing(bool IsComplete, bool? IsFinite);

/// <summary>A result or a list of all solutions, in the one shape that is printed as text, JSON or CSV.</summary>
internal sealed record Report(SolveStatus Status, bool Proven, string Method, TimeSpan Elapsed)
{
    public IReadOnlyList<ReportedPoint> Points { get; init; } = [];

    public bool IsGame { get; init; }

    /// <summary>The best point that an unsettled LCP's solve met, or null.</summary>
    public NearestPoint? Nearest { get; init; }

    /// <summary>Null for other kinds of problem.</summary>
    public LpccResult? Lpcc { get; init; }

    /// <summary>Null unless the problem is an LPCC or came from a model.</summary>
    public ReportedObjective? Objective { get; init; }

    /// <summary>The model in whose variables the points are, or null.</summary>
    public ImportedModel? Model { get; init; }

    /// <summary>How <see cref="Objective"/> follows from the problem's own.</summary>
    public StatedObjective Stated { get; init; } = StatedObjective.Same;

    /// <summary>The names of the entries of a point; empty if they have none.</summary>
    public ImmutableArray<string> VariableNames => Model?.VariableNames ?? [];

    /// <summary>Of an LPCC, in the model's rows and variables if there is one. They are found when first read.</summary>
    public Lazy<Duals> Duals { get; init; } = new(LcpMilp.Duals.None);

    /// <summary>Null unless all solutions were asked for.</summary>
    public Listing? Listing { get; init; }

    public StopReason? Reason { get; init; }

    public string? Detail { get; init; }

    public string? Backend { get; init; }

    public ImmutableArray<string> Bridges { get; init; } = [];

    public SecondOpinion? SecondOpinion { get; init; }

    public long? Pivots { get; init; }

    public long? Nodes { get; init; }

    public int? Glcps { get; init; }

    public double? Residual { get; init; }

    /// <summary>The number of runs that <see cref="Elapsed"/> is the median of.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>The names of a point's vectors.</summary>
    public (string First, string? Second) Vectors => this switch
    {
        { IsGame: true } => ("x", "y"),
        { Objective: null } => ("z", "w"),
        { Lpcc.Ray.IsEmpty: false } => ("x", "ray"),
        _ => ("x", null),
    };

    public static Report Of(SolveResult result) => new(result.Status, result.Proven, result.Method, result.Elapsed)
    {
        Points = result switch
        {
            LcpResult { Status: SolveStatus.Solved } lcp => [new(lcp.Z, lcp.W, [])],
            LpccResult { Residual: not null } lpcc => [new(lpcc.X, lpcc.Ray, [])],
            GameResult { Equilibrium: { } equilibrium } => [ReportedPoint.Of(equilibrium)],
            _ => [],
        },
        IsGame = result is GameResult,
        Nearest = (result as LcpResult)?.Nearest,
        Lpcc = result as LpccResult,
        Objective = result is LpccResult optimised ? new(optimised.Objective, optimised.Bound) : null,
        Duals = new(() => result is LpccResult solved ? new Duals(solved.RowDuals, solved.ReducedCosts) : LcpMilp.Duals.None),
        Reason = result.Reason,
        Detail = result.Detail,
        Backend = result.Backend,
        Bridges = result.Bridges,
        SecondOpinion = result.SecondOpinion,
        Pivots = result.Pivots,
        Nodes = result.Nodes,
        Glcps = result.Glcps,
        Residual = result.Residual,
    };

    public static Report Of(SolutionSet<LcpSolution> set) =>
        Of(set, solution => new ReportedPoint(solution.Z, solution.W, [])) with { Residual = set.Max(solution => (double?)solution.Residual) };

    public static Report Of(SolutionSet<Equilibrium> set) => Of(set, ReportedPoint.Of) with { IsGame = true };

    /// <summary>The same report with a model's own variables, sense and constant.</summary>
    public Report InTermsOf(ImportedModel? model)
    {
        if (model is null)
        {
            return this;
        }

        double? value = Points.Count > 0 ? model.InOwnTerms(Objective?.Value ?? 0) : null;
        return this with
        {
            Model = model,
            Nearest = Nearest is { } nearest ? new NearestPoint(model.PointOf(nearest.Z).Raw(), nearest.Residual) : null,
            Stated = model.Problem.Stated,
            Points = [.. Points.Select(point => new ReportedPoint(model.PointOf(point.First), model.DirectionOf(Lpcc?.Ray ?? []), []))],
            Objective = new(value, model.Plain.SeeksAnyPoint ? value : model.InOwnTerms(Objective?.Bound)),
        };
    }

    /// <summary>The same report with the duals of its model, if it has one, to be found in what is left of the time.</summary>
    public Report WithModelDuals(TimeSpan? timeLimit, CancellationToken cancellation)
    {
        if (Model is not { } model || Lpcc is not { HasDuals: true })
        {
            return this;
        }

        var limits = Stationarity.LimitsAfter(Elapsed, timeLimit);
        return this with { Duals = new(() => ModelDuals.Find(model.Source, Points[0].First.Raw(), limits, cancellation)) };
    }

    private static Report Of<T>(SolutionSet<T> set, Func<T, ReportedPoint> present)
        where T : class
    {
        // The search runs here, and only then is the rest known.
        ReportedPoint[] points = [.. set.Select(present)];
        return new Report(set.Status, set.Proven, set.Method, set.Elapsed)
        {
            Points = points,
            Listing = new Listing(set.IsComplete, set.IsFinite),
            Reason = set.Reason,
            Detail = set.Detail,
            Pivots = set.Pivots,
            Nodes = set.Nodes,
        };
    }
}
