namespace LcpMilp.Formats.Import;

/// <summary>
/// States any model as an LPCC or a GLCP. The model's variables come first. Each further one is a nonnegative slack that one equation
/// defines: a distance to a bound, a part of a function or of a variable with either sign, or a sum over part of an SOS1 set.
/// </summary>
internal sealed class LpccForm
{
    private readonly AlgebraicModel model;
    private readonly MatrixBuilder matrix;
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly List<double> lower;
    private readonly List<double> upper;
    private readonly List<ComplementaryPair> pairs = [];

    /// <summary>The equation of each slack.</summary>
    private readonly List<int> slackRows = [];
    private readonly List<string?> rowNames = [];
    private readonly List<string?> variableNames;

    /// <summary>The user's name for what the rows and slacks that are being added serve, or null.</summary>
    private string? subject;

    public LpccForm(AlgebraicModel model)
    {
        this.model = model;
        matrix = new MatrixBuilder(model.RowCount, model.Matrix.NonzeroCount + model.Conditions.Length);
        (lower, upper) = ([.. model.Lower], [.. model.Upper]);
        variableNames = [.. Enumerable.Range(0, model.VariableCount).Select(NameOf)];
        AddRows();
        Array.ForEach(model.Conditions, AddCondition);
        Dictionary<int, int[]> parts = [];
        foreach (int[] set in model.Sets.Where(set => set.Length > 1))
        {
            int[] members = [.. set.SelectMany(j => parts.TryGetValue(j, out int[]? known) ? known : parts[j] = NonnegativeParts(j))];
            AllowOneOf(members);
        }

        SeparateCrossedBounds();
        Problem = Build();
        Problem.Names = new ProblemNames(variableNames, rowNames);
    }

    public Lpcc Problem { get; }

    /// <summary>
    /// The problem's point or direction for one of the model. A slack within the tolerance of its equation's terms is zero.
    /// </summary>
    public double[] WithSlacks(ReadOnlySpan<double> point, double tolerance, bool isDirection)
    {
        double[] x = new double[Problem.VariableCount];
        point.CopyTo(x);
        foreach (var (k, row) in slackRows.Index())
        {
            int slack = model.VariableCount + k;
            var (excess, size) = Residuals.Row(Problem.Constraints, row, isDirection ? 0 : -rowLower[row], x);
            double value = -excess / Problem.Constraints[row, slack];
            x[slack] = value > tolerance * size ? value : 0;
        }

        return x;
    }

    private string? NameOf(int variable) => model.Names.Variables.ElementAtOrDefault(variable);

    private void BeginWith(int variable, string part) => subject = NameOf(variable) is { } name ? $"{name}_{part}" : null;

    private void AddRows()
    {
        for (int row = 0; row < model.RowCount; row++)
        {
            subject = model.Names.Rows.ElementAtOrDefault(row);
            var (least, most) = (model.RowLower[row], model.RowUpper[row]);
            if (least > most)
            {
                matrix.AddRowOf(model.Matrix, row);
                EndRow(least, double.PositiveInfinity);
                least = double.NegativeInfinity;
            }

            if (!model.IsUnbounded(row))
            {
                matrix.AddRowOf(model.Matrix, row);
                EndRow(least, most);
            }
        }
    }

    private void AddCondition(Condition condition)
    {
        int j = condition.Variable;
        if (condition.AtLower && condition.AtUpper && model.Lower[j] == model.Upper[j])
        {
            return;
        }

        var (positive, negative) = PartsOfFunction(condition);
        if (condition.AtLower)
        {
            pairs.Add(new ComplementaryPair(model.Lower[j] == 0 ? j : Distance(j, model.Lower[j], -1), positive));
        }

        if (condition.AtUpper)
        {
            pairs.Add(new ComplementaryPair(Distance(j, model.Upper[j], 1), negative));
        }
    }

