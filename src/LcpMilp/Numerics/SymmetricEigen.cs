using System.Runtime.Intrinsics;

namespace LcpMilp.Numerics;

/// <summary>The eigenvalues and vectors of small symmetric matrices, by Householder's reduction and the implicit QL method.</summary>
/// <param name="mostOrder">The largest order.</param>
internal sealed class SymmetricEigen(int mostOrder)
{
    private const int MostSweeps = 60;

    private readonly double[] beside = new double[mostOrder + 1];
    private readonly double[] work = new double[Kernels.Padded(mostOrder)];

    /// <summary>To be filled in whole before each run, which uses it up.</summary>
    public DenseBlock Matrix { get; } = new(mostOrder, mostOrder);

    /// <summary>Largest first.</summary>
    public double[] Values { get; } = new double[mostOrder];

    /// <summary>One in each row.</summary>
    public DenseBlock Vectors { get; } = new(mostOrder, mostOrder);

    /// <param name="order">The order of the leading part that counts.</param>
    public void Run(int order)
    {
        int width = Kernels.Padded(order);
        for (int i = 0; i < order; i++)
        {
            Matrix.Row(i)[order..width].Clear();
            Vectors.Row(i)[..width].Clear();
            Vectors[i, i] = 1;
        }

        Reduce(order, width);
        for (int low = 0; low < order; low++)
        {
            for (int sweep = 0; sweep < MostSweeps && EndOfBlock(low, order) is var high && high > low; sweep++)
            {
                Sweep(low, high, width);
            }
        }

        Sort(order, width);
    }

    /// <summary>Each row of the matrix ends as its reflection's vector, of length √2 or zero.</summary>
    private void Reduce(int order, int width)
    {
        for (int k = 0; k < order; k++)
        {
            int from = (k + 1) & -Kernels.Width;
            var row = Matrix.Row(k);
            Values[k] = row[k];
            row[..(k + 1)].Clear();
            Span<double> v = row[from..width], p = work.AsSpan(from, width - from);
            double length = Math.Sqrt(DenseBlock.Dot(v, v));
            if (length < 1e-150)
            {
                beside[k] = 0;
                v.Clear();
                continue;
            }

            beside[k] = row[k + 1] > 0 ? -length : length;
            row[k + 1] -= beside[k];
            DenseBlock.Scale(v, 1 / Math.Sqrt(length * Math.Abs(row[k + 1])));
            p.Clear();
            for (int i = k + 1; i < order; i++)
            {
                work[i] = DenseBlock.Dot(Matrix.Row(i)[from..width], v);
            }

            Kernels.AddScaled(p, -DenseBlock.Dot(p, v) / 2, v);
            for (int i = k + 1; i < order; i++)
            {
                Kernels.AddScaled(Matrix.Row(i)[from..width], -row[i], p);
                Kernels.AddScaled(Matrix.Row(i)[from..width], -work[i], v);
            }
        }

        for (int k = order - 2; k >= 0; k--)
        {
            int from = (k + 1) & -Kernels.Width;
            var v = Matrix.Row(k)[from..width];
            for (int i = k + 1; i < order; i++)
            {
                var vector = Vectors.Row(i)[from..width];
                Kernels.AddScaled(vector, -DenseBlock.Dot(vector, v), v);
            }
        }
    }

    private int EndOfBlock(int low, int order)
    {
        int high = low;
        while (high < order - 1 && Math.Abs(beside[high]) > Tolerances.Epsilon * (Math.Abs(Values[high]) + Math.Abs(Values[high + 1])))
        {
            high++;
        }

        return high;
    }

    /// <summary>Chases the bulge of Wilkinson's shift from the end of a block to its start.</summary>
    private void Sweep(int low, int high, int width)
    {
        double[] diagonal = Values;
        double ratio = (diagonal[low + 1] - diagonal[low]) / (2 * beside[low]);
        double lead = diagonal[high] - diagonal[low] + (beside[low] / (ratio + Math.CopySign(Math.Sqrt((ratio * ratio) + 1), ratio)));
        double sine = 1, cosine = 1, carried = 0;
        for (int i = high - 1; i >= low; i--)
        {
            double bulge = sine * beside[i], kept = cosine * beside[i], radius = Math.Sqrt((bulge * bulge) + (lead * lead));
            beside[i + 1] = radius;
            if (radius == 0)
            {
                (diagonal[i + 1], beside[high]) = (diagonal[i + 1] - carried, 0);
                return;
            }

            (sine, cosine) = (bulge / radius, lead / radius);
            double next = diagonal[i + 1] - carried, mixed = ((diagonal[i] - next) * sine) + (2 * cosine * kept);
            carried = sine * mixed;
            diagonal[i + 1] = next + carried;
            lead = (cosine * mixed) - kept;
            Rotate(Vectors.Row(i)[..width], Vectors.Row(i + 1), Vector256.Create(cosine), Vector256.Create(sine));
        }

        (diagonal[low], beside[low], beside[high]) = (diagonal[low] - carried, lead, 0);
    }

    private static void Rotate(Span<double> first, Span<double> second, Vector256<double> cosine, Vector256<double> sine)
    {
        for (int j = 0; j < first.Length; j += Kernels.Width)
        {
            Vector256<double> x = Kernels.At(first, j), y = Kernels.At(second, j);
            Kernels.Put(second, j, Fast.MultiplyAdd(sine, x, cosine * y));
            Kernels.Put(first, j, Fast.MultiplyAdd(-sine, y, cosine * x));
        }
    }

    private void Sort(int order, int width)
    {
        for (int i = 0; i < order; i++)
        {
            int largest = i;
            for (int k = i + 1; k < order; k++)
            {
                largest = Values[k] > Values[largest] ? k : largest;
            }

            (Values[i], Values[largest]) = (Values[largest], Values[i]);
            Vectors.Row(i)[..width].CopyTo(work);
            Vectors.Row(largest)[..width].CopyTo(Vectors.Row(i));
            work.AsSpan(0, width).CopyTo(Vectors.Row(largest));
        }
    }
}
