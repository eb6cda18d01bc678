using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>Which columns may be taken for slacks, and which go first where an equation has several.</summary>
internal enum SlackChoice
{
    /// <summary>Paired ones go first, in their order. An equation with a constant has had its slack.</summary>
    PairedFirst,

    /// <summary>First go those whose partner cannot be a slack, as they are the w of a pair z ⊥ w, and then those in no pair.</summary>
    FunctionsFirst,

    /// <summary>Only those of equations that have no paired one.</summary>
    Unpaired,

    /// <summary>Only paired ones in equations with a free column, as reduced costs are. A flow is then never taken for a slack.</summary>
    ReducedCosts,
}

/// <summary>
/// An LPCC pairs variables, so a row that is paired arrives as an equation aᵀx + cs = b with a slack s of its own. Here the row's
/// variable aᵀx − b = −cs takes over the slack's bounds and pairs, which spares the tableau a slot. No number is rounded.
/// </summary>
internal static class SlackColumns
{
    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model, SlackChoice choice = SlackChoice.PairedFirst)
    {
        int[] rowOf = Candidates(model, choice);
        if (!rowOf.AsSpan().ContainsAnyExcept(-1))
        {
            return null;
        }

        ModelEdit? edit = null;
        bool[] isPaired = model.PairedVariables(), isTaken = new bool[model.Rows];
        Side[] image = new Side[2 * model.Variables];
        for (int code = 0; code < image.Length; code++)
        {
            image[code] = new Side(code);
        }

        foreach (int j in InOrder(model, rowOf, isPaired, choice))
        {
            int row = rowOf[j];
            if (!isTaken[row] && (choice != SlackChoice.Unpaired || !isPaired[j]))
            {
                Absorb(edit ??= new ModelEdit(model), j, row, image);
            }

            isTaken[row] = true;
        }

        edit?.Pairs = Array.ConvertAll(model.Pairs, pair => new Pair(image[pair.First.Code], image[pair.Second.Code]));
        return edit?.Build();
    }

    private static void Absorb(ModelEdit edit, int slack, int row, Side[] image)
    {
        var model = edit.Source;
        int v = model.Columns + row;
        double factor = -model.Matrix[row, slack], first = factor * model.Lower[slack], second = factor * model.Upper[slack];
        edit.Define(slack, row, model.Lower[v]);
        edit.Constant[row] = RightSideMoved(model, row);
        (edit.Lower[v], edit.Upper[v]) = factor > 0 ? (first, second) : (second, first);
        (image[Side.Lower(slack).Code], image[Side.Upper(slack).Code]) = (Side.LeftBy(v, factor), Side.LeftBy(v, -factor));
    }

    /// <summary>The constant of an equation that is to equal zero; NaN if it is not exact.</summary>
    private static double RightSideMoved(PairedSystem model, int row) => model.Constant[row] == 0
        ? -model.Lower[model.Columns + row]
        : ExactSum.Add(model.Constant[row], -1, model.Lower[model.Columns + row]);

    /// <summary>For each column, the equation whose slack it could be, or −1.</summary>
    private static int[] Candidates(PairedSystem model, SlackChoice choice)
    {
        int[] rowOf = model.Matrix.SoleRows();
        bool[] isPaired = model.PairedVariables();
        Array.ForEach(model.Integers, j => rowOf[j] = -1);

        // The searches for binaries need each of them as a column.
        foreach (var pair in choice == SlackChoice.FunctionsFirst ? model.Pairs : [])
        {
            if (pair.IsBinary && pair.First.Variable < rowOf.Length)
            {
                rowOf[pair.First.Variable] = -1;
            }
        }

        for (int j = 0; j < rowOf.Length; j++)
        {
            int row = rowOf[j], v = model.Columns + row;
            bool fits = row >= 0 && model.IsFixed(v) && !isPaired[v]
                && (model.Constant[row] == 0 || (choice != SlackChoice.PairedFirst && !double.IsNaN(RightSideMoved(model, row))))
                && (choice != SlackChoice.ReducedCosts || (isPaired[j] && HasFreeColumn(model, row)))
                && model.Cost?[j] is null or 0 && !model.IsCurved(j)
                && !double.IsNaN(ExactSum.Add(0, model.Matrix[row, j], model.Lower[j]))
                && !double.IsNaN(ExactSum.Add(0, model.Matrix[row, j], model.Upper[j]));
            rowOf[j] = fits ? row : -1;
        }

        return rowOf;
    }

    private static bool HasFreeColumn(PairedSystem model, int row)
    {
        foreach (int j in model.Matrix.ColumnsOf(row))
        {
            if (model.IsFree(j))
            {
                return true;
            }
        }

        return false;
    }

    private static List<int> InOrder(PairedSystem model, int[] rowOf, bool[] isPaired, SlackChoice choice)
    {
        bool CanBeSlack(Side side) => side.Variable < rowOf.Length && rowOf[side.Variable] >= 0;
        bool[] isFunction = new bool[model.Variables];
        foreach (var (first, second) in choice == SlackChoice.FunctionsFirst ? model.Pairs : [])
        {
            isFunction[first.Variable] |= !CanBeSlack(second);
            isFunction[second.Variable] |= !CanBeSlack(first);
        }

        List<int>[] ranks = [[], [], []];
        for (int j = 0; j < rowOf.Length; j++)
        {
            if (rowOf[j] >= 0)
            {
                ranks[isFunction[j] ? 0 : isPaired[j] ? 1 : 2].Add(j);
            }
        }

        return choice == SlackChoice.FunctionsFirst ? [.. ranks[0], .. ranks[2], .. ranks[1]] : [.. ranks[1], .. ranks[2]];
    }
}
