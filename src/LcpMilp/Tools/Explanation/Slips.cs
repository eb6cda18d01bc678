using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Explaining;

/// <summary>
/// Finds likely slips from a model's form alone. In the optimality conditions of sensible agents every variable has its row, that row
/// mirrors its column, and the matrix is monotone. A few places where that fails are probably mistakes, and many are probably meant.
/// </summary>
internal sealed class Slips
{
    private const int MostSuspects = 8;

    /// <summary>At most one entry in so many may be suspect, or else one alone.</summary>
    private const int EntriesPerSuspect = 8;
    private const int SignRounds = 4;
    private const double Rounding = 1e-6;

    private readonly StatedModel model;
    private readonly SolveContext context;

    public Slips(StatedModel model, SolveContext context)
    {
        (this.model, this.context) = (model, context);
        FindEmptyLines();
        if (model.Layout is { } layout)
        {
            Examine(layout);
        }
    }

    public List<string> Hints { get; } = [];

    /// <summary>The variables of the system that the hints are about.</summary>
    public List<int> Suspects { get; } = [];

    private static string Listed(IEnumerable<string> names) => ResultWords.List(names, names.Count());

    /// <summary>The part of a name before its indices.</summary>
    private static string FamilyOf(string name) => name.Split('[', '(')[0];

    private static ProblemMatrix WithSigns(ProblemMatrix rows, int[] rowOf, double[] signs)
    {
        var square = new MatrixBuilder(rowOf.Length, rows.NonzeroCount);
        for (int k = 0; k < rowOf.Length; k++)
        {
            square.AddRowOf(rows, rowOf[k], signs[k]);
            square.EndRow();
        }

        return square.Build(rowOf.Length);
    }

    /// <summary>
    /// An equation may have either sign. It gets the one that most of its entries speak for, so that a slip stays in the minority.
    /// </summary>
    private static void VoteOnSigns(ProblemMatrix rows, int[] rowOf, int[] free, double[] signs)
    {
        for (int round = 0; round < SignRounds; round++)
        {
            foreach (int k in free)
            {
                double votes = LpccDraft.Terms(rows, rowOf[k]).Sum(term => term.Variable == k
                    ? 1.5 * Math.Sign(term.Factor)
                    : -Math.Sign(term.Factor) * Math.Sign(rows[rowOf[term.Variable], k]) * signs[term.Variable]);
                signs[k] = votes == 0 ? signs[k] : Math.Sign(votes);
            }
        }
    }

    private void FindEmptyLines()
    {
        var linear = model.System.Linear;
        bool[] isUsed = new bool[linear.Columns];
        Array.ForEach(linear.Matrix.Columns[..linear.Matrix.NonzeroCount], j => isUsed[j] = true);
        foreach (var (first, second, _) in model.System.Choices.Where(choice => choice.Second.Variable < linear.Columns))
        {
            isUsed[first.Variable] = isUsed[second.Variable] = true;
        }

        string[] unused = [.. Enumerable.Range(0, model.OwnColumns)
            .Where(j => !isUsed[j] && !linear.IsFixed(j) && (linear.Cost?[j] ?? 0) == 0 && !linear.IsCurved(j))
            .Select(model.Wording.Variable)];
        string[] empty = [.. Enumerable.Range(0, linear.Rows)
            .Where(i => linear.Matrix.ColumnsOf(i).IsEmpty && !linear.IsFree(linear.Columns + i)).Select(model.Wording.Row)];
        Hints.AddRange(unused.Length > 0 ? [$"No row holds {Listed(unused)}."] : []);
        Hints.AddRange(empty.Length > 0 ? [$"No variable stands in {Listed(empty)}."] : []);
    }

