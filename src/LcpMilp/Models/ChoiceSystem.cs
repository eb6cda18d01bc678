namespace LcpMilp.Models;

/// <summary>The statement that a variable is at most, or at least, a value.</summary>
internal readonly record struct Limit(int Variable, bool IsUpper, double Value)
{
    /// <summary>The bound that it tightens.</summary>
    public Side Side => IsUpper ? Side.Upper(Variable) : Side.Lower(Variable);

    /// <summary>By how much a value breaks it.</summary>
    public double Excess(double value) => IsUpper ? value - Value : Value - value;
}

/// <summary>Two limits, of which every solution meets one.</summary>
/// <param name="First">Side 0.</param>
/// <param name="Second">Side 1.</param>
/// <param name="Pair">The user's pair that says so, or <see cref="NoPair"/> for the split of a column.</param>
internal readonly record struct Choice(Limit First, Limit Second, int Pair)
{
    public const int NoPair = -1;

    public Limit this[int side] => side == 0 ? First : Second;

    /// <summary>An integer is at most this whole number, or at least the next.</summary>
    public static Choice Split(int column, double at) => new(new(column, true, at), new(column, false, at + 1), NoPair);

    /// <summary>A function is positive only where its column is at the lower bound, or negative only where it is at the upper.</summary>
    public static Choice AtBound(int column, double bound, bool isUpper, int function, int pair) =>
        new(new(column, !isUpper, bound), new(function, !isUpper, 0), pair);
}

/// <summary>
/// A problem in the user's own rows and columns and no others, for evidence that must name them: a system without pairs, whose bounds
/// may cross, and the pairs as choices.
/// </summary>
internal sealed record ChoiceSystem(PairedSystem Linear, Choice[] Choices)
{
    public static ChoiceSystem From(Problem problem) => problem switch
    {
        Lcp lcp => From(lcp.AsMixed()),
        MixedLcp mixed => From(mixed),
        Lpcc lpcc => From(lpcc),
        _ => throw new ArgumentException($"{problem.Kind} must be restated as an LCP first", nameof(problem)),
    };

    /// <summary>A variable whose bounds cross, or −1.</summary>
    public int CrossedVariable()
    {
        for (int v = 0; v < Linear.Variables; v++)
        {
            if (Linear.Lower[v] > Linear.Upper[v])
            {
                return v;
            }
        }

        return -1;
    }

    /// <summary>The limits of the piece that values of all variables lie on: the nearer of each choice, and both of each integer.</summary>
    public IEnumerable<Limit> LimitsAt(double[] values)
    {
        // A limit that the bounds rule out is no choice.
        double Excess(Limit limit) =>
            limit.Excess(Linear.Anchor(limit.Side.Opposite)) > 0 ? double.PositiveInfinity : limit.Excess(values[limit.Variable]);
        return Choices.Select(choice => Excess(choice.First) <= Excess(choice.Second) ? choice.First : choice.Second)
            .Concat(
                Linear.Integers.SelectMany(j => new Limit[] { new(j, true, Math.Round(values[j])), new(j, false, Math.Round(values[j])) }));
    }

    /// <summary>That piece as a system, of which every point is a solution. The values must be one, up to rounding.</summary>
    public PairedSystem PieceAt(double[] values)
    {
        double[] lower = [.. Linear.Lower], upper = [.. Linear.Upper];
        foreach (var (v, isUpper, value) in LimitsAt(values))
        {
            (isUpper ? upper : lower)[v] = Math.Clamp(value, lower[v], upper[v]);
        }

        return Linear with { Lower = lower, Upper = upper };
    }

    /// <summary>These rows, in ascending order, with the columns that they hold and the choices among those.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="alsoKept">Further columns.</param>
    /// <param name="origin">For each variable of the part, the one of the whole.</param>
    public ChoiceSystem Part(int[] rows, IEnumerable<int> alsoKept, out int[] origin)
    {
        bool[] isKept = new bool[Linear.Columns];
        foreach (int row in rows)
        {
            foreach (int j in Linear.Matrix.ColumnsOf(row))
            {
                isKept[j] = true;
            }
        }

        foreach (int j in alsoKept)
        {
            isKept[j] = true;
        }

        origin = [.. Enumerable.Range(0, isKept.Length).Where(j => isKept[j]), .. rows.Select(row => Linear.Columns + row)];
        int[] image = new int[Linear.Variables];
        image.AsSpan().Fill(-1);
        double[] lower = new double[origin.Length], upper = new double[origin.Length], constant = new double[rows.Length];
        for (int v = 0; v < origin.Length; v++)
        {
            (image[origin[v]], lower[v], upper[v]) = (v, Linear.Lower[origin[v]], Linear.Upper[origin[v]]);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            constant[i] = Linear.Constant[rows[i]];
        }

        Limit Moved(Limit limit) => limit with { Variable = image[limit.Variable] };
        var linear = new PairedSystem(Linear.Matrix.Part(rows, image, origin.Length - rows.Length), constant, lower, upper, [])
        {
            Rounding = Linear.Rounding,
            Integers = [.. Linear.Integers.Select(j => image[j]).Where(j => j >= 0)],
        };
        var choices = Array.ConvertAll(Choices, choice => new Choice(Moved(choice.First), Moved(choice.Second), choice.Pair));
        return new ChoiceSystem(linear, Array.FindAll(choices, choice => choice.First.Variable >= 0 && choice.Second.Variable >= 0));
    }

    private static ChoiceSystem From(MixedLcp problem)
    {
        int n = problem.Order;
        double[] lower = [.. problem.Lower, .. new double[n]], upper = [.. problem.Upper, .. new double[n]];
        List<Choice> choices = [];
        for (int i = 0; i < n; i++)
        {
            if (double.IsFinite(lower[i]))
            {
                upper[n + i] = double.PositiveInfinity;
                choices.Add(Choice.AtBound(i, lower[i], isUpper: false, n + i, i));
            }

            if (double.IsFinite(upper[i]))
            {
                lower[n + i] = double.NegativeInfinity;
                choices.Add(Choice.AtBound(i, upper[i], isUpper: true, n + i, i));
            }
        }

        return new ChoiceSystem(new PairedSystem(problem.M, problem.Q.Raw(), lower, upper, []), [.. choices]);
    }

    private static ChoiceSystem From(Lpcc problem)
    {
        double[] lower = [.. problem.Lower, .. problem.RowLower];
        var choices = new Choice[problem.Pairs.Length];
        for (int k = 0; k < choices.Length; k++)
        {
            var (first, second) = problem.Pairs[k];
            (lower[first], lower[second]) = (Math.Max(0, lower[first]), Math.Max(0, lower[second]));
            choices[k] = new Choice(new(first, true, 0), new(second, true, 0), k);
        }

        var linear =
            new PairedSystem(problem.Constraints, new double[problem.RowLower.Length], lower, [.. problem.Upper, .. problem.RowUpper], []);
        return new ChoiceSystem(linear with { Cost = problem.Objective?.Raw(), Integers = [.. problem.Integers] }, choices);
    }
}
