namespace LcpMilp.Formats.Arrays;

/// <summary>Arrays under their <see cref="Keys"/>, and the one place where they become a problem.</summary>
internal sealed class ProblemParts
{
    private readonly Dictionary<string, NumberArray> parts = [];

    public NumberArray? this[string key] => parts.GetValueOrDefault(key);

    /// <summary>What was left out or assumed on the way here, for the user to see once the problem has been read.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What a model file gives in place of arrays.</summary>
    public ImportedModel? Model { get; init; }

    public IEnumerable<NumberArray> Arrays => parts.Values;

    public void Add(string key, NumberArray array)
    {
        if (!parts.TryAdd(key, array))
        {
            throw new InvalidProblemException($"{key} is given twice");
        }
    }

    /// <summary>Adds bounds unless they are the default ones, so that a column of zeros leaves an LCP plain.</summary>
    public void AddBounds(string key, NumberArray bounds)
    {
        double usual = key == Keys.Lower ? 0 : double.PositiveInfinity;
        if (bounds.ToVector(key).AsSpan().ContainsAnyExcept(usual))
        {
            Add(key, bounds);
        }
    }

    /// <summary>Takes q from a second file in place of any q here, with the bounds that it brings.</summary>
    public void TakeVectors(ProblemParts second, string secondName)
    {
        RequireSameOrder(second.Require(Keys.Q), secondName);
        foreach (var (key, array) in second.parts)
        {
            if (key is not (Keys.Q or Keys.Lower or Keys.Upper or Keys.FrictionIndex))
            {
                second.Warnings.Add($"its {key} is not used, as a second file gives only q and bounds");
                continue;
            }

            if (Has(key))
            {
                Warnings.Add($"its {key} is not used; the {key} of {secondName} replaces it");
            }

            parts[key] = array;
        }
    }

    public Problem ToProblem()
    {
        if (Model is not null)
        {
            return Model.Problem;
        }

        if (Has(Keys.M) || Has(Keys.Q))
        {
            RequireOnly(Keys.OfLcp, "an LCP");
            return ToLcp();
        }

        if (Has(Keys.Pairs) || Has(Keys.Constraints) || Has(Keys.Objective) || Has(Keys.Quadratic))
        {
            RequireOnly(Keys.OfLpcc, "an LPCC");
            return ToLpcc();
        }

        if (Has(Keys.A) || Has(Keys.B))
        {
            RequireOnly(Keys.OfGame, "a game");
            return ToGame();
        }

        throw new InvalidProblemException("there is no problem in it: an LCP needs M and q, an LPCC constraints and pairs, and a game A and B");
    }

    private static int Index(double value, string key, int place) => value is >= 0 and < ReadLimits.Order && double.IsInteger(value)
        ? (int)value
        : throw new InvalidProblemException(FormattableString.Invariant($"{key}[{place}] holds {value}, which is not the index of a variable"));

    /// <summary>A list of entries has no order of its own, and would stretch to any q.</summary>
    private void RequireSameOrder(NumberArray q, string secondName)
    {
        if (this[Keys.M] is not { HasShape: false } m)
        {
            return;
        }

        int length = q.ToVector(Keys.Q).Length, reach = Math.Max(m.Rows, m.Columns);
        int? stated = Vector(Keys.Q)?.Length;
        string ofQ = $"q has {Counted.Of(length, "entry")}";
        if (stated is { } order && order != length)
        {
            throw new InvalidProblemException($"M is of order {order}, as the q beside it shows, but the second {ofQ}");
        }

        if (stated is not null || reach >= length)
        {
            return;
        }

        // A sparse matrix may well end in a few empty rows.
        string mismatch = $"the entries of M reach order {reach}, but {ofQ}";
        Warnings.Add(length - reach <= Math.Max(2, length / 10)
            ? $"{mismatch} in {secondName}; the last rows and columns are taken to be empty"
            : throw new InvalidProblemException($"{mismatch}; if the rest of M is empty, add the entry [{length - 1}, {length - 1}, 0]"));
    }

    private bool Has(string key) => parts.ContainsKey(key);

    private NumberArray Require(string key) => this[key] ?? throw new InvalidProblemException($"{key} is missing");

    private double[]? Vector(string key) => this[key]?.ToVector(key);

    private void RequireOnly(string[] allowed, string kind)
    {
        foreach (string key in parts.Keys)
        {
            if (Array.IndexOf(allowed, key) < 0)
            {
                throw new InvalidProblemException($"{key} does not belong in {kind}, which has {string.Join(", ", allowed)}");
            }
        }
    }

