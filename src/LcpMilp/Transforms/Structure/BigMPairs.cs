using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A binary b that stands only in f ≤ Mb and g ≤ N(1 − b), where f ≥ 0 and g ≥ 0 are stated too, says that f or g is zero.
/// It becomes the pair f ⊥ g, and its rows become f ≤ M and g ≤ N. Each of f and g is a column or the sum of a row.
/// </summary>
internal sealed class BigMPairs(PairedSystem model)
{
    /// <summary>A decimal that was added to M has lost this share of M, which must be nothing beside the decimal itself.</summary>
    private const double SumError = 4e-16, Negligible = 1e-9;

    private RowShapes? shapes;

    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        if (model.Integers.Length == 0)
        {
            return null;
        }

        var (finder, byColumns, isPaired) = (new BigMPairs(model), model.Matrix.Transpose(), model.PairedVariables());
        bool[] isUsed = isPaired[model.Columns..];
        List<Pair> pairs = [];
        var edit = new ModelEdit(model);
        foreach (int b in model.Integers)
        {
            bool isSwitch = model.Lower[b] == 0 && model.Upper[b] == 1 && model.Cost?[b] is null or 0 && !isPaired[b] && !model.IsCurved(b);
            if (isSwitch && byColumns.ColumnsOf(b) is [int first, int second] && !isUsed[first] && !isUsed[second]
                && finder.CapOf(first, b) is { } one && finder.CapOf(second, b) is { } other && one.OpensAtOne != other.OpensAtOne
                && Array.TrueForAll([one.Floor, other.Floor], floor => !edit.IsDropped[floor.Variable]))
            {
                pairs.Add(new Pair(one.Floor, other.Floor));
                isUsed[first] = isUsed[second] = true;
                Open(edit, b, one);
                Open(edit, b, other);
            }
        }

        edit.Pairs = [.. model.Pairs, .. pairs];
        return pairs.Count > 0 ? edit.Build() : null;
    }

    /// <summary>Leaves the row as it is with the binary at the value that frees it.</summary>
    private static void Open(ModelEdit edit, int binary, Cap cap)
    {
        var model = edit.Source;
        int row = cap.Side.Variable - model.Columns;
        double limit = model.Anchor(cap.Side);
        edit.IsDropped[binary] = true;
        if (cap.OpensAtOne)
        {
            (cap.Side.IsUpper ? edit.Upper : edit.Lower)[cap.Side.Variable] = limit - model.Matrix[row, binary];
            edit.Steps.Add(edit.Solving(row, binary, limit) with { Lower = 0, Upper = 1, RoundsUp = true }, model.Matrix, row);
        }
    }

    /// <summary>Null unless the row is an inequality which, at the tighter value of the binary, holds some side.</summary>
    private Cap? CapOf(int row, int binary)
    {
        int v = model.Columns + row;
        if (double.IsFinite(model.Lower[v]) == double.IsFinite(model.Upper[v]) || model.Matrix.ColumnsOf(row).Length < 2)
        {
            return null;
        }

        var side = double.IsFinite(model.Upper[v]) ? Side.Upper(v) : Side.Lower(v);
        double big = model.Matrix[row, binary];
        bool opensAtOne = big * side.Sign > 0;
        (int Column, double Value)[] terms = [.. LpccDraft.Terms(model.Matrix, row).Where(term => term.Variable != binary)];
        double tight = model.Anchor(side) - model.Constant[row] - (opensAtOne ? 0 : big);
        foreach (var (variable, factor, constant) in MultiplesOf(terms))
        {
            // The terms are factor × (variable − constant), and the floor stops them where the row does, from the other side.
            var floor = Side.LeftBy(variable, -side.Sign * factor);
            double atFloor = factor * (model.Anchor(floor) - constant);
            double play = model.Rounding.IsExact ? 0 : Math.Min(SumError * Math.Abs(big), Negligible * Math.Abs(atFloor));
            if (double.IsFinite(atFloor) && Math.Abs(atFloor - tight) <= play)
            {
                return new Cap(side, opensAtOne, floor);
            }
        }

        return null;
    }

    /// <summary>The column or the row of which these terms are a multiple.</summary>
    private IEnumerable<(int Variable, double Factor, double Constant)> MultiplesOf((int Column, double Value)[] terms)
    {
        if (terms is [var only])
        {
            yield return (only.Column, only.Value, 0);
        }

        if (shapes is null)
        {
            shapes = new RowShapes(model.Matrix);
            Array.ForEach(Indices.Below(model.Rows), row => shapes.Add(row));
        }

        if (shapes.ExactTwin(Array.ConvertAll(terms, term => term.Column), Array.ConvertAll(terms, term => term.Value)) is var (twin, factor))
        {
            yield return (model.Columns + twin, factor, model.Constant[twin]);
        }
    }

    /// <summary>A row's finite side, whether a binary of one frees it, and the side that holds unless it is freed.</summary>
    private readonly record struct Cap(Side Side, bool OpensAtOne, Side Floor);
}
