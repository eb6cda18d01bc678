using System.Runtime.Intrinsics;

namespace LcpMilp.Numerics;

/// <summary>A small dense matrix by rows, padded with zeros to whole tiles of four rows and eight columns.</summary>
internal sealed class DenseBlock
{
    private const int TileRows = 4;
    private const int TileColumns = 8;

    public DenseBlock(int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, (columns + TileColumns - 1) & -TileColumns);
        Data = new double[((rows + TileRows - 1) & -TileRows) * Stride];
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public double[] Data { get; }

    public ref double this[int row, int column] => ref Data[(row * Stride) + column];

    /// <summary>Of two padded vectors.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Vector256<double> even = default, odd = default;
        int j = 0;
        for (; j + TileColumns <= first.Length; j += TileColumns)
        {
            even = Fast.MultiplyAdd(Kernels.At(first, j), Kernels.At(second, j), even);
            odd = Fast.MultiplyAdd(Kernels.At(first, j + Kernels.Width), Kernels.At(second, j + Kernels.Width), odd);
        }

        return Vector256.Sum(j < first.Length ? Fast.MultiplyAdd(Kernels.At(first, j), Kernels.At(second, j), even + odd) : even + odd);
    }

    public static void Scale(Span<double> vector, double factor)
    {
        for (int j = 0; j < vector.Length; j += Kernels.Width)
        {
            Kernels.Put(vector, j, Kernels.At(vector, j) * Vector256.Create(factor));
        }
    }

    /// <summary>With its padding.</summary>
    public Span<double> Row(int row) => Data.AsSpan(row * Stride, Stride);

    /// <summary>
    /// Sets so many leading rows to those of AB, where only the leading columns of A count. The rest of their tile is spoilt.
    /// </summary>
    public void SetProduct(DenseBlock a, DenseBlock b, int rows, int inner) =>
        Multiply(a.Data, a.Stride, 1, b, rows, inner, isUpper: false);

    /// <summary>Sets the upper triangle to that of AᵀB, where only so many leading rows of both count.</summary>
    public void SetUpperGram(DenseBlock a, DenseBlock b, int inner) => Multiply(a.Data, 1, a.Stride, b, Rows, inner, isUpper: true);

    /// <summary>Copies the upper triangle to the lower.</summary>
    public void Mirror()
    {
        double[] data = Data;
        for (int i = 1, stride = Stride; i < Rows; i++)
        {
            for (int j = 0, from = i, to = i * stride; j < i; j++, from += stride)
            {
                data[to + j] = data[from];
            }
        }
    }

    private unsafe void Multiply(double[] a, int rowStep, int innerStep, DenseBlock b, int rows, int inner, bool isUpper)
    {
        int stride = Stride;
        fixed (double* left = a, right = b.Data, product = Data)
        {
            for (int i = 0; i < rows; i += TileRows)
            {
                for (int j = isUpper ? i & -TileColumns : 0; j < stride; j += TileColumns)
                {
                    Vector256<double> s0 = default, s1 = default, s2 = default, s3 = default;
                    Vector256<double> t0 = default, t1 = default, t2 = default, t3 = default;
                    double* x = left + (i * rowStep), y = right + j;
                    for (int k = 0; k < inner; k++, x += innerStep, y += stride)
                    {
                        Vector256<double> low = Vector256.Load(y), high = Vector256.Load(y + 4), factor = Vector256.Create(x[0]);
                        s0 = Fast.MultiplyAdd(factor, low, s0);
                        t0 = Fast.MultiplyAdd(factor, high, t0);
                        factor = Vector256.Create(x[rowStep]);
                        s1 = Fast.MultiplyAdd(factor, low, s1);
                        t1 = Fast.MultiplyAdd(factor, high, t1);
                        factor = Vector256.Create(x[2 * rowStep]);
                        s2 = Fast.MultiplyAdd(factor, low, s2);
                        t2 = Fast.MultiplyAdd(factor, high, t2);
                        factor = Vector256.Create(x[3 * rowStep]);
                        s3 = Fast.MultiplyAdd(factor, low, s3);
                        t3 = Fast.MultiplyAdd(factor, high, t3);
                    }

                    double* tile = product + (i * stride) + j;
                    Put(tile, s0, t0);
                    Put(tile + stride, s1, t1);
                    Put(tile + (2 * stride), s2, t2);
                    Put(tile + (3 * stride), s3, t3);
                }
            }
        }

        static void Put(double* place, Vector256<double> low, Vector256<double> high)
        {
            low.Store(place);
            high.Store(place + 4);
        }
    }
}
