using LcpMilp.Enumeration;

namespace LcpMilp.BranchAndCut;

/// <summary>The heuristics for a linear objective.</summary>
internal sealed class LinearHeuristics(Root root, int stream) : Heuristics(root.Plain), IHeuristic
{
    private PointFinisher? finisher;
    private NeighbourhoodSearch? neighbourhoods;

    public override void Dispose()
    {
        finisher?.Dispose();
        neighbourhoods?.Dispose();
    }

    /// <summary>The neighbourhood search has a program of its own, so it is made only when its turn comes.</summary>
    void IHeuristic.Run(NodeProgram node) => (neighbourhoods ??= new NeighbourhoodSearch(root, stream, () => null)).Run(node);

    /// <summary>
    /// Only the first heuristic starts at once. The others wait as if they had run, so that small problems do not pay for them.
    /// </summary>
    protected override Turn[] NewTurns(NodeProgram node)
    {
        finisher = new PointFinisher(Plain, stream);
        double effort = finisher.Lp.PivotEffort, wait = UsualShare * Plain.System.Variables * effort;
        var diving = new Turn(new Diving()) { Spent = Plain.Integers.Columns.Length > 0 ? 0 : 20 * wait };
        if (Plain.System.Pairs.Length == 0)
        {
            return [diving];
        }

        Turn[] nearby = root.Search.Products.Length + Plain.Integers.Columns.Length == 0 ? [new(this) { Spent = 20 * wait }] : [];
        return
        [
            new(new LocalSearch(finisher)) { PivotEffort = effort },
            new(new PenaltyDescent(finisher)) { PivotEffort = effort, Spent = 2 * wait },
            diving,
            .. nearby,
        ];
    }

    protected override void Improve(NodeProgram node)
    {
        if (finisher?.Start((NodeLp)node) is { } lp && Violations.At(lp.Vertex).Count == 0)
        {
            finisher.Finish(lp.Vertex);
        }
    }
}
