namespace LcpMilp.Tests.Networks;

/// <summary>A seeded ReLU network with one output over the cube from −1 to 1, and the ways of writing it as an LPCC.</summary>
internal sealed class RandomNetwork
{
    private const double Infinity = double.PositiveInfinity;

    private readonly int inputs;

    /// <summary>By layer and unit: the weights, and then the bias.</summary>
    private readonly double[][][] layers;

    /// <summary>The weights are multiples of one over <paramref name="grid"/>. A coarse one makes ties and dead units.</summary>
    public RandomNetwork(Random random, int inputs, int[] widths, double grid)
    {
        int[] sizes = [inputs, .. widths, 1];
        double[] Weights(int count) =>
            [.. Enumerable.Range(0, count + 1).Select(_ => Math.Round(((2 * random.NextDouble()) - 1) * grid) / grid)];
        (this.inputs, layers) =
            (inputs, [.. sizes.Zip(sizes[1..], (from, to) => Enumerable.Range(0, to).Select(_ => Weights(from)).ToArray())]);
    }

    public enum Writing
    {
        /// <summary>plus − minus = Wh + b.</summary>
        Parts,

        /// <summary>The level has a variable and a row of its own.</summary>
        Levels,

        /// <summary>A free h with a slack for each of h ≥ 0 and h ≥ Wh + b.</summary>
        Maximum,

        /// <summary>Free inputs with their bounds as rows, and outputs that are read from the negative parts.</summary>
        Mirrored,
    }

    public double OutputAt(IEnumerable<double> input)
    {
        double[] values = [.. input];
        foreach (var layer in layers)
        {
            double floor = layer == layers[^1] ? -Infinity : 0;
            values = Array.ConvertAll(layer, unit => Math.Max(floor, unit[^1] + values.Zip(unit, (value, weight) => value * weight).Sum()));
        }

        return values[0];
    }

    /// <summary>The first variables are the inputs, and the last is the output, which is the cost if there is one.</summary>
    public Lpcc AsLpcc(Writing writing, bool hasCost, double least = -Infinity, double most = Infinity)
    {
        List<(double Lower, double Upper)> columns = [], rows = [];
        List<MatrixEntry> entries = [];
        List<ComplementaryPair> pairs = [];
        int Column(double lower, double upper = Infinity)
        {
            columns.Add((lower, upper));
            return columns.Count - 1;
        }

        void Row(IEnumerable<(int Column, double Weight)> terms, double lower, double upper)
        {
            entries.AddRange(terms.Where(term => term.Weight != 0).Select(term => new MatrixEntry(rows.Count, term.Column, term.Weight)));
            rows.Add((lower, upper));
        }

        int[] signal = [.. Enumerable.Range(0, inputs).Select(_ => writing == Writing.Mirrored ? Column(-Infinity) : Column(-1, 1))];
        Array.ForEach(writing == Writing.Mirrored ? signal : [], input => Row([(input, 2)], -2, 2));
        void Define(double[] unit, params (int, double)[] own) =>
            Row([.. own, .. signal.Zip(unit, (j, weight) => (j, -weight))], unit[^1], unit[^1]);
        int Rectified(double[] unit)
        {
            var (plus, minus) = (Column(0), Column(0));
            pairs.Add(new ComplementaryPair(plus, minus));
            int extra = writing is Writing.Levels or Writing.Maximum ? Column(-Infinity) : -1;
            switch (writing)
            {
                case Writing.Levels:
                    Define(unit, (extra, 1));
                    Row([(plus, 1), (minus, -1), (extra, -1)], 0, 0);
                    return plus;
                case Writing.Maximum:
                    Define(unit, (extra, 1), (minus, -1));
                    Row([(extra, 4), (plus, -1)], 0, 0);
                    return extra;
                case Writing.Mirrored:
                    Define([.. unit.Select(weight => -weight)], (plus, 1), (minus, -1));
                    return minus;
                default:
                    Define(unit, (plus, 1), (minus, -1));
                    return plus;
            }
        }

        Array.ForEach(layers[..^1], layer => signal = Array.ConvertAll(layer, Rectified));
        Define(layers[^1][0], (Column(least, most), 1));
        return Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Count, columns.Count, entries),
            rows.Select(row => row.Lower),
            rows.Select(row => row.Upper),
            pairs,
            hasCost ? [.. new double[columns.Count - 1], 1] : null,
            columns.Select(column => column.Lower),
            columns.Select(column => column.Upper));
    }
}
