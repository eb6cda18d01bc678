using System.Globalization;
using System.Text;

namespace LcpMilp.Formats.Tests;

/// <summary>
/// A random .nl file with expression trees, named expressions, every kind of bound and condition, and integers in each group.
/// </summary>
internal sealed class RandomNl
{
    private readonly Random random;
    private readonly List<object[]> records = [];
    private readonly List<int> degreesOfDefined = [];
    private readonly int variables;
    private readonly int inTrees;
    private readonly string[] header;

    public RandomNl(int seed)
    {
        random = new Random(seed);
        int[] groups = [random.Next(1, 4), random.Next(3), random.Next(3), random.Next(4)];
        int[] whole = [.. groups.Select(size => random.Next(size + 1))];
        Integers = [.. whole.SelectMany((count, g) => Enumerable.Range(groups[..(g + 1)].Sum() - count, count))];
        (variables, inTrees) = (groups.Sum(), groups[0]);
        int rows = random.Next(1, 6), defined = random.Next(4);
        Enumerable.Range(0, defined).ToList().ForEach(Define);
        for (int row = 0; row < rows; row++)
        {
            records.Add(['C', row]);
            Tree(degree: 1, depth: 3);
        }

        records.Add(['O', 0, random.Next(2)]);
        Tree(degree: 2, depth: 4);
        int conditions = Bounds(rows);
        int[][] patterns = [.. Enumerable.Range(0, rows + 1).Select(_ => Pattern())];
        LinearParts(patterns);
        header =
        [
            $"{variables} {rows} 1 0 0", $"{rows} 1 0 {conditions} 0 0", "0 0",
            $"{groups[0] + groups[1]} {(groups[2] > 0 ? groups[..3].Sum() : groups[0])} {groups[0]}", "0 0 ARITHMETIC 1",
            $"0 {whole[3]} {whole[0]} {whole[1]} {whole[2]}", $"{patterns[..^1].Sum(row => row.Length)} {patterns[^1].Length}", "0 0",
            $"{defined} 0 0 0 0",
        ];
    }

    public int[] Integers { get; }

    public byte[] Text()
    {
        var lines = records.Select(record => record switch
        {
            // The AMPL Solver Library reads short constants in the binary form only.
            ['s', var value] => $"n{Words([value])}",
            [char key, .. var rest] => key + (char.IsDigit(key) ? " " : "") + Words(rest),
            _ => Words(record),
        });
        return Encoding.ASCII.GetBytes(Header('g', 0) + string.Join('\n', lines) + "\n");
    }

    public byte[] Binary(bool isBigEndian)
    {
        IEnumerable<byte> Bytes(object item) => item switch
        {
            char key => [(byte)key],
            int whole => Ordered(BitConverter.GetBytes(whole)),
            short small => Ordered(BitConverter.GetBytes(small)),
            _ => Ordered(BitConverter.GetBytes((double)item)),
        };
        IEnumerable<byte> Ordered(byte[] bytes) => isBigEndian == BitConverter.IsLittleEndian ? Enumerable.Reverse(bytes) : bytes;
        return [.. Encoding.ASCII.GetBytes(Header('b', isBigEndian ? 2 : 1)), .. records.SelectMany(record => record).SelectMany(Bytes)];
    }

    private static string Words(object[] items) =>
        string.Join(' ', items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));

    private string Header(char form, int arithmetic) =>
        $"{form}3 1 1 0\n {string.Join("\n ", header)}\n".Replace("ARITHMETIC", $"{arithmetic}", StringComparison.Ordinal);

    /// <summary>Whole, decimal or badly scaled, and never zero.</summary>
    private double Number() => ((2 * random.Next(2)) - 1) * random.Next(3) switch
    {
        0 => random.Next(1, 5),
        1 => random.Next(1, 400) / 100.0,
        _ => Math.Pow(10, (4 * random.NextDouble()) - 2),
    };

    private int[] Pattern() => [.. Enumerable.Range(0, variables).Where(j => j < inTrees || random.Next(2) == 0)];

    private void Define(int index)
    {
        int terms = random.Next(inTrees + 1), degree = random.Next(1, 3);
        records.Add(['V', variables + index, terms, 0]);
        records.AddRange(Enumerable.Range(0, terms).Select(j => new object[] { j, Number() }));
        records.Add(['o', 16]);
        Tree(degree, depth: 2);
        degreesOfDefined.Add(degree);
    }

    private void Tree(int degree, int depth)
    {
        (int Code, int[] Degrees) node = (depth == 0 ? -1 : random.Next(8)) switch
        {
            0 => (0, [degree, degree]),
            1 => (1, [degree, degree]),
            2 => (16, [degree]),
            3 => (54, [.. Enumerable.Repeat(degree, random.Next(3, 5))]),
            4 or 5 when random.Next(degree + 1) is var first => (2, [first, degree - first]),
            6 => (3, [degree]),
            7 => (5, [degree / 2]),
            _ => (-1, []),
        };
        if (node.Code < 0)
        {
            Leaf(degree);
            return;
        }

        records.Add(['o', node.Code]);
        records.AddRange(node.Code == 54 ? [[node.Degrees.Length]] : []);
        Array.ForEach(node.Degrees, each => Tree(each, depth - 1));
        records.AddRange(node.Code is 3 or 5 ? [['n', node.Code == 3 ? Number() : 2.0]] : []);
    }

    private void Leaf(int degree)
    {
        var defined = degreesOfDefined.Index().Where(each => each.Item <= degree).Select(each => variables + each.Index);
        int[] choices = [.. Enumerable.Range(0, inTrees), .. defined];
        records.Add((degree > 0 ? random.Next(8) : random.Next(3)) switch
        {
            0 => ['n', Number()],
            1 => ['s', (short)random.Next(-3, 4)],
            2 => ['l', random.Next(-3, 4)],
            _ => ['v', choices[random.Next(choices.Length)]],
        });
    }

    /// <summary>Returns the number of conditions.</summary>
    private int Bounds(int rows)
    {
        object[] Line(int kind) => kind switch
        {
            0 when Number() is var lower => ['0', lower, lower + Math.Abs(Number())],
            3 => ['3'],
            _ => [(char)('0' + kind), Number()],
        };
        int[] kinds = [.. Enumerable.Range(0, variables).Select(_ => random.Next(5))];
        records.Add(['b']);
        records.AddRange(kinds.Select(Line));
        records.Add(['r']);
        int conditions = 0;
        for (int row = 0; row < rows; row++)
        {
            bool isCondition = row < variables && kinds[row] < 3 && random.Next(2) == 0;
            conditions += isCondition ? 1 : 0;
            records.Add(isCondition ? ['5', kinds[row] == 0 ? random.Next(1, 4) : 3 - kinds[row], row + 1] : Line(random.Next(5)));
        }

        return conditions;
    }

    /// <summary>The last pattern is the objective's.</summary>
    private void LinearParts(int[][] patterns)
    {
        records.Add(['k', variables - 1]);
        records.AddRange(
            Enumerable.Range(1, variables - 1).Select(j => new object[] { patterns[..^1].Sum(row => row.Count(other => other < j)) }));
        foreach (var (row, pattern) in patterns.Index())
        {
            records.Add(row < patterns.Length - 1 ? ['J', row, pattern.Length] : ['G', 0, pattern.Length]);
            records.AddRange(pattern.Select(j => new object[] { j, random.Next(5) == 0 ? 0.0 : Number() }));
        }
    }
}
