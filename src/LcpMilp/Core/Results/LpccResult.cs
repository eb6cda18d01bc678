using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>The answer to an <see cref="Lpcc"/>. At a limit it holds the best point and bound found.</summary>
public sealed class LpccResult : SolveResult
{
    private readonly Lazy<Duals> duals;

    internal LpccResult(RunSummary run, double[] x, double? objective, double? bound, Func<Duals> findDuals)
        : base(run)
    {
        duals = new Lazy<Duals>(() => HasDuals ? findDuals() : Duals.None);
        X = ProblemData.Freeze(x);
        Objective = objective;
        Bound = bound;
        Ray = [.. run.Outcome.Ray ?? []];
    }

    /// <summary>The best point that passed the check; empty if there is none.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>
    /// For <see cref="SolveStatus.Unbounded"/>, a direction d such that <see cref="X"/> + t·d meets the constraints and pairs for all
    /// t ≥ 0 while the objective falls without end. Otherwise empty.
    /// </summary>
    public ImmutableArray<double> Ray { get; }

    /// <summary>The objective at <see cref="X"/>, or null without a point or an objective, and if it is unbounded.</summary>
    public double? Objective { get; }

    /// <summary>A finite lower bound on the optimum, or null if none is known.</summary>
    public double? Bound { get; }

    /// <summary>(objective − bound) / max(1, |objective|), or null while either is missing.</summary>
    public double? Gap => Objective is { } value && Bound is { } bound ? Math.Max(0, value - bound) / Math.Max(1, Math.Abs(value)) : null;

    /// <summary>
    /// For each row, the rate at which the objective changes with its active bound, while the integers and the zero member of each pair
    /// stay as in <see cref="X"/>. Found when first read, by a linear program within what the solve left of its time limit.
    /// Empty unless the solve ended at an optimum or at the gap, and if no multipliers were found.
    /// </summary>
    public ImmutableArray<double> RowDuals => duals.Value.Rows;

    /// <summary>For each variable, the slope of the objective less Aᵀ<see cref="RowDuals"/>. Empty where there are no duals.</summary>
    public ImmutableArray<double> ReducedCosts => duals.Value.ReducedCosts;

    internal bool HasDuals => Status is SolveStatus.Optimal or SolveStatus.Solved && Objective is not null;

    private protected override string? PointText => (X.IsEmpty, Objective) switch
    {
        (true, _) => null,
        (_, { } value) => $"objective {ResultWords.Number(value)} at x = {ResultWords.Vector(X)}",
        _ => $"x = {ResultWords.Vector(X)}",
    };
}