    /// <summary>The variables p and n of F = p − n. One that the condition does not allow is −1.</summary>
    private (int Positive, int Negative) PartsOfFunction(Condition condition)
    {
        bool isOneSided = condition.AtLower != condition.AtUpper;
        if (isOneSided && condition.Constant == 0 && model.Matrix.ColumnsOf(condition.Row) is [int sole]
            && model.Matrix.ValuesOf(condition.Row)[0] > 0 == condition.AtLower)
        {
            lower[sole] = Math.Max(0, lower[sole]);
            return condition.AtLower ? (sole, -1) : (-1, sole);
        }

        subject = model.Names.Rows.ElementAtOrDefault(condition.Row);
        matrix.AddRowOf(model.Matrix, condition.Row);
        var parts = (condition.AtLower ? AddSlack(-1) : -1, condition.AtUpper ? AddSlack(1) : -1);
        EndEquation(-condition.Constant);
        return parts;
    }

    /// <summary>The slack s of x + sign · s = bound.</summary>
    private int Distance(int variable, double bound, double sign)
    {
        BeginWith(variable, sign < 0 ? "lower" : "upper");
        matrix.Add(variable, 1);
        int slack = AddSlack(sign);
        EndEquation(bound);
        return slack;
    }

    /// <summary>Nonnegative variables that are all zero just when this one is, provided that at most one of them is positive.</summary>
    private int[] NonnegativeParts(int variable)
    {
        if (lower[variable] >= 0)
        {
            return [variable];
        }

        BeginWith(variable, "parts");
        matrix.Add(variable, 1);
        int[] parts = upper[variable] > 0
            ? [AddSlack(-1, upper[variable]), AddSlack(1, -lower[variable])]
            : [AddSlack(1, -lower[variable])];
        EndEquation(0);
        return parts;
    }

    /// <summary>
    /// Pairs the sum of one half with that of the other, and so on within each. That takes linear room, and halves a set at a branch.
    /// </summary>
    private (int Left, int Right) AllowOneOf(ReadOnlySpan<int> members)
    {
        var (left, right) = (Sum(members[..(members.Length / 2)]), Sum(members[(members.Length / 2)..]));
        pairs.Add(new ComplementaryPair(left, right));
        return (left, right);
    }

    private int Sum(ReadOnlySpan<int> members)
    {
        if (members is [int only])
        {
            return only;
        }

        var (left, right) = AllowOneOf(members);
        subject = null;
        matrix.Add(Math.Min(left, right), 1);
        matrix.Add(Math.Max(left, right), 1);
        int sum = AddSlack(-1);
        EndEquation(0);
        return sum;
    }

    /// <summary>
    /// A problem cannot hold bounds that cross, so the upper one becomes a row, and the solver finds that nothing meets it.
    /// </summary>
    private void SeparateCrossedBounds()
    {
        for (int j = 0; j < lower.Count; j++)
        {
            if (lower[j] > upper[j])
            {
                BeginWith(j, "upper");
                matrix.Add(j, 1);
                EndRow(double.NegativeInfinity, upper[j]);
                upper[j] = double.PositiveInfinity;
            }
        }
    }

    /// <summary>Puts a new slack at the end of the open row.</summary>
    private int AddSlack(double coefficient, double most = double.PositiveInfinity)
    {
        matrix.Add(lower.Count, coefficient);
        bool isSecond = slackRows is [.., int last] && last == rowLower.Count;
        variableNames.Add(subject is null ? null : $"{subject}_slack{(isSecond ? "2" : "")}");
        slackRows.Add(rowLower.Count);
        lower.Add(0);
        upper.Add(most);
        return lower.Count - 1;
    }

    private void EndEquation(double value) => EndRow(value + 0.0, value + 0.0);

    private void EndRow(double least, double most)
    {
        matrix.EndRow();
        rowNames.Add(subject);
        rowLower.Add(least);
        rowUpper.Add(most);
    }

    private Lpcc Build()
    {
        int count = lower.Count;
        var objective = model.SeeksAnyPoint ? null : model.Objective;
        double[]? costs = objective is null ? null : new double[count];
        for (int j = 0; j < objective?.Cost.Length; j++)
        {
            costs![j] = (objective.Sign * objective.Cost[j]) + 0.0;
        }

        var problem = Lpcc.FromMatrix(matrix.Build(count), rowLower, rowUpper, pairs, costs, lower, upper);
        if (objective?.Quadratic is { } quadratic)
        {
            var entries = quadratic.Entries.Select(entry => entry with { Value = objective.Sign * entry.Value });
            problem = problem.WithQuadratic(ProblemMatrix.FromEntries(count, count, entries));
        }

        return model.Integers.Length > 0 ? problem.WithIntegers(model.Integers) : problem;
    }
}
