using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Quadratics;

/// <summary>
/// The open work of a convex search in <c>lcp-checkpoint/1</c>. There a decision is a variable with both its bounds and a distance, a hint
/// is a <see cref="Hold"/> per variable, and the objective is scaled. The lessons are the sums of the gains, and then those of the
/// distances, for each variable downwards and upwards.
/// </summary>
internal static class FirstFormatWork
{
    private const int ValuesPerDecision = 3;

    /// <summary>Work in today's form is left as it is.</summary>
    public static WorkState Upgraded(WorkState work, SearchSystem search, Func<SavedBasis, byte[]> hintFor)
    {
        bool hasLessons = work.Lessons.Branching.Length == 4 * search.System.Variables;
        if (!hasLessons && !Array.Exists(work.Pieces, piece => piece.Values.Length > piece.Codes.Length))
        {
            return work;
        }

        double unit = search.CostUnit;
        Piece Upgrade(Piece piece) => piece with
        {
            Codes = [.. piece.Codes.SelectMany(v => new[] { Side.Lower(v).Code, Side.Upper(v).Code })],
            Values = [.. piece.Values.Where((_, k) => k % ValuesPerDecision < 2)],
            Prefix = (piece.Prefix.Back, 2 * piece.Prefix.Length),
            Bound = unit * piece.Bound,
            Hint = piece.Hint.Length > 0 ? hintFor(SavedBasis.Of(piece.Hint, hold => hold)) : [],
        };
        return work with
        {
            Pieces = Array.ConvertAll(work.Pieces, Upgrade),
            Floors = new Floors(unit * work.Floors.Open, unit * work.Floors.Closed, unit * work.Floors.Unsettled),
            Lessons = hasLessons ? new Lessons(PseudoCostsOf(work.Lessons.Branching, search), []) : Lessons.None,
        };
    }

    private static double[] PseudoCostsOf(double[] sums, SearchSystem search)
    {
        var costs = new PseudoCosts(search.System);
        for (int key = 0, keys = sums.Length / 2; key < keys; key++)
        {
            var towards = key % 2 == 0 ? Side.Lower(key / 2) : Side.Upper(key / 2);
            costs.Learn(new BranchStep(BranchStep.Towards(towards), sums[keys + key], 0), search.CostUnit * sums[key]);
        }

        return costs.Experience();
    }
}
