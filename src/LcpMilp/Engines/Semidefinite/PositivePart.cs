using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The positive part of a slowly changing symmetric matrix, on the cone over a flat. That part has a low rank, so its eigenvectors are
/// only followed: each step takes the best ones in the span of the last ones and their residuals.
/// </summary>
internal sealed class PositivePart
{
    /// <summary>So many vectors with negative values are followed too, as they are the next to turn positive.</summary>
    private const int Spare = 3;

    private readonly Flat flat;
    private readonly int order;
    private readonly int dimension;
    private readonly double[] axis;
    private readonly DenseBlock basis;
    private readonly DenseBlock image;
    private readonly DenseBlock residuals;
    private readonly DenseBlock next;
    private readonly SymmetricEigen eigen;
    private int followed;

    /// <param name="flat">The flat.</param>
    /// <param name="order">The index of the constant one.</param>
    /// <param name="one">The value that stands for it.</param>
    public PositivePart(Flat flat, int order, double one)
    {
        (this.flat, this.order, dimension) = (flat, order, flat.Dimension + 1);
        (basis, image) = (new DenseBlock(dimension + 1, order + 1), new DenseBlock(dimension + 1, order + 1));
        (residuals, next, Factor) = (new(dimension, order + 1), new(dimension, order + 1), new(dimension, order + 1));
        eigen = new SymmetricEigen(dimension);
        axis = [.. flat.Origin];
        axis[order] = one;
        DenseBlock.Scale(axis, 1 / Math.Sqrt(DenseBlock.Dot(axis, axis)));
    }

    /// <summary>The part is FᵀF, for the leading <see cref="Rank"/> rows of this F.</summary>
    public DenseBlock Factor { get; }

    public int Rank { get; private set; }

    /// <summary>The matrix must be whole.</summary>
    public void Follow(DenseBlock matrix)
    {
        int count = followed == 0 || 2 * followed > dimension ? SpanAll(matrix) : SpanNearby(matrix);
        for (int a = 0; a < count; a++)
        {
            for (int b = a; b < count; b++)
            {
                eigen.Matrix[a, b] = eigen.Matrix[b, a] = DenseBlock.Dot(basis.Row(a), image.Row(b));
            }
        }

        eigen.Run(count);
        Rank = 0;
        while (Rank < count && eigen.Values[Rank] > 0)
        {
            Rank++;
        }

        followed = Math.Min(count, Rank + Spare);
        next.SetProduct(eigen.Vectors, basis, followed, count);
        for (int r = 0; r < Rank; r++)
        {
            next.Row(r).CopyTo(Factor.Row(r));
            DenseBlock.Scale(Factor.Row(r), Math.Sqrt(eigen.Values[r]));
        }
    }

    private int SpanAll(DenseBlock matrix)
    {
        Array.Clear(basis.Data);
        flat.Directions?.Data.AsSpan(0, flat.Dimension * basis.Stride).CopyTo(basis.Data);
        for (int k = 0; k < order && flat.Directions is null; k++)
        {
            basis[k, k] = 1;
        }

        axis.CopyTo(basis.Row(flat.Dimension));
        image.SetProduct(basis, matrix, dimension, order + 1);
        return dimension;
    }

    private int SpanNearby(DenseBlock matrix)
    {
        int stride = basis.Stride, count = followed;
        next.Data.AsSpan(0, followed * stride).CopyTo(basis.Data);
        image.SetProduct(basis, matrix, followed, order + 1);
        for (int r = 0; r < followed; r++)
        {
            image.Row(r).CopyTo(residuals.Row(count - followed));
            count += TryAppend(residuals.Row(count - followed), count) ? 1 : 0;
        }

        next.SetProduct(residuals, matrix, count - followed, order + 1);
        next.Data.AsSpan(0, (count - followed) * stride).CopyTo(image.Data.AsSpan(followed * stride));
        return count;
    }

    /// <summary>Makes the vector a unit one in the cone's span, at right angles to the basis. False if too little of it is left.</summary>
    private bool TryAppend(Span<double> vector, int count)
    {
        const double leastLeft = 1e-12;
        double before = Math.Sqrt(DenseBlock.Dot(vector, vector));
        for (int pass = 0; pass < 2; pass++)
        {
            if (flat.Directions is not null)
            {
                double along = DenseBlock.Dot(vector, axis);
                vector[order] = 0;
                flat.Flatten(vector);
                Kernels.AddScaled(vector, along, axis);
            }

            for (int k = 0; k < count; k++)
            {
                Kernels.AddScaled(vector, -DenseBlock.Dot(vector, basis.Row(k)), basis.Row(k));
            }
        }

        double length = Math.Sqrt(DenseBlock.Dot(vector, vector));
        if (!(length > leastLeft * before))
        {
            return false;
        }

        DenseBlock.Scale(vector, 1 / length);
        vector.CopyTo(basis.Row(count));
        return true;
    }
}
