using LcpMilp.Models;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>The best checked point of an LPCC so far, in original units. Threads may share it.</summary>
internal sealed class Incumbent : IPointCheck, IBestPoint
{
    private readonly Lock gate = new();
    private readonly PairedSystem problem;
    private readonly Restatement reduction;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly double relativeGap;
    private readonly ObjectiveGrid? grid;
    private double[]? point;

    /// <summary>
    /// A point counts as optimal when no other can be better by the share <paramref name="relativeGap"/> of its objective.
    /// </summary>
    public Incumbent(PairedSystem problem, Restatement reduction, double relativeGap, IPointCheck check, SolveContext context)
    {
        this.relativeGap = Math.Max(relativeGap, context.RelativeGap);
        this.problem = problem;
        this.check = check;
        this.context = context;
        this.reduction = reduction;
        grid = ObjectiveGrid.Of(System);
    }

    /// <summary>The system to search. Points are given as its columns.</summary>
    public PairedSystem System => reduction.Blocks[0].Model;

    public double[]? Point => point;

    /// <summary>The best point as columns, or null. One that came from elsewhere may have been ruled out by presolve.</summary>
    public double[]? Columns { get; private set; }

    public IPointCheck Check => check;

    /// <summary>The best objective, or infinity.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// No better point costs more than this. It is about a step below <see cref="Value"/> where the objective moves in steps.
    /// </summary>
    public double Ceiling { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// The objective that a point must be below to matter. Near zero the gap is absolute, in the finer of the original and the scaled
    /// unit.
    /// </summary>
    public double Cutoff(double costUnit) =>
        Value is var value && double.IsFinite(value)
            ? Math.Min(Ceiling, value - (relativeGap * Math.Max(Math.Abs(value), Math.Min(1, costUnit))))
            : value;

    /// <summary>The problem's variables at a point of the system, or along a ray of it.</summary>
    public double[] Expand(ReadOnlySpan<double> columns, bool isRay) => reduction.Undone(columns, isRay);

    /// <summary>Checks a point, and keeps it if it passes and is the best so far.</summary>
    public bool Accepts(ReadOnlySpan<double> columns) => Adopt(Expand(columns, isRay: false), columns);

    public bool Adopt(double[] candidate) => Adopt(candidate, []);

    private bool Adopt(double[] candidate, ReadOnlySpan<double> columns)
    {
        double[]? x = check.Confirmed(candidate);
        double value = x is null ? double.NaN : problem.ObjectiveAt(x);
        if (!double.IsFinite(value))
        {
            return false;
        }

        lock (gate)
        {
            if (value < Value)
            {
                (point, Value, Columns) = (x, value, columns.IsEmpty ? reduction.Split(x!)[0][..System.Columns] : columns.ToArray());
                Ceiling = grid?.JustAboveNextBelow(value) ?? value;
                context.Incumbent = (value, context.Incumbent.Bound);
            }
        }

        return true;
    }

    /// <summary>Tells progress reports of a lower bound on the points not yet ruled out.</summary>
    public void Report(double bound)
    {
        lock (gate)
        {
            context.Incumbent = (context.Incumbent.Objective, double.IsFinite(bound) ? Sharpened(bound) : null);
        }
    }

    /// <summary>The outcome of a search that has ruled out every better point.</summary>
    public Outcome Exhausted(double bound) => point is null ? Outcome.NoSolution : Attach(new Outcome(SolveStatus.Optimal), bound);

    public Outcome Attach(Outcome outcome, double bound) => outcome with { Point = point, Bound = Sharpened(bound) };

    private double Sharpened(double bound) => Math.Min(grid?.RoundedUp(bound) ?? bound, Value);
}
