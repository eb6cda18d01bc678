using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>What a few steps into a child showed.</summary>
/// <param name="Value">The cost that they reached, unchecked.</param>
/// <param name="Bound">A checked bound if it closes the child, and otherwise minus infinity.</param>
internal readonly record struct TrialResult(double Value, double Bound)
{
    public static TrialResult Infeasible => new(double.PositiveInfinity, double.PositiveInfinity);
}

/// <summary>
/// One thread's program for a relaxation, which it moves from node to node: a linear program, a convex one, or the bound of a nonconvex
/// one. It is all that the tree, branching, propagation, cuts and heuristics know of the objective. Costs are in original units.
/// </summary>
internal abstract class NodeProgram(SearchSystem search, Relaxation relaxation, int stream) : IDisposable
{
    /// <summary>Bounds that cross by less than this share are equal but for rounding.</summary>
    private const double Crossing = 1e-9;

    private readonly double[] lower = new double[search.System.Variables];
    private readonly double[] upper = new double[search.System.Variables];

    public SearchSystem Search => search;

    public Relaxation Relaxation => relaxation;

    /// <summary>The search's system with a row for each cut.</summary>
    public abstract PairedSystem System { get; }

    public abstract IRelaxedPoint Point { get; }

    /// <summary>The cost at the point, unchecked.</summary>
    public abstract double Value { get; }

    /// <summary>A node whose bound reaches this is closed.</summary>
    public double Cutoff => search.Incumbent.Cutoff(search.CostUnit);

    /// <summary>Roughly the nanoseconds that a pivot takes.</summary>
    public virtual double PivotEffort => PivotCost.Of(System);

    /// <summary>The observations after which a pseudo-cost is trusted, and its branch no longer tried out.</summary>
    public virtual int TrialsToTrust => 0;

    /// <summary>Rises that are below this share of the node's gap count about alike when branches are ranked.</summary>
    public virtual double SlightRise => 0;

    /// <summary>For so many of the leading branches, <see cref="FirstRise"/> is worth its cost.</summary>
    public virtual int FirstRisesWanted => 0;

    /// <summary>Tells the random numbers of threads apart.</summary>
    protected int Stream => stream;

    /// <summary>Narrows a point's bounds. False if they would cross.</summary>
    public static bool TryApply(IRelaxedPoint point, BoundChange change)
    {
        int v = change.Side.Variable;
        double least = point.Lower[v], most = point.Upper[v];
        bool fits = Narrow(ref least, ref most, change);
        point.SetBounds(v, least, most);
        return fits;
    }

    /// <summary>Gives the point a node's bounds. False if they cross.</summary>
    public bool Load(Decisions? decisions)
    {
        relaxation.Lower.CopyTo(lower, 0);
        relaxation.Upper.CopyTo(upper, 0);
        bool fits = true;
        for (; decisions is not null; decisions = decisions.Earlier)
        {
            int v = decisions.Change.Side.Variable;
            fits &= Narrow(ref lower[v], ref upper[v], decisions.Change);
        }

        var point = Point;
        var (heldLower, heldUpper) = (point.Lower, point.Upper);
        for (int v = 0; v < lower.Length; v++)
        {
            if (heldLower[v] != lower[v] || heldUpper[v] != upper[v])
            {
                point.SetBounds(v, lower[v], upper[v]);
            }
        }

        return fits;
    }

    /// <summary>Solves the node from where the point is, and offers the incumbent what it finds.</summary>
    public abstract NodeResult Solve();

    public abstract WarmStart ToWarmStart();

    /// <summary>Moves to a start of this relaxation, under the bounds that are loaded.</summary>
    public abstract void Restore(WarmStart start);

    /// <summary>The relaxation with the bounds of the node that is loaded.</summary>
    public Relaxation AtNode() => relaxation with { Lower = Point.Lower[..lower.Length], Upper = Point.Upper[..lower.Length] };

    /// <summary>
    /// The program of another relaxation at the same point. Its cuts are some of these, in order, with all binding ones, and then new ones.
    /// </summary>
    public abstract NodeProgram MovedTo(Relaxation next);

    /// <summary>How far the point is inside the cut with this index.</summary>
    public double SlackOf(int cut) => Point.ValueOf(lower.Length + cut);

    /// <summary>Whether the cut with this index holds the point where it is.</summary>
    public abstract bool IsBinding(int cut);

    /// <summary>Narrows the bounds by what the multipliers of the solved node say of the points that beat the incumbent.</summary>
    public abstract void NarrowByMultipliers(BoundPropagation bounds);

    /// <summary>Called once a node is solved, before the next three.</summary>
    public virtual void PrepareBranching()
    {
    }

    /// <summary>The measure of a change that pseudo-costs are multiplied by. Zero if the point is within the new bound.</summary>
    public virtual double DistanceTo(BoundChange change) =>
        Math.Max(0, change.Side.Sign * (change.Value - Point.ValueOf(change.Side.Variable)));

    /// <summary>A rise in cost that the change is sure to bring.</summary>
    public virtual double FirstRise(BoundChange change) => 0;

    /// <summary>Takes a few steps into a child, and leaves the point as it is. Null if they showed nothing.</summary>
    public virtual TrialResult? Try(Branches branches, Child child) => null;

    public abstract void Dispose();

    /// <summary>By variable here: its place in the next relaxation's system, or −1 for a cut that is dropped.</summary>
    protected int[] ImageIn(Relaxation next)
    {
        int[] image = [.. Enumerable.Range(0, System.Variables)];
        for (int k = 0, kept = 0; k < relaxation.Cuts.Length; k++)
        {
            image[lower.Length + k] = kept < next.Cuts.Length && next.Cuts[kept] == relaxation.Cuts[k] ? lower.Length + kept++ : -1;
        }

        return image;
    }

    /// <summary>
    /// A variable with this scaled multiplier can leave its bound only so far before the scaled cost has risen by the room.
    /// </summary>
    protected void NarrowBySlopes(BoundPropagation bounds, double room, Func<int, double> slopeOf)
    {
        for (int v = 0; v < lower.Length && room >= 0 && double.IsFinite(room); v++)
        {
            if (slopeOf(v) is var slope and not 0)
            {
                double rest = (slope > 0 ? Point.Lower : Point.Upper)[v];
                bounds.Tighten(slope > 0 ? Side.Upper(v) : Side.Lower(v), rest + (room / slope));
            }
        }
    }

    private static bool Narrow(ref double least, ref double most, BoundChange change)
    {
        double within = Math.Clamp(change.Value, least, most);
        double beyond = change.Value == within ? 0 : change.Side.Sign * (change.Value - within);
        (least, most) = change.Side.IsUpper ? (least, within) : (within, most);
        return beyond <= Crossing * (Math.Abs(change.Value) + Math.Abs(within));
    }
}
