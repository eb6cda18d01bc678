using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A column that an equation defines is replaced by its definition in the other rows and in the cost. If its bounds cannot bind, it then
/// goes with its equation. That is done only where no number is rounded and the matrix hardly grows.
/// </summary>
internal sealed class DefinedColumns
{
    private readonly PairedSystem model;
    private readonly ProblemMatrix byColumns;
    private readonly ModelEdit edit;

    /// <summary>The entries that have changed. The cost is one more row, and the constants are one more column.</summary>
    private readonly Dictionary<long, double> entries = [];

    /// <summary>By variable: rows that have changed and columns in a definition. No further definition may build on them.</summary>
    private readonly bool[] isTouched;

    private DefinedColumns(PairedSystem model) =>
        (this.model, byColumns, edit, isTouched) = (model, model.Matrix.Transpose(), new ModelEdit(model), new bool[model.Variables + 1]);

    private int CostRow => model.Rows;

    private int ConstantColumn => model.Columns;

    /// <summary>Only a column that is a multiple of another. That changes no structure but the names.</summary>
    public static Transform? Copies(PairedSystem model)
    {
        bool[] isPlain = model.PlainColumns();
        return Of(model, keepsColumn: false, (row, j) => isPlain[j] && IsCopy(model, row) && IsUnbound(model, row, j));
    }

    public static Transform? All(PairedSystem model)
    {
        bool[] isPlain = model.PlainColumns();
        return Of(model, keepsColumn: false, (row, j) => isPlain[j] && IsUnbound(model, row, j));
    }

    /// <summary>
    /// Only the one free column of an equation that has no slack. In a mixed LCP that is the equation's own variable, so the problem
    /// stays square, and monotone if it was.
    /// </summary>
    public static Transform? OwnEquations(PairedSystem model)
    {
        int[] equations = Array.FindAll(Indices.Below(model.Rows), row => model.IsFixed(model.Columns + row));
        int[] soleRows = model.Matrix.Part(equations, Indices.Below(model.Columns), model.Columns).SoleRows();
        var (isPlain, hasSlack) = (model.PlainColumns(), RowsWithSlack(model, Array.ConvertAll(soleRows, k => k < 0 ? k : equations[k])));
        bool IsOnlyFree(int row, int j) => Array.TrueForAll([.. model.Matrix.ColumnsOf(row)], k => k == j || !model.IsFree(k));
        return Of(model, keepsColumn: false, (row, j) => isPlain[j] && !hasSlack[row] && model.IsFree(j) && IsOnlyFree(row, j));
    }

    /// <summary>
    /// A paired column that would be the slack of its equation, but that inequalities use it too. If its partner is no slack, so may one
    /// longer equation.
    /// </summary>
    public static Transform? SharedSlacks(PairedSystem model)
    {
        int[] soleRows = model.Matrix.SoleRows(), equations = new int[model.Columns], longest = new int[model.Columns];
        bool[] isPaired = model.PairedVariables(), hasSlack = RowsWithSlack(model, soleRows), facesSlack = new bool[model.Variables];
        for (int row = 0, v = model.Columns; row < model.Rows; row++, v++)
        {
            foreach (int j in model.IsFixed(v) || isPaired[v] ? model.Matrix.ColumnsOf(row) : [])
            {
                (equations[j], longest[j]) = (equations[j] + 1, Math.Max(longest[j], model.Matrix.ColumnsOf(row).Length));
            }
        }

        bool IsSlack(int v) => v >= model.Columns || soleRows[v] >= 0;
        foreach (var (first, second) in model.Pairs)
        {
            facesSlack[first.Variable] |= IsSlack(second.Variable);
            facesSlack[second.Variable] |= IsSlack(first.Variable);
        }

        bool IsOwn(int row, int j) => equations[j] == 1 || (equations[j] == 2 && !facesSlack[j] && model.Matrix.ColumnsOf(row).Length < longest[j]);
        return Of(model, keepsColumn: true, (row, j) => isPaired[j] && !hasSlack[row] && !model.IsCurved(j) && IsOwn(row, j));
    }

    private static bool[] RowsWithSlack(PairedSystem model, int[] soleRows)
    {
        bool[] hasSlack = new bool[model.Rows];
        Array.ForEach(Array.FindAll(soleRows, row => row >= 0), row => hasSlack[row] = true);
        return hasSlack;
    }

    private static Transform? Of(PairedSystem model, bool keepsColumn, Func<int, int, bool> defines)
    {
        DefinedColumns? found = null;
        bool[] isPaired = model.PairedVariables();
        for (int row = 0, v = model.Columns; row < model.Rows; row++, v++)
        {
            foreach (int j in model.IsFixed(v) && !isPaired[v] ? model.Matrix.ColumnsOf(row) : [])
            {
                if (defines(row, j) && (found ??= new(model)).TryReplace(row, j, keepsColumn))
                {
                    break;
                }
            }
        }

        return found?.Build();
    }

