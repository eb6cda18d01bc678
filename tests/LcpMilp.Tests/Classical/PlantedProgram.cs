namespace LcpMilp.Tests.Classical;

public enum Curvature
{
    None,
    Symmetric,
    Unsymmetric,
}

/// <summary>
/// A sparse, degenerate program typed in tenths, as the mixed LCP of its optimality conditions. It has bounds of every kind, repeated and
/// dependent equations, equations written as two inequalities, big-M rows, and rows and columns with one entry.
/// </summary>
internal sealed class PlantedProgram
{
    private const double None = double.PositiveInfinity;
    private const decimal BigM = 1e9m;

    private static readonly (double Lower, double Upper)[] Boxes =
        [(0, None), (0, None), (-None, None), (-2, 3), (-None, 1), (2, 2), (0, 1e9)];

    private readonly int seed;
    private readonly List<(double Lower, double Upper)> boxes = [];
    private readonly List<decimal> solution = [];
    private readonly List<decimal> slopes = [];
    private readonly List<(int Row, int Column, decimal Value)> curved = [];
    private readonly List<Constraint> constraints = [];

    public PlantedProgram(Random random, int variables, Curvature curvature)
    {
        seed = random.Next();
        for (int j = 0; j < variables; j++)
        {
            var box = Boxes[random.Next(Boxes.Length)];
            double value = Math.Clamp(random.Next(-60, 70) / 10.0, box.Lower, box.Upper);
            boxes.Add(box);
            solution.Add((decimal)value);
            slopes.Add(random.Next(3) * (value == box.Lower ? 0.7m : value == box.Upper ? -0.7m : 0));
        }

        for (int k = 0; curvature != Curvature.None && k < variables / 4; k++)
        {
            int i = random.Next(variables), j = (i + 1 + random.Next(variables - 1)) % variables;
            decimal twist = curvature == Curvature.Unsymmetric ? 0.1m * random.Next(1, 9) : 0;
            curved.AddRange([(i, i, 1), (j, j, 0.09m), (i, j, 0.3m + twist), (j, i, 0.3m - twist)]);
        }

        for (int i = 0; i < 2 * variables / 3; i++)
        {
            AddConstraint(random, variables);
        }
    }

    /// <summary>The decades over which the variables' units vary each way.</summary>
    public int Decades { get; init; }

    /// <summary>Whether each row gets a factor of its own, which hides the symmetry.</summary>
    public bool ScalesRows { get; init; }

    public static IEnumerable<PlantedProgram> Series(int seed, int count, Curvature curvature, int mostVariables = 120)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(k =>
            new PlantedProgram(random, random.Next(4, mostVariables), curvature) { Decades = k % 3, ScalesRows = k % 2 == 1 });
    }

    public MixedLcp Solvable() => Conditions(constraints, []);

    /// <summary>Adds a constraint that asks a sum of others to be a little below zero.</summary>
    public MixedLcp Infeasible()
    {
        var chosen = constraints.Where((row, i) => i % 3 == 0 && row.Slack < BigM).ToList();
        var terms = chosen.SelectMany(row => row.Terms).Select(term => (term.Column, -term.Value));
        return Conditions([.. constraints, new([.. terms], -chosen.Sum(row => row.Slack) - 0.1m, 0, IsEquation: false)], []);
    }

    /// <summary>Adds three variables that can rise together at a profit, and leave every constraint as it is.</summary>
    public MixedLcp Unbounded()
    {
        int first = solution.Count;
        (int, decimal)[] Extra(int i) =>
            [(first, 0.1m * (1 + (i % 4))), (first + 1, 0.1m * (i % 7)), (first + 2, -0.1m * (1 + (i % 4) + (i % 7)))];
        var rows = constraints.Select((row, i) => i % 3 == 0 ? row with { Terms = [.. row.Terms, .. Extra(i)] } : row);
        return Conditions([.. rows], [1, 2, -3.1m]);
    }

    private void AddConstraint(Random random, int variables)
    {
        (int, decimal)[] terms =
            [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => (random.Next(variables), 0.1m * random.Next(-30, 31)))];
        var equations = constraints.FindAll(row => row.IsEquation);
        switch (random.Next(8))
        {
            case 0 when equations.Count > 1:
                var scaled = equations[^1].Terms.Select(term => (term.Column, 0.3m * term.Value));
                constraints.Add(new([.. equations[random.Next(equations.Count)].Terms, .. scaled], 0, 0, IsEquation: true));
                break;
            case 1:
                constraints.Add(new(terms, 0, 1.5m, IsEquation: false));
                constraints.Add(new([.. terms.Select(term => (term.Item1, -term.Item2))], 0, 0, IsEquation: false));
                break;
            case 2 or 3 or 4:
                constraints.Add(new(terms, 0, 0.1m * random.Next(-20, 21), IsEquation: true));
                break;
            default:
                decimal slack = random.Next(8) == 0 ? BigM : 0.4m * random.Next(2);
                constraints.Add(new(terms, slack, slack == 0 ? 0.6m * random.Next(3) : 0, IsEquation: false));
                break;
        }
    }

    private MixedLcp Conditions(List<Constraint> rows, decimal[] extraSlopes)
    {
        int variables = solution.Count + extraSlopes.Length;
        var coupling = rows.SelectMany((row, i) => row.Terms.Select(term => (Row: variables + i, term.Column, term.Value))).ToList();
        var entries = curved.Concat(coupling).Concat(coupling.Select(entry => (Row: entry.Column, Column: entry.Row, Value: -entry.Value)))
            .GroupBy(entry => (entry.Row, entry.Column), (at, group) => (at.Row, at.Column, Value: group.Sum(entry => entry.Value)))
            .ToList();
        decimal[] z = [.. solution, .. extraSlopes.Select(_ => 0m), .. rows.Select(row => row.Multiplier)];
        decimal[] q = [.. slopes, .. extraSlopes, .. rows.Select(row => row.Slack)];
        entries.ForEach(entry => q[entry.Row] -= entry.Value * z[entry.Column]);
        (double Lower, double Upper)[] all =
            [.. boxes, .. extraSlopes.Select(_ => (0.0, None)), .. rows.Select(row => (row.IsEquation ? -None : 0, None))];

        var random = new Random(seed);
        decimal[] units = [.. z.Select(_ => (decimal)Math.Pow(10, random.Next(-Decades, Decades + 1)))];
        decimal[] factors = [.. units.Select(unit => unit * (ScalesRows ? 0.1m * random.Next(1, 100) : 1))];
        double InUnits(double bound, int i) => double.IsFinite(bound) ? (double)((decimal)bound / units[i]) : bound;
        var matrix = entries.Select(entry =>
            new MatrixEntry(entry.Row, entry.Column, (double)(entry.Value * factors[entry.Row] * units[entry.Column])));
        return Lcp.FromEntries(matrix, q.Select((value, i) => (double)(value * factors[i])))
            .WithBounds(all.Select((box, i) => InUnits(box.Lower, i)), all.Select((box, i) => InUnits(box.Upper, i)));
    }

    /// <summary>A row with its slack and its multiplier at the planted solution.</summary>
    private sealed record Constraint((int Column, decimal Value)[] Terms, decimal Slack, decimal Multiplier, bool IsEquation);
}
