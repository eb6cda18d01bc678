namespace LcpMilp.Models;

/// <summary>An LPCC under construction.</summary>
internal sealed class LpccDraft
{
    private readonly List<MatrixEntry> entries = [];
    private readonly List<(double Lower, double Upper)> rows = [];
    private readonly List<(double Lower, double Upper)> columns = [];

    public List<double> Cost { get; } = [];

    public List<ComplementaryPair> Pairs { get; } = [];

    /// <summary>Starts with the variables, costs, rows and pairs of a problem.</summary>
    public static LpccDraft From(Lpcc problem)
    {
        var draft = new LpccDraft();
        for (int j = 0; j < problem.VariableCount; j++)
        {
            draft.AddVariable(problem.Lower[j], problem.Upper[j], problem.Objective?[j] ?? 0);
        }

        for (int i = 0; i < problem.RowLower.Length; i++)
        {
            draft.AddRow(Terms(problem.Constraints, i), problem.RowLower[i], problem.RowUpper[i]);
        }

        draft.Pairs.AddRange(problem.Pairs);
        return draft;
    }

    /// <summary>A model as a problem with the same first variables. A side that is not a column at zero gets a variable for its gap.</summary>
    public static Lpcc ProblemOf(PairedSystem model)
    {
        var draft = new LpccDraft();
        for (int j = 0; j < model.Columns; j++)
        {
            draft.AddVariable(model.Lower[j], model.Upper[j], model.Cost?[j] ?? 0);
        }

        for (int i = 0, v = model.Columns; i < model.Rows; i++, v++)
        {
            draft.AddRow(Terms(model.Matrix, i), model.Lower[v] - model.Constant[i], model.Upper[v] - model.Constant[i]);
        }

        int GapOf(Side side)
        {
            int row = side.Variable - model.Columns;
            var terms = row < 0 ? [(side.Variable, 1)] : Terms(model.Matrix, row);
            double constant = side.Sign * ((row < 0 ? 0 : model.Constant[row]) - model.Anchor(side));
            bool isOwnGap = row < 0 && !side.IsUpper && constant == 0;
            return isOwnGap ? side.Variable : draft.AddGap(terms.Select(term => (term.Variable, side.Sign * term.Factor)), constant);
        }

        draft.Pairs.AddRange([.. model.Pairs.Select(pair => new ComplementaryPair(GapOf(pair.First), GapOf(pair.Second)))]);
        return draft.Build(model.Quadratic?.Entries ?? []).WithIntegers(model.Integers);
    }

    /// <summary>A row of a matrix as terms, on variables that start at an offset.</summary>
    public static IEnumerable<(int Variable, double Factor)> Terms(ProblemMatrix matrix, int row, int offset = 0) =>
        Enumerable.Range(matrix.RowStart[row], matrix.ColumnsOf(row).Length).Select(k => (offset + matrix.Columns[k], matrix.Values[k]));

    public int AddVariable(double lower = 0, double upper = double.PositiveInfinity, double cost = 0)
    {
        columns.Add((lower, upper));
        Cost.Add(cost);
        return columns.Count - 1;
    }

    public void AddRow(IEnumerable<(int Variable, double Factor)> terms, double lower, double upper)
    {
        entries.AddRange(terms.Select(term => new MatrixEntry(rows.Count, term.Variable, term.Factor)));
        rows.Add((lower, upper));
    }

    /// <summary>A new variable from zero to an upper bound that equals the terms plus a constant.</summary>
    public int AddGap(IEnumerable<(int Variable, double Factor)> terms, double constant, double upper = double.PositiveInfinity)
    {
        int gap = AddVariable(0, upper);
        AddRow(terms.Append((gap, -1)), 0 - constant, 0 - constant);
        return gap;
    }

    /// <summary>The problem with the linear costs.</summary>
    public Lpcc Build() => Lpcc.FromMatrix(
        ProblemMatrix.FromEntries(rows.Count, columns.Count, entries),
        rows.Select(row => row.Lower),
        rows.Select(row => row.Upper),
        Pairs,
        Cost,
        columns.Select(column => column.Lower),
        columns.Select(column => column.Upper));

    /// <summary>The problem with the linear costs and this Q.</summary>
    public Lpcc Build(IEnumerable<MatrixEntry> quadratic) =>
        Build().WithQuadratic(ProblemMatrix.FromEntries(columns.Count, columns.Count, quadratic));
}
