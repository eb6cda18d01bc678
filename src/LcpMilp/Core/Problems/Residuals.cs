using System.Runtime.CompilerServices;

namespace LcpMilp;

/// <summary>How far a point is from solving a problem, with each row measured against the size of its own terms.</summary>
internal static class Residuals
{
    /// <summary>constant + (Ax)ᵢ, and the sum of the magnitudes of those terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, double Size) Row(ProblemMatrix matrix, int row, double constant, ReadOnlySpan<double> x)
    {
        var columns = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        double value = constant, size = Math.Abs(constant);
        for (int k = 0; k < columns.Length; k++)
        {
            double term = values[k] * x[columns[k]];
            value += term;
            size += Math.Abs(term);
        }

        return (value, size);
    }

    /// <summary>cᵀx + ½xᵀQx.</summary>
    public static double Objective(double[] costs, ProblemMatrix? quadratic, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < costs.Length; j++)
        {
            double halfRow = quadratic is null ? 0 : Row(quadratic, j, 0, x).Value / 2;
            sum += (costs[j] + halfRow) * x[j];
        }

        return sum;
    }

    /// <summary>The median of z − lower, z − upper and w, in magnitude: zero exactly where the pair holds.</summary>
    public static double OfPair(double aboveLower, double aboveUpper, double w)
    {
        double median = w > aboveLower ? aboveLower : w < aboveUpper ? aboveUpper : w;
        return double.IsNaN(aboveLower + w) ? double.PositiveInfinity : Math.Abs(median);
    }
}
