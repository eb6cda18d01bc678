using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Finds a column t with a positive cost that only has to stay above two lines in one other column x, as in t ≥ |x − k|.
/// Then t and its rows go, and x becomes the sum of its part up to the kink k and its part beyond, each with the cost of its line.
/// </summary>
internal static class AbsoluteValues
{
    /// <summary>A kink this many times larger than the upper bound of x would take that bound's last digits.</summary>
    private const double FarKink = 16;

    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem system)
    {
        if (system.Cost is not { } cost || !Enumerable.Range(0, system.Rows).Any(i => system.Matrix.ColumnsOf(i).Length == 2))
        {
            return null;
        }

        var byColumns = system.Matrix.Transpose();
        var index = new PairIndex(system);
        bool[] isFree = system.PlainColumns();
        List<Kink> kinks = [];
        for (int t = 0; t < system.Columns; t++)
        {
            if (isFree[t] && cost[t] > 0 && double.IsInfinity(system.Upper[t]) && byColumns.ColumnsOf(t) is [int first, int second]
                && index.PairsOf(system.Columns + first).IsEmpty && index.PairsOf(system.Columns + second).IsEmpty
                && KinkOf(system, t, first, second) is { } kink && isFree[kink.X])
            {
                kinks.Add(kink);
                isFree[t] = isFree[kink.X] = false;
            }
        }

        return kinks.Count > 0 ? Split(system, kinks) : null;
    }

    private static Transform Split(PairedSystem system, List<Kink> kinks)
    {
        var edit = new ModelEdit(system);
        double[] cost = edit.Cost ?? [];
        double constant = 0;
        foreach (var (t, x, at, left, right) in kinks)
        {
            edit.IsDropped[t] = edit.IsDropped[system.Columns + left.Row] = edit.IsDropped[system.Columns + right.Row] = true;
            int beyond = edit.Append(x, 0, RoomAbove(at, system.Upper[x]), cost[x] + (cost[t] * right.Slope));
            edit.Upper[x] = at;
            cost[x] += cost[t] * left.Slope;
            constant += cost[t] * left.Offset;

            edit.Steps.Add(new RecoveryStep(t, -1, right.Offset) { Direction = 1 }, (x, right.Slope), (t, -1));
            edit.Steps.Add(new RecoveryStep(t, -1, left.Offset), (x, left.Slope), (t, -1));
            edit.Steps.Add(new RecoveryStep(x, -1, 0) { Upper = system.Upper[x] }, (beyond, 1));

            // The left row takes up the cost of t. As much of it as x asks for then moves to the right row, but no more than there is.
            double ofLeft = system.Matrix[left.Row, t], shift = -system.Matrix[right.Row, t] / ofLeft;
            edit.Derivations.Add(new Derivation(Side.LeftBy(system.Columns + left.Row, -ofLeft), right.Row, left.Row, shift));
            edit.Derivations.Add(new Derivation(Side.Upper(x), right.Row, left.Row, shift));
            edit.DeriveBothSides(t, left.Row);
        }

        edit.AddToCost(constant);
        return edit.Build();
    }

    /// <summary>The difference, or a little more where it is rounded.</summary>
    private static double RoomAbove(double kink, double upper) =>
        ExactSum.Add(upper, -1, kink) is var exact && !double.IsNaN(exact)
            ? exact
            : upper - kink + (1e-15 * (Math.Abs(upper) + Math.Abs(kink)));

    /// <summary>Null unless the two rows make a V whose lowest point lies within the bounds of x, and keeps t within its own.</summary>
    private static Kink? KinkOf(PairedSystem system, int t, int first, int second)
    {
        if (LineOf(system, t, first) is not (int x, var one) || LineOf(system, t, second) is not (int same, var other) || x != same)
        {
            return null;
        }

        var (left, right) = one.Slope < other.Slope ? (one, other) : (other, one);
        double at = ((left.Offset - right.Offset) / (right.Slope - left.Slope)) + 0.0;
        double[] cost = system.Cost ?? [];
        bool hasExactCosts = !double.IsNaN(ExactSum.Add(cost[x], cost[t], left.Slope) + ExactSum.Add(cost[x], cost[t], right.Slope));
        bool isWithin = system.Lower[x] < at && at < system.Upper[x] && ExactSum.Add(left.Offset, left.Slope, at) >= system.Lower[t];
        bool keepsUpper = Math.Abs(at) <= FarKink * Math.Abs(system.Upper[x]) || system.Upper[x] == 0;
        return left.Slope < 0 && right.Slope > 0 && hasExactCosts && isWithin && keepsUpper ? new Kink(t, x, at, left, right) : null;
    }

    /// <summary>The row as t ≥ slope × x + offset, if it says just that.</summary>
    private static (int X, Line Line)? LineOf(PairedSystem system, int t, int row)
    {
        if (system.Matrix.ColumnsOf(row) is not [int first, int second])
        {
            return null;
        }

        int x = first == t ? second : first, v = system.Columns + row;
        double a = system.Matrix[row, t];
        var (bound, opposite) = a > 0 ? (system.Lower[v], system.Upper[v]) : (system.Upper[v], system.Lower[v]);
        var line = new Line(row, ExactSum.Invert(0, system.Matrix[row, x], a), ExactSum.Invert(bound, system.Constant[row], a));
        return double.IsInfinity(opposite) && double.IsFinite(line.Slope + line.Offset) ? (x, line) : null;
    }

    private readonly record struct Line(int Row, double Slope, double Offset);

    private readonly record struct Kink(int T, int X, double At, Line Left, Line Right);
}
