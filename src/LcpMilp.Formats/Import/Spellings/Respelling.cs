namespace LcpMilp.Formats.Import;

/// <summary>
/// Rewrites what a file may say beyond linear rows, conditions and SOS1 sets in those terms. The model's variables and rows keep their
/// places. Each variable that is added is a nonnegative slack, named after what it serves.
/// </summary>
internal sealed class Respelling
{
    private readonly List<Definition> slacks = [];
    private readonly List<string> names;
    private readonly List<int[]> sets;

    private Respelling(AlgebraicModel model)
    {
        Source = model;
        (Lower, Upper, names, sets) = ([.. model.Lower], [.. model.Upper], [.. model.Names.Variables], [.. model.Sets]);
        (Conditions, Objective) = ([.. model.Conditions], model.Objective);
        Rows = [.. Enumerable.Range(0, model.RowCount).Select(model.EditableRow)];
        SwitchedParts.WidenBounds(this);
        RowProducts.Remove(this);
        SwitchedParts.Pair(this);
        Plain = Build();
    }

    public AlgebraicModel Source { get; }

    public AlgebraicModel Plain { get; }

    public List<EditableRow> Rows { get; }

    public List<double> Lower { get; }

    public List<double> Upper { get; }

    public Condition[] Conditions { get; }

    public ModelObjective? Objective { get; set; }

    /// <summary>
    /// The variables that went into the objective with their rows, in that order. They are fixed at zero in the plain model.
    /// </summary>
    public List<Definition> Eliminated { get; } = [];

    /// <summary>Null if the model is plain as it is.</summary>
    public static Respelling? Of(AlgebraicModel model) => model.IsPlain ? null : new Respelling(model);

    public string NameOfVariable(int variable) => variable < names.Count ? names[variable] : $"x{variable}";

    public string NameOfRow(int row) => Rows[row].Name ?? $"row{row}";

    /// <summary>The plain model's point or direction. A slack within the tolerance of its row's terms is zero.</summary>
    public double[] Extend(double[] values, double tolerance, bool isDirection)
    {
        double[] x = new double[Lower.Count];
        values.CopyTo(x, 0);
        Eliminated.ForEach(definition => x[definition.Variable] = 0);
        foreach (var slack in slacks)
        {
            var (value, size) = slack.At(x, isDirection);
            x[slack.Variable] = value > tolerance * Math.Max(isDirection ? 0 : 1, size) ? value : 0;
        }

        return x;
    }

    /// <summary>The file's point or direction.</summary>
    public double[] Restore(ReadOnlySpan<double> values, bool isDirection)
    {
        double[] x = values[..Source.VariableCount].ToArray();
        foreach (var definition in Enumerable.Reverse(Eliminated))
        {
            x[definition.Variable] = definition.At(x, isDirection).Value + 0.0;
        }

        return x;
    }

    public int AddRow(EditableRow row)
    {
        Rows.Add(row);
        return Rows.Count - 1;
    }

    /// <summary>
    /// Adds to a row a slack that makes up what it lacks of its lower bound (sign 1), or has beyond its upper one (sign −1).
    /// </summary>
    public int AddSlack(int row, double sign, string name, double most = double.PositiveInfinity)
    {
        int slack = Lower.Count;
        Lower.Add(0);
        Upper.Add(most);
        if (Source.Names.Variables.Length > 0)
        {
            names.Add(name);
        }

        Rows[row].Terms.Add((slack, sign));
        slacks.Add(new Definition(slack, sign, Rows[row], sign > 0 ? Rows[row].Lower : Rows[row].Upper));
        return slack;
    }

    /// <summary>Nonnegative variables p and n with p − n = form + constant. One that the range leaves no room for is null.</summary>
    public (int? Positive, int? Negative) PartsOf(List<(int Variable, double Factor)> form, double constant, Extent range, string name)
    {
        if (constant == 0 && form is [var (sole, factor)] && Lower[sole] >= 0)
        {
            return factor > 0 ? (sole, null) : (null, sole);
        }

        int row = AddRow(new EditableRow(name, [.. form], 0 - constant, 0 - constant));
        return (range.Most > 0 ? AddSlack(row, -1, $"{name}_plus", range.Most) : null,
            range.Least < 0 ? AddSlack(row, 1, $"{name}_minus", -range.Least) : null);
    }

    /// <summary>Lets at most one of two variables be nonzero. A missing one is zero.</summary>
    public void Pair(int? first, int? second)
    {
        if (first is not { } one || second is not { } other)
        {
            return;
        }

        if (one != other)
        {
            sets.Add([one, other]);
        }
        else
        {
            (Lower[one], Upper[one]) = (Math.Max(0, Lower[one]), Math.Min(0, Upper[one]));
        }
    }

    public Extent RangeOf(int variable) => new(Lower[variable], Upper[variable]);

    private AlgebraicModel Build()
    {
        int count = Lower.Count;
        var entries = Rows.SelectMany((row, i) => row.Terms.Select(term => new MatrixEntry(i, term.Variable, term.Factor)));
        double[] rowLower = [.. Rows.Select(row => row.Lower)], rowUpper = [.. Rows.Select(row => row.Upper)];
        return new AlgebraicModel(ProblemMatrix.FromEntries(Rows.Count, count, entries), rowLower, rowUpper, [.. Lower], [.. Upper])
        {
            Integers = Source.Integers,
            Conditions = Conditions,
            Sets = [.. sets],
            Objective = Objective is null ? null : Objective with
            {
                Cost = [.. Objective.Cost, .. new double[slacks.Count]],
                Quadratic = Objective.Quadratic is { } quadratic ? ProblemMatrix.FromEntries(count, count, quadratic.Entries) : null,
            },
            Names = new ModelNames([.. names], [.. Rows.Select(row => row.Name)]),
        };
    }
}
