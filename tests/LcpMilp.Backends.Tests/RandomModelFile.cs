using System.Globalization;

namespace LcpMilp.Backends.Tests;

/// <summary>A random model as an LP file and as fixed or free MPS. Two rows box each variable, so that it is never unbounded.</summary>
internal sealed class RandomModelFile
{
    private static readonly string[] Senses = ["L", "G", "L", "G", "E"];
    private static readonly string[] BoundKinds = ["", "FR", "MI", "LO", "UP", "LO UP", "MI UP", "FX", "PL"];

    private readonly Random random;
    private readonly bool isMaximised;
    private readonly double constant;
    private readonly Column[] columns;
    private readonly List<Row> rows = [];
    private readonly List<(int First, int Second, double Value)> triangle = [];
    private readonly List<int[]> sets = [];
    private readonly int setType;

    public RandomModelFile(int seed, bool hasIntegers, bool hasSets, bool isQuadratic, bool hasSwitches = false)
    {
        setType = hasSwitches ? 2 : 1;
        random = new Random(seed);
        (isMaximised, constant) = (random.Next(2) == 0, Number());
        columns = [.. Enumerable.Range(0, random.Next(3, 7)).Select(j =>
            new Column($"x{j}", Number(), hasIntegers && random.Next(2) == 0, Pick(BoundKinds), -random.Next(4), random.Next(1, 9)))];
        for (int i = random.Next(1, 4); i > 0; i--)
        {
            double[] entries = [.. columns.Select((_, j) => j == 0 || random.Next(3) > 0 ? Number() : 0)];
            rows.Add(new Row($"r{i}", Pick(Senses), entries, Number(), random.Next(3) == 0 ? Number() : null));
        }

        if (hasSwitches)
        {
            columns[0] = columns[0] with { IsInteger = true, Bounds = "" };
            columns[1] = columns[1] with { IsInteger = false, Bounds = "LO SC", Lower = random.Next(1, 4), Upper = random.Next(4, 9) };
            for (int i = 0; i < 3; i++)
            {
                double[] entries = [.. columns.Select((_, j) => j == 0 ? 0 : Number())];
                rows.Add(new Row($"i{i}", Pick(Senses), entries, Number(), null) { HoldsAt = random.Next(2) });
            }
        }

        foreach (int j in Enumerable.Range(0, columns.Length))
        {
            double[] unit = [.. columns.Select((_, k) => k == j ? 1.0 : 0)];
            rows.AddRange(new Row($"lo{j}", "G", unit, -12, null), new Row($"up{j}", "L", unit, 12, null));
            if (isQuadratic)
            {
                triangle.Add((j, j, (isMaximised ? -1 : 1) * random.Next(3, 6)));
                triangle.AddRange(j > 0 ? [(j - 1, j, random.Next(1, 15) / 10.0)] : []);
            }
        }

        sets.AddRange(Enumerable.Range(0, hasSets ? random.Next(1, 3) : 0).Select(_ =>
            Enumerable.Range(0, columns.Length).Where(j => j == 0 || random.Next(2) == 0).ToArray()));
    }

    /// <summary>The other readers take no range in this format, so it has none.</summary>
    public IEnumerable<string> Lp()
    {
        string Sum(IEnumerable<double> values) =>
            string.Concat(values.Zip(columns, (value, column) => value == 0 ? "" : Term(value, column.Name)));
        string products = string.Concat(
            triangle.Select(q => q.First == q.Second ? Term(q.Value, $"x{q.First}^2") : Term(2 * q.Value, $"x{q.First} * x{q.Second}")));
        return
        [
            isMaximised ? Pick("Maximize", "max") : Pick("MINIMIZE", "min"),
            $" cost:{Sum(columns.Select(column => column.Cost))}{(triangle.Count > 0 ? $" + [{products} ] / 2" : "")}{Term(constant, "")}",
            Pick("Subject To", "st", "s.t."),
            .. rows.Select(row => $" {Pick($"{row.Name}:", "")}{row.Condition}{Sum(row.Entries)} {Relation(row.Sense)} {Text(row.Side)}"),
            "Bounds",
            .. columns.Select(column => column.Bounds switch
            {
                "FR" => $" {column.Name} free",
                "MI" => $" {column.Name} >= -inf",
                "LO" => $" {column.Name} >= {column.Lower}",
                "UP" => $" {column.Name} <= {column.Upper}",
                "LO UP" or "LO SC" => $" {column.Lower} <= {column.Name} <= {column.Upper}",
                "MI UP" => $" -infinity <= {column.Name} <= {column.Upper}",
                "FX" => $" {column.Name} = {column.Lower}",
                _ => "\\ the default",
            }),
            .. columns.Where(column => column.IsInteger).GroupBy(column => column.Bounds == "" ? "Binary" : "General")
                .SelectMany(group => group.Select(column => $" {column.Name}").Prepend(group.Key)),
            .. columns.Where(column => column.Bounds == "LO SC").Select(column => $"Semi-Continuous\n {column.Name}"),
            .. sets.Select((set, k) => $"{(k == 0 ? "SOS\n" : "")} s{k}: S{setType}::{string.Concat(set.Select(j => $" x{j}:{j + 1}"))}"),
            "End",
        ];
    }

