using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Powers of two that give M a diagonal of about one, and the largest constant about that size. Unlike a fit to all the data,
/// they pay no heed to small constants, which in contact problems are speeds near zero and say nothing about units.
/// </summary>
/// <param name="OfVariable">The unit of each zᵢ.</param>
/// <param name="OfRow">The unit of each wᵢ.</param>
internal sealed record DiagonalUnits(double[] OfVariable, double[] OfRow)
{
    /// <summary>A diagonal entry with less than this share of its row's largest counts as none.</summary>
    private const double NoiseShare = 1e-12;

    public static DiagonalUnits Of(ProblemMatrix m, ReadOnlySpan<double> q)
    {
        int n = m.RowCount;
        double[] fromDiagonal = new double[n], ofVariable = new double[n], ofRow = new double[n];
        for (int i = 0; i < n; i++)
        {
            double diagonal = Math.Abs(m[i, i]);
            fromDiagonal[i] = diagonal > NoiseShare * PowerOfTwo.Largest(m.ValuesOf(i)) ? 1 / Math.Sqrt(diagonal) : 0;
        }

        double size = 0;
        for (int i = 0; i < n; i++)
        {
            ofVariable[i] = PowerOfTwo.Near(Math.Sqrt(2) * (fromDiagonal[i] > 0 ? fromDiagonal[i] : FromNeighbours(m, i, fromDiagonal)));
            size = Math.Max(size, Math.Abs(q[i]) * ofVariable[i]);
        }

        size = PowerOfTwo.Near(size);
        for (int i = 0; i < n; i++)
        {
            (ofVariable[i], ofRow[i]) = (size * ofVariable[i], size / ofVariable[i]);
        }

        return new DiagonalUnits(ofVariable, ofRow);
    }

    /// <summary>The factor that brings the row's largest entry to one.</summary>
    private static double FromNeighbours(ProblemMatrix m, int row, double[] factors)
    {
        double largest = 0;
        for (int k = m.RowStart[row]; k < m.RowStart[row + 1]; k++)
        {
            largest = Math.Max(largest, Math.Abs(m.Values[k]) * factors[m.Columns[k]]);
        }

        return 1 / (largest > 0 ? largest : Math.Sqrt(PowerOfTwo.Largest(m.ValuesOf(row))));
    }
}
