using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Moves the sides of removed rows to the variables that replace them, which is how a pair turns out to be a binary; drops pairs
/// that hold; and forces the other side where one cannot.
/// </summary>
internal static class PairReductions
{
    /// <summary>A few passes nearly always do, and cost less than the index that following chains needs.</summary>
    private const int PlainPasses = 4;

    /// <summary>Goes over the pairs until nothing changes, so that every side left names a bound that it can reach.</summary>
    public static void Apply(Draft draft)
    {
        for (int passes = 0; draft.ChangesSeenByPairs != draft.Changes && !draft.IsContradictory; passes++)
        {
            if (passes >= PlainPasses)
            {
                FollowChains(draft);
            }

            draft.ChangesSeenByPairs = draft.Changes;
            Pass(draft);
        }
    }

    private static void Pass(Draft draft)
    {
        draft.Uses.AsSpan().Clear();
        int kept = 0;
        for (int p = 0; p < draft.PairCount; p++)
        {
            Literal first = Resolved(draft, draft.Literals[2 * p]), second = Resolved(draft, draft.Literals[(2 * p) + 1]);
            bool firstCan = CanHold(draft, first), secondCan = CanHold(draft, second);
            if ((firstCan && draft.IsFixed(first.Variable)) || (secondCan && draft.IsFixed(second.Variable)))
            {
                continue;
            }

            if (firstCan && secondCan && first.Side != second.Side)
            {
                (draft.Literals[2 * kept], draft.Literals[(2 * kept) + 1]) = (first, second);
                (draft.Partner[first.Variable], draft.Partner[second.Variable]) = (second.Side, first.Side);
                draft.Uses[first.Side.Code]++;
                draft.Uses[second.Side.Code]++;
                kept++;
            }
            else if (firstCan || secondCan)
            {
                var forced = firstCan ? first : second;
                draft.Fix(forced.Variable, forced.Anchor);
            }
            else
            {
                draft.Contradict(Math.Min(RelativeMiss(draft, first), RelativeMiss(draft, second)), 1);
            }
        }

        draft.PairCount = kept;
    }

    /// <summary>Forces sides to the end of each chain of implications. A pass takes only one step against the order of the pairs.</summary>
    private static void FollowChains(Draft draft)
    {
        // The literals of each variable, as linked lists.
        int[] first = new int[draft.System.Variables], next = new int[2 * draft.PairCount];
        first.AsSpan().Fill(-1);
        var waiting = new Stack<int>();
        for (int k = 0; k < next.Length; k++)
        {
            (next[k], first[draft.Literals[k].Variable]) = (first[draft.Literals[k].Variable], k);
            waiting.Push(k);
        }

        while (waiting.TryPop(out int k))
        {
            var other = draft.Literals[k ^ 1];
            if (!CanHold(draft, draft.Literals[k]) && CanHold(draft, other) && !draft.IsFixed(other.Variable))
            {
                draft.Fix(other.Variable, other.Anchor);
                for (int affected = first[other.Variable]; affected >= 0; affected = next[affected])
                {
                    waiting.Push(affected);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanHold(Draft draft, Literal literal) => literal.Anchor == (literal.Side.IsUpper ? draft.Upper : draft.Lower)[literal.Variable];

    private static double RelativeMiss(Draft draft, Literal literal)
    {
        double bound = (literal.Side.IsUpper ? draft.Upper : draft.Lower)[literal.Variable];
        return double.IsFinite(bound - literal.Anchor) ? Math.Abs(bound - literal.Anchor) / (Math.Abs(bound) + Math.Abs(literal.Anchor)) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Literal Resolved(Draft draft, Literal literal) =>
        literal.Variable >= draft.System.Columns && draft.IsRemoved[literal.Variable - draft.System.Columns] ? Followed(draft, literal) : literal;

    private static Literal Followed(Draft draft, Literal literal)
    {
        int columns = draft.System.Columns;
        while (literal.Variable >= columns && draft.Aliases[literal.Variable - columns] is { Factor: not 0 } alias && CanHold(draft, literal))
        {
            var side = literal.Side.IsUpper == alias.Factor > 0 ? Side.Upper(alias.Variable) : Side.Lower(alias.Variable);
            literal = new Literal(side, ExactSum.Invert(literal.Anchor, alias.Shift, alias.Factor));
        }

        return literal;
    }
}
