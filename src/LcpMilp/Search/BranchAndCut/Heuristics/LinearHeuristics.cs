using LcpMilp.Enumeration;

namespace LcpMilp.BranchAndCut;

/// <summary>The heuristics for a linear objective.</summary>
internal sealed class LinearHeuristics(SearchSystem plain, int stream) : Heuristics(plain)
{
    private PointFinisher? finisher;

    public override void Dispose() => finisher?.Dispose();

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

        return
        [
            new(new LocalSearch(finisher)) { PivotEffort = effort },
            new(new PenaltyDescent(finisher)) { PivotEffort = effort, Spent = 2 * wait },
            diving,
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