    private void Examine(SquareLayout layout)
    {
        int[] image = [.. Enumerable.Repeat(-1, layout.Matrix.ColumnCount)], rowOf = [.. layout.Functions];
        foreach (var (k, j) in layout.Variables.Index())
        {
            image[j] = k;
        }

        // Empty rows stand in for the equations that are missing, and go to the variables that fit no other.
        int[] free = Array.FindAll(Indices.Below(rowOf.Length), k => rowOf[k] == SquareLayout.NoRow);
        int count = layout.Matrix.RowCount, missing = Math.Max(0, free.Length - layout.Equations.Length);
        HashSet<int> functions = [.. rowOf], taking = [.. rowOf, .. layout.Equations];
        var rows = ProblemMatrix.FromEntries(count + missing, rowOf.Length, layout.Matrix.Entries
            .Where(entry => image[entry.Column] >= 0 && taking.Contains(entry.Row))
            .Select(entry => new MatrixEntry(
                entry.Row, image[entry.Column], entry.Value * (functions.Contains(entry.Row) ? layout.SignOf(entry.Row) : 1))));
        double[] signs =
            EquationMatching.Complete(rows, rowOf, [.. layout.Equations, .. Enumerable.Range(count, missing)], free, looksAtEntries: true);

        int ColumnOf(int k) => layout.ColumnOrigin(layout.Variables[k]);
        int[] bare = [.. free.Where(k => rowOf[k] >= count).Select(ColumnOf)],
            spare = [.. layout.Equations.Except(rowOf).Select(layout.RowOrigin)];
        Suspects.AddRange([.. bare, .. spare.Select(row => model.System.Linear.Columns + row)]);
        if (bare.Length > 0)
        {
            string names = Listed(bare.Select(model.Wording.Variable));
            Hints.Add($"The model is {Few(bare.Length)} short of square: no equation mirrors the column of {names}.");
        }
        else if (spare.Length > 0)
        {
            string names = Listed(spare.Select(model.Wording.Row));
            Hints.Add($"The model has {Few(spare.Length)} more than it has free variables: none is left for {names}.");
        }

        VoteOnSigns(rows, rowOf, free, signs);
        var lines = rowOf.Select(
            (row, k) => new Line(ColumnOf(k), row < count ? layout.RowOrigin(row) : -1, layout.Functions[k] == SquareLayout.NoRow));
        FindWrongSigns(WithSigns(rows, rowOf, signs), [.. lines], signs);
    }

    private static string Few(int equations) => equations == 1 ? "one equation" : Counted.Of(equations, "equation");

    private void FindWrongSigns(ProblemMatrix m, Line[] lines, double[] signs)
    {
        double[] diagonal = m.Diagonal();
        bool IsDefined(int k) => lines[k].IsFree && diagonal[k] > 0;
        bool IsSuspect(MatrixEntry entry)
        {
            var (i, j, value) = entry;
            double mirror = m[j, i],
                room = Math.Max(0, diagonal[i] * diagonal[j]) * (IsDefined(i) || IsDefined(j) ? 1 - Rounding : 1 + Rounding);
            bool lacksMirror = mirror == 0 && room == 0 && !IsDefined(i) && !IsDefined(j) && lines[j].Row >= 0;
            return i == j ? value < 0 : lacksMirror || (i < j && value * mirror > room);
        }

        MatrixEntry[] suspects = [.. m.Entries.Where(IsSuspect)];
        int most = Math.Clamp(m.NonzeroCount / EntriesPerSuspect, 1, MostSuspects);
        suspects = suspects.Length > most ? Array.FindAll(suspects, entry => m[entry.Column, entry.Row] != 0) : suspects;
        if (suspects.Length == 0 || suspects.Length > most || Monotonicity.Holds(m, context))
        {
            return;
        }

        string Row(int k) => model.Wording.Row(lines[k].Row);
        string Column(int k) => model.Wording.Variable(lines[k].Column);

        // The share of the entries of the same families of rows and variables that have the other sign, as they were written.
        double Oddity(int i, int j)
        {
            var (row, column) = (FamilyOf(Row(i)), FamilyOf(Column(j)));
            return m.Entries.Where(
                entry => lines[entry.Row].Row >= 0 && FamilyOf(Row(entry.Row)) == row && FamilyOf(Column(entry.Column)) == column)
                .Average(entry => entry.Value * signs[entry.Row] * m[i, j] * signs[i] < 0 ? 1.0 : 0);
        }

        foreach (var (first, second, _) in suspects)
        {
            bool hasMirror = first != second && m[second, first] != 0;
            var (i, j) = hasMirror && Oddity(second, first) > Oddity(first, second) ? (second, first) : (first, second);
            Suspects.AddRange(lines[i].Column, lines[j].Column);
            Hints.Add((i == j, hasMirror) switch
            {
                (true, _) => $"The sign of {Column(i)} in its own row, {Row(i)}, keeps the model from being monotone.",
                (_, true) =>
                    $"The sign of {Column(j)} in {Row(i)} keeps the model from being monotone, or else that of {Column(i)} in {Row(j)}.",
                _ => $"{Column(j)} stands in {Row(i)}, but {Column(i)} is missing from {Row(j)}, so the model is not monotone.",
            });
        }
    }

    /// <summary>A variable of the square model and its row, by the user's indices. The row is negative if it is missing.</summary>
    private sealed record Line(int Column, int Row, bool IsFree);
}
