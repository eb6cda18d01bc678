using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>Builds a system from another by changing numbers, dropping columns and rows, and appending columns.</summary>
internal sealed class SystemEdit(PairedSystem system)
{
    private readonly List<(int Like, double Lower, double Upper, double Cost)> appended = [];
    private int[] image = [];

    public double[] Lower { get; } = [.. system.Lower];

    public double[] Upper { get; } = [.. system.Upper];

    public double[] Constant { get; } = [.. system.Constant];

    public double[] Cost { get; } = [.. system.Cost ?? new double[system.Columns]];

    /// <summary>By variable. No pair may name one that is dropped.</summary>
    public bool[] IsDropped { get; } = new bool[system.Variables];

    public Pair[] Pairs { get; set; } = system.Pairs;

    /// <summary>The index of the first appended column, once the system is built.</summary>
    public int FirstAppended { get; private set; }

    /// <summary>By column: whether it is continuous and in no pair.</summary>
    public static bool[] PlainColumns(PairedSystem system)
    {
        var index = new PairIndex(system);
        bool[] isPlain = new bool[system.Columns];
        for (int j = 0; j < isPlain.Length; j++)
        {
            isPlain[j] = index.PairsOf(j).IsEmpty;
        }

        Array.ForEach(system.Integers, j => isPlain[j] = false);
        return isPlain;
    }

    /// <summary>Appends a column with the entries of another, or with none for −1.</summary>
    public void Append(int like, double lower, double upper, double cost) => appended.Add((like, lower, upper, cost));

    /// <summary>Adds a constant to the cost, as a column that is fixed at one.</summary>
    public void AddToCost(double constant)
    {
        if (constant != 0)
        {
            Append(-1, 1, 1, constant);
        }
    }

    public PairedSystem Build()
    {
        int[] columns = [.. Enumerable.Range(0, system.Columns).Where(j => !IsDropped[j])];
        int[] rows = [.. Enumerable.Range(system.Columns, system.Rows).Where(v => !IsDropped[v])];
        FirstAppended = columns.Length;
        image = new int[system.Variables];
        for (int v = 0, kept = 0; v < image.Length; v++)
        {
            image[v] = IsDropped[v] ? -1 : kept++ + (v < system.Columns ? 0 : appended.Count);
        }

        Side Image(Side side) => new((2 * image[side.Variable]) + (side.Code & 1));
        return new PairedSystem(
            BuildMatrix(rows),
            Array.ConvertAll(rows, v => Constant[v - system.Columns]),
            [.. columns.Select(j => Lower[j]), .. appended.Select(column => column.Lower), .. rows.Select(v => Lower[v])],
            [.. columns.Select(j => Upper[j]), .. appended.Select(column => column.Upper), .. rows.Select(v => Upper[v])],
            Array.ConvertAll(Pairs, pair => new Pair(Image(pair.First), Image(pair.Second))))
        {
            Cost = [.. columns.Select(j => Cost[j]), .. appended.Select(column => column.Cost)],
            Rounding = system.Rounding,
            Integers = [.. system.Integers.Where(j => !IsDropped[j]).Select(j => image[j])],
        };
    }

    /// <summary>The built system's columns at their earlier places, with zeros for those that were dropped.</summary>
    public double[] Spread(ReadOnlySpan<double> columns)
    {
        double[] point = new double[system.Columns];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = image[j] < 0 ? 0 : columns[image[j]];
        }

        return point;
    }

    private ProblemMatrix BuildMatrix(int[] rows)
    {
        int[] copyOf = new int[system.Columns];
        copyOf.AsSpan().Fill(-1);
        foreach (var (k, column) in appended.Index().Where(entry => entry.Item.Like >= 0))
        {
            copyOf[column.Like] = FirstAppended + k;
        }

        var matrix = new MatrixBuilder(rows.Length, system.Matrix.NonzeroCount);
        List<(int Column, double Value)> copies = [];
        foreach (int v in rows)
        {
            var columns = system.Matrix.ColumnsOf(v - system.Columns);
            var values = system.Matrix.ValuesOf(v - system.Columns);
            for (int k = 0; k < columns.Length; k++)
            {
                matrix.Add(image[columns[k]], IsDropped[columns[k]] ? 0 : values[k]);
                if (copyOf[columns[k]] >= 0)
                {
                    copies.Add((copyOf[columns[k]], values[k]));
                }
            }

            copies.Sort();
            copies.ForEach(copy => matrix.Add(copy.Column, copy.Value));
            copies.Clear();
            matrix.EndRow();
        }

        return matrix.Build(FirstAppended + appended.Count);
    }
}
