using LcpMilp.Enumeration;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Gives one thread's heuristics their turns. Each gets a share of the work, which grows with its finds and shrinks without them.
/// </summary>
internal sealed class Heuristics(SearchSystem plain, int stream) : IDisposable
{
    /// <summary>
    /// A heuristic that finds nothing gets this share of the work at first, and a half of it after <see cref="Patience"/> tries.
    /// </summary>
    private const double FirstShare = 0.05;
    private const double Patience = 20;

    /// <summary>Work in a tree whose bound is within this share of the incumbent earns less, as there is little to find.</summary>
    private const double Near = 0.1;
    private const double NearWeight = 0.15;

    private PointFinisher? finisher;
    private Turn[]? turns;
    private double lowestBound = double.PositiveInfinity;
    private long pivotsSeen = plain.Context.Pivots;

    /// <summary>The estimated nanoseconds that the search itself has taken.</summary>
    private double searched;

    /// <summary>Called for every node, once it is solved.</summary>
    public void After(NodeLp node, NodeResult result, bool foundPoint)
    {
        var context = plain.Context;
        double effort = (1 + context.Pivots - pivotsSeen) * node.PivotEffort;
        lowestBound = result.Kind == NodeKind.Violated ? Math.Min(lowestBound, result.Bound) : lowestBound;
        bool isNear = double.IsFinite(plain.Incumbent.Value) && plain.GapAbove(lowestBound) < Near * Math.Abs(plain.Incumbent.Value);
        searched += isNear ? NearWeight * effort : effort;
        if (foundPoint && result.Kind == NodeKind.Closed && finisher?.Start(node) is { } lp && Violations.At(lp.Vertex).Count == 0)
        {
            finisher.Finish(lp.Vertex);
        }

        if (result.Kind is NodeKind.Violated or NodeKind.Branch && !plain.Settings.ForcesCuts)
        {
            finisher ??= new PointFinisher(plain, stream);
            turns ??= NewTurns(finisher);
            foreach (var turn in turns)
            {
                while (turn.Spent <= searched * turn.Share && !context.ShouldStop())
                {
                    Take(turn, node, turn.Heuristic is Diving ? node.PivotEffort : finisher.Lp.PivotEffort);
                }
            }
        }

        pivotsSeen = context.Pivots;
    }

    public void Dispose() => finisher?.Dispose();

    /// <summary>
    /// Only the first heuristic starts at once. The others wait as if they had run, so that small problems do not pay for them.
    /// </summary>
    private Turn[] NewTurns(PointFinisher own)
    {
        double wait = FirstShare * plain.System.Variables * own.Lp.PivotEffort;
        var diving = new Turn(new Diving()) { Spent = plain.Integers.Columns.Length > 0 ? 0 : 20 * wait };
        return plain.System.Pairs.Length > 0
            ? [new(new LocalSearch(own)), new(new PenaltyDescent(own)) { Spent = 2 * wait }, diving]
            : [diving];
    }

    private void Take(Turn turn, NodeLp node, double pivotEffort)
    {
        var (best, pivots) = (plain.Incumbent.Value, plain.Context.Pivots);
        turn.Heuristic.Run(node);
        turn.Spent += (10 + plain.Context.Pivots - pivots) * pivotEffort;
        bool found = plain.Incumbent.Value < best;
        (turn.Finds, turn.Failures) = found ? (Math.Min(turn.Finds + 1, 4), 0) : (turn.Finds, turn.Failures + 1);
    }

    private sealed class Turn(IHeuristic heuristic)
    {
        public IHeuristic Heuristic { get; } = heuristic;

        public double Spent { get; set; }

        public int Finds { get; set; }

        public double Share => FirstShare * (1 + Finds) * Patience / (Patience + Failures);

        /// <summary>The attempts since the last find.</summary>
        public int Failures { get; set; }
    }
}