    private Problem ToLcp()
    {
        var m = Require(Keys.M);
        double[] q = Require(Keys.Q).ToVector(Keys.Q);
        var lcp = Lcp.FromMatrix(m.HasShape ? m.ToMatrix(Keys.M, m.Rows, m.Columns) : m.ToMatrix(Keys.M, q.Length, q.Length), q);
        if (Vector(Keys.FrictionIndex) is { } indices)
        {
            // ODE and Bullet write −1 for none.
            static int? Normal(double value, int place) =>
                value is -1 or double.NegativeInfinity ? null : Index(value, Keys.FrictionIndex, place);
            return lcp.WithBounds(Vector(Keys.Lower), Vector(Keys.Upper)).WithFriction(indices.Select(Normal));
        }

        return Has(Keys.Lower) || Has(Keys.Upper) ? lcp.WithBounds(Vector(Keys.Lower), Vector(Keys.Upper)) : lcp;
    }

    private BimatrixGame ToGame()
    {
        NumberArray a = Require(Keys.A), b = Require(Keys.B);
        int rows = Math.Max(a.Rows, b.Rows), columns = Math.Max(a.Columns, b.Columns);
        return BimatrixGame.FromMatrices(a.ToMatrix(Keys.A, rows, columns), b.ToMatrix(Keys.B, rows, columns));
    }

    private Lpcc ToLpcc()
    {
        bool needsPairs = Has(Keys.Pairs) || !(Has(Keys.Integers) || Has(Keys.Quadratic));
        var pairs = needsPairs ? ToPairs(Require(Keys.Pairs)) : [];
        var quadratic = this[Keys.Quadratic];
        var constraints = this[Keys.Constraints] ?? NumberArray.FromRowMajor(0, 0, ArraySegment<double>.Empty);
        double[]? objective = Vector(Keys.Objective), lower = Vector(Keys.Lower), upper = Vector(Keys.Upper);
        double[]? rowLower = Vector(Keys.RowLower), rowUpper = Vector(Keys.RowUpper);
        if (constraints.Rows > 0 && rowLower is null && rowUpper is null)
        {
            throw new InvalidProblemException("constraints needs rowLower or rowUpper, or its rows constrain nothing");
        }

        int paired = pairs.Length == 0 ? 0 : pairs.Max(pair => Math.Max(pair.First, pair.Second)) + 1;
        int squared = Math.Max(quadratic?.Rows ?? 0, quadratic?.Columns ?? 0);
        int columns = (objective ?? lower ?? upper)?.Length ?? Math.Max(Math.Max(constraints.Columns, paired), squared);
        var matrix = constraints.ToMatrix(Keys.Constraints, (rowLower ?? rowUpper)?.Length ?? 0, columns);
        var lpcc = Lpcc.FromMatrix(matrix, rowLower, rowUpper, pairs, objective, lower, upper);
        WarnOfRaisedBounds(lpcc);
        if (Vector(Keys.Integers) is { } integers)
        {
            lpcc = lpcc.WithIntegers(integers.Select((value, place) => Index(value, Keys.Integers, place)));
        }

        return quadratic is null ? lpcc : lpcc.WithQuadratic(quadratic.ToMatrix(Keys.Quadratic, lpcc.VariableCount, lpcc.VariableCount));
    }

    private void WarnOfRaisedBounds(Lpcc lpcc)
    {
        if (!Has(Keys.Lower))
        {
            return;
        }

        int[] raised = [.. lpcc.Pairs.SelectMany(pair => new[] { pair.First, pair.Second }).Where(j => lpcc.Lower[j] < 0).Distinct()];
        if (raised is [var first, ..])
        {
            string bound = double.IsFinite(lpcc.Lower[first]) ? Text.NumberText.Format(lpcc.Lower[first]) : "minus infinity";
            string others = raised.Length > 1 ? $"; the same goes for {raised.Length - 1} more" : "";
            Warnings.Add($"variable {first} is in a pair, so its lower bound is 0 and not {bound}{others}");
        }
    }

    private static ComplementaryPair[] ToPairs(NumberArray array)
    {
        if (array.Rows > 0 && array.Columns != 2)
        {
            throw new InvalidProblemException($"pairs must be a list of [i, j], but it is {array.Shape}");
        }

        double[] indices = array.ToRowMajor(Keys.Pairs);
        var pairs = new ComplementaryPair[array.Rows];
        for (int k = 0; k < pairs.Length; k++)
        {
            pairs[k] = new ComplementaryPair(Index(indices[2 * k], Keys.Pairs, k), Index(indices[(2 * k) + 1], Keys.Pairs, k));
        }

        return pairs;
    }
}
