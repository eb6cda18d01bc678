namespace LcpMilp.BranchAndCut;

/// <summary>
/// Gives one thread's heuristics their turns. Each gets a share of the work, which grows with its finds and shrinks without them.
/// </summary>
internal abstract class Heuristics(SearchSystem plain) : IDisposable
{
    /// <summary>A heuristic that finds nothing usually gets this share of the work at first.</summary>
    protected const double UsualShare = 0.05;

    /// <summary>After so many tries it gets half as much.</summary>
    private const double Patience = 20;

    /// <summary>Work in a tree whose bound is within this share of the incumbent earns less, as there is little to find.</summary>
    private const double Near = 0.1;
    private const double NearWeight = 0.15;

    private Turn[]? turns;
    private double lowestBound = double.PositiveInfinity;
    private long pivotsSeen = plain.Context.Pivots;

    /// <summary>The estimated nanoseconds that the search itself has taken.</summary>
    private double searched;

    protected SearchSystem Plain => plain;

    /// <summary>Called for every node, once it is solved.</summary>
    public void After(NodeProgram node, NodeResult result, bool foundPoint)
    {
        var context = plain.Context;
        double effort = (1 + context.Pivots - pivotsSeen) * node.PivotEffort;
        lowestBound = result.Kind == NodeKind.Violated ? Math.Min(lowestBound, result.Bound) : lowestBound;
        bool isNear = double.IsFinite(plain.Incumbent.Value) && plain.GapAbove(lowestBound) < Near * Math.Abs(plain.Incumbent.Value);
        searched += isNear ? NearWeight * effort : effort;
        if (foundPoint && result.Kind == NodeKind.Closed)
        {
            Improve(node);
        }

        if (result.Kind is NodeKind.Violated or NodeKind.Branch && !plain.Settings.ForcesCuts)
        {
            foreach (var turn in turns ??= NewTurns(node))
            {
                while (turn.Spent <= searched * turn.Share && !context.ShouldStop())
                {
                    Take(turn, node);
                }
            }
        }

        pivotsSeen = context.Pivots;
    }

    public abstract void Dispose();

    /// <summary>Called at the first node that needs them.</summary>
    protected abstract Turn[] NewTurns(NodeProgram node);

    /// <summary>Goes on from a node whose own optimum has just become the incumbent.</summary>
    protected virtual void Improve(NodeProgram node)
    {
    }

    private void Take(Turn turn, NodeProgram node)
    {
        var (best, pivots) = (plain.Incumbent.Value, plain.Context.Pivots);
        turn.Heuristic.Run(node);
        turn.Spent += (10 + plain.Context.Pivots - pivots) * (turn.PivotEffort ?? node.PivotEffort);
        bool found = plain.Incumbent.Value < best;
        (turn.Finds, turn.Failures) = found ? (Math.Min(turn.Finds + 1, 4), 0) : (turn.Finds, turn.Failures + 1);
    }

    protected sealed class Turn(IHeuristic heuristic)
    {
        public IHeuristic Heuristic { get; } = heuristic;

        /// <summary>That of its own program, or null if it works on the node's.</summary>
        public double? PivotEffort { get; init; }

        public double FirstShare { get; init; } = UsualShare;

        public double Spent { get; set; }

        public int Finds { get; set; }

        /// <summary>The attempts since the last find.</summary>
        public int Failures { get; set; }

        public double Share => FirstShare * (1 + Finds) * Patience / (Patience + Failures);
    }
}
