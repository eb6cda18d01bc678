namespace LcpMilp.Numerics;

/// <summary>
/// Makes a basis short and nearly orthogonal, by Schnorr and Euchner's LLL and block Korkine-Zolotarev reduction. Floating point only
/// chooses the steps. It uses no fused operations, so that every machine chooses the same ones.
/// </summary>
internal sealed class BasisReduction(LatticeBasis basis, SolveContext context)
{
    private const double Lovasz = 0.99, SizeReduced = 0.501;

    /// <summary>Entries up to this size leave the next equation room, and floating point enough digits.</summary>
    private const long SmallEntry = 1 << 10;

    /// <summary>Rounding could make the swaps go round in a circle. They end after this many for each pair of vectors.</summary>
    private const int MostSwapsPerPair = 200;
    private const int MostSizePasses = 8;

    private readonly int length = basis.Origin.Length;
    private readonly double[][] floats = Square(basis.Origin.Length);

    /// <summary>The Gram-Schmidt coefficients of each vector on the earlier ones.</summary>
    private readonly double[][] mu = Square(basis.Origin.Length);
    private readonly double[] squares = new double[basis.Origin.Length + 1];
    private readonly double[] products = new double[Kernels.Padded(basis.Origin.Length + 1)];

    /// <summary>In estimated nanoseconds.</summary>
    public double Effort { get; private set; }

    /// <summary>Restricts the basis to an equation, and keeps its entries small. False if no whole point is left.</summary>
    public bool TryRestrict(int[] variables, long[] weights, long rightSide)
    {
        Effort += 20.0 * length * length;
        if (!basis.TryRestrict(variables, weights, rightSide))
        {
            return false;
        }

        if (basis.LargestEntry > SmallEntry)
        {
            Reduce();
            MoveOriginNear(new double[length]);
        }

        return true;
    }

    /// <summary>LLL.</summary>
    public void Reduce() => Reduce(0, basis.Rank);

    /// <summary>After <see cref="Reduce()"/>: puts the shortest vector of each block first in it.</summary>
    public void Tour(int blockSize)
    {
        for (int first = 0, valid = basis.Rank; first < basis.Rank - 1 && !context.ShouldStop(); first++)
        {
            int end = Math.Min(first + blockSize, basis.Rank);
            Reduce(Math.Min(valid, end), end);
            valid = Math.Max(valid, end);
            var block = new ShortestVector(mu, squares, first, end);
            if (block.Below(Lovasz * squares[first]) is { } coefficients)
            {
                Insert(first, coefficients);
                Reduce(first, valid = end);
            }

            Effort += block.Effort;
        }

        Reduce();
    }

    /// <summary>After <see cref="Reduce()"/>: Babai's nearest plane.</summary>
    public void MoveOriginNear(double[] target)
    {
        for (int pass = 0; pass < MostSizePasses; pass++)
        {
            Orthogonalise(basis.Rank, basis.Origin, target);
            if (!Shorten(basis.Rank, basis.Origin))
            {
                return;
            }
        }
    }

    /// <summary>After <see cref="Reduce()"/>: the frame in floating point, which is good for guesses only.</summary>
    public LatticeFrame FrameAround(double[] centre)
    {
        MoveOriginNear(centre);
        Orthogonalise(basis.Rank, basis.Origin, centre);
        double[][] axes = new double[basis.Rank + 1][];
        for (int k = 0; k < axes.Length; k++)
        {
            axes[k] = [.. floats[k]];
            for (int j = 0; j < k; j++)
            {
                Kernels.AddScaled(axes[k], -mu[k][j], axes[j]);
            }
        }

        Effort += 0.3 * length * axes.Length * axes.Length;
        return new LatticeFrame(axes, [.. mu[..axes.Length].Select(row => row.ToArray())], squares[..axes.Length]);
    }

    private static double[][] Square(int length) =>
        [.. Enumerable.Range(0, length + 1).Select(_ => new double[Kernels.Padded(length + 1)])];

    private static double Dot(double[] first, double[] second, int count)
    {
        var sum = Kernels.At(first, 0) * Kernels.At(second, 0);
        for (int j = Kernels.Width; j < count; j += Kernels.Width)
        {
            sum += Kernels.At(first, j) * Kernels.At(second, j);
        }

        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    /// <summary>The vectors before <paramref name="from"/> are reduced already.</summary>
    private void Reduce(int from, int end)
    {
        var vectors = basis.Vectors;
        for (int k = from, swaps = 0; k < end;)
        {
            int pass = 0;
            do
            {
                Orthogonalise(k, vectors[k], null);
            }
            while (++pass < MostSizePasses && Shorten(k, vectors[k]));

            // Sink the vector as far as swaps would take it. Its coefficients on the vectors that stay before it do not change.
            int place = k;
            double square = squares[k];
            bool maySwap = swaps < MostSwapsPerPair * length * length && !context.IsDue;
            while (maySwap && place > 0 && square + (mu[k][place - 1] * products[place - 1]) is var above
                && above < Lovasz * squares[place - 1])
            {
                (square, place, swaps) = (above, place - 1, swaps + 1);
            }

            long[] vector = vectors[k];
            vectors.RemoveAt(k);
            vectors.Insert(place, vector);
            k = place < k ? place : k + 1;
        }
    }

    /// <summary>Computes row k of the Gram-Schmidt data, for this vector less a target.</summary>
    private void Orthogonalise(int k, long[] vector, double[]? target)
    {
        var (own, row) = (floats[k], mu[k]);
        for (int j = 0; j < length; j++)
        {
            own[j] = target is null ? vector[j] : vector[j] - target[j];
        }

        Array.Clear(products);
        Array.Clear(row);
        for (int j = 0; j < k; j++)
        {
            products[j] = Dot(own, floats[j], length) - Dot(mu[j], products, j);
            row[j] = products[j] / squares[j];
        }

        squares[k] = Dot(own, own, length) - Dot(row, products, k);
        Effort += 100 + (k * (12 + (0.2 * length)));
    }

    /// <summary>Takes whole multiples of the earlier vectors from this one. False if there was nothing to take.</summary>
    private bool Shorten(int k, long[] vector)
    {
        bool hasChanged = false;
        double[] row = mu[k];
        for (int j = k - 1; j >= 0; j--)
        {
            if (Math.Abs(row[j]) > SizeReduced)
            {
                double times = Math.Round(row[j]);
                LatticeBasis.Add(vector, checked((long)-times), basis.Vectors[j]);
                double[] other = mu[j];
                for (int i = 0; i < j; i++)
                {
                    row[i] -= times * other[i];
                }

                (hasChanged, Effort) = (true, Effort + length + j);
            }
        }

        return hasChanged;
    }

    /// <summary>Euclid's algorithm on neighbours, from the back, leaves the combination as the first vector of the block.</summary>
    private void Insert(int first, int[] coefficients)
    {
        var vectors = basis.Vectors;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            while (coefficients[k] != 0)
            {
                var (times, rest) = Math.DivRem(coefficients[k - 1], coefficients[k]);
                LatticeBasis.Add(vectors[first + k], times, vectors[first + k - 1]);
                (coefficients[k - 1], coefficients[k]) = (coefficients[k], rest);
                (vectors[first + k - 1], vectors[first + k]) = (vectors[first + k], vectors[first + k - 1]);
            }
        }
    }
}