    public IEnumerable<string> Mps(bool isFixed)
    {
        string Line(string kind, string first, string second = "", double? value = null) =>
            (isFixed
                ? $" {kind,-2} {first,-8}  {second,-8}  {Text(value),12}"
                : $" {kind} {first}_ {second}{(second == "" ? "" : "_")} {Text(value)}").TrimEnd();
        string Marker(string word) => $"    marker    'MARKER'                 '{word}'";
        IEnumerable<string> Entries(Column column, int j) =>
        [
            .. column.IsInteger ? [Marker("INTORG")] : Array.Empty<string>(),
            Line("", column.Name, "cost", column.Cost),
            .. rows.Where(row => row.Entries[j] != 0).Select(row => Line("", column.Name, row.Name, row.Entries[j])),
            .. column.IsInteger ? [Marker("INTEND")] : Array.Empty<string>(),
        ];
        IEnumerable<string> Bounds(Column column) => column.Bounds.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(kind =>
                Line(kind, "bound", column.Name, kind switch { "LO" or "FX" => column.Lower, "UP" or "SC" => column.Upper, _ => null }));
        bool isFull = random.Next(2) == 0;
        var products =
            triangle.Concat(triangle.Where(q => isFull && q.First != q.Second).Select(q => (First: q.Second, Second: q.First, q.Value)));
        return
        [
            "NAME          random", "OBJSENSE", isMaximised ? "    MAX" : "    MIN",
            "ROWS", Line("N", "cost"), .. rows.Select(row => Line(row.Sense, row.Name)),
            "COLUMNS", .. columns.SelectMany(Entries),
            "RHS", Line("", "rhs", "cost", -constant), .. rows.Select(row => Line("", "rhs", row.Name, row.Side)),
            "RANGES", .. rows.Where(row => row.Range is not null).Select(row => Line("", "range", row.Name, row.Range)),
            "BOUNDS", .. columns.SelectMany(Bounds),
            .. sets.SelectMany((set, k) =>
                set.Select(j => Line("", $"x{j}") + $"   {j + 1}").Prepend($"{(k == 0 ? "SOS\n" : "")} S{setType} s{k}")),
            .. products.Order().Select((q, k) =>
                (k > 0 ? "" : isFull ? "QMATRIX\n" : "QUADOBJ\n") + Line("", $"x{q.First}", $"x{q.Second}", q.Value)),
            .. rows.Where(row => row.HoldsAt is not null)
                .Select((row, k) => (k == 0 ? "INDICATORS\n" : "") + Line("IF", row.Name, "x0", row.HoldsAt)),
            "ENDATA",
        ];
    }

    private static string Text(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";

    private static string Relation(string sense) => sense switch { "L" => "<=", "G" => ">=", _ => "=" };

    private static string Term(double value, string name) => $" {(value < 0 ? '-' : '+')} {Text(Math.Abs(value))} {name}";

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Whole or decimal, and never zero.</summary>
    private double Number() => ((2 * random.Next(2)) - 1) * (random.Next(2) == 0 ? random.Next(1, 6) : random.Next(1, 900) / 100.0);

    private sealed record Column(string Name, double Cost, bool IsInteger, string Bounds, int Lower, int Upper);

    private sealed record Row(string Name, string Sense, double[] Entries, double Side, double? Range)
    {
        /// <summary>The value of x0 at which the row holds, if it has an indicator.</summary>
        public int? HoldsAt { get; init; }

        public string Condition => HoldsAt is null ? "" : $" x0 = {HoldsAt} ->";
    }
}