    private static bool IsCopy(PairedSystem model, int row) =>
        model.Matrix.ColumnsOf(row).Length == 2 && model.Constant[row] == model.Lower[model.Columns + row];

    /// <summary>Whether the column is free, or a multiple of another whose bounds keep it within its own.</summary>
    private static bool IsUnbound(PairedSystem model, int row, int j)
    {
        if (model.IsFree(j) || !IsCopy(model, row))
        {
            return model.IsFree(j);
        }

        int other = model.Matrix.ColumnsOf(row) is [int first, int second] && first == j ? second : model.Matrix.ColumnsOf(row)[0];
        double factor = ExactSum.Invert(0, model.Matrix[row, other], model.Matrix[row, j]);
        double one = ExactSum.Add(0, factor, model.Lower[other]), two = ExactSum.Add(0, factor, model.Upper[other]);
        return Math.Min(one, two) >= model.Lower[j] && Math.Max(one, two) <= model.Upper[j];
    }

    private bool TryReplace(int row, int j, bool keepsColumn)
    {
        long length = model.Matrix.ColumnsOf(row).Length, uses = byColumns.ColumnsOf(j).Length;
        bool isSparse = (length - 1) * (uses - 1) <= 2 * (length + uses);
        if (isTouched[j] || isTouched[model.Columns + row] || !isSparse || !double.IsPow2(Math.Abs(model.Matrix[row, j])))
        {
            return false;
        }

        int[] users = Array.FindAll([.. byColumns.ColumnsOf(j), CostRow], i => i != row && Entry(i, j) != 0);
        if (!Array.TrueForAll(users, i => Eliminate(j, i, row, isTrial: true)))
        {
            return false;
        }

        Array.ForEach(users, i => isTouched[model.Columns + i] = Eliminate(j, i, row, isTrial: false));
        Array.ForEach([.. model.Matrix.ColumnsOf(row)], k => isTouched[k] = true);
        if (!keepsColumn)
        {
            edit.Define(j, row, model.Lower[model.Columns + row]);
            edit.IsDropped[model.Columns + row] = true;
        }

        return true;
    }

    /// <summary>Adds to a row the multiple of the equation that takes the column out of it. False if that is not exact.</summary>
    private bool Eliminate(int j, int target, int equation, bool isTrial)
    {
        double factor = -Entry(target, j) / model.Matrix[equation, j];
        double constant = ExactSum.Add(model.Constant[equation], -1, model.Lower[model.Columns + equation]);
        foreach (int k in (int[])[.. model.Matrix.ColumnsOf(equation), ConstantColumn])
        {
            double sum = k == j ? 0 : ExactSum.Add(Entry(target, k), factor, k == ConstantColumn ? constant : model.Matrix[equation, k]);
            if (double.IsNaN(sum))
            {
                return false;
            }

            if (!isTrial)
            {
                entries[KeyOf(target, k)] = sum;
            }
        }

        if (!isTrial)
        {
            edit.Additions.Add(new RowAddition(equation, factor, target == CostRow ? RowAddition.Cost : target));
        }

        return true;
    }

    private long KeyOf(int row, int column) => (row * (ConstantColumn + 1L)) + column;

    private double Entry(int row, int column) => (row == CostRow, column == ConstantColumn) switch
    {
        _ when entries.TryGetValue(KeyOf(row, column), out double changed) => changed,
        (true, true) => 0,
        (true, false) => model.Cost?[column] ?? 0,
        (false, true) => model.Constant[row],
        _ => model.Matrix[row, column],
    };

    private Transform? Build()
    {
        if (!isTouched.Contains(true))
        {
            return null;
        }

        List<MatrixEntry> matrix = [.. model.Matrix.Entries.Where(entry => !entries.ContainsKey(KeyOf(entry.Row, entry.Column)))];
        foreach (var (key, value) in entries)
        {
            int row = (int)(key / (ConstantColumn + 1L)), column = (int)(key % (ConstantColumn + 1L));
            if (row == CostRow && column == ConstantColumn)
            {
                edit.AddToCost(value);
            }
            else if (row == CostRow || column == ConstantColumn)
            {
                (row == CostRow ? ref edit.Cost![column] : ref edit.Constant[row]) = value;
            }
            else
            {
                matrix.Add(new MatrixEntry(row, column, value));
            }
        }

        edit.Matrix = ProblemMatrix.FromEntries(model.Rows, model.Columns, matrix);
        return edit.Build();
    }
}
