using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>Makes exact in a point what the tolerance would let pass: its bounds, its integers and the zero side of each pair.</summary>
internal static class PointSnap
{
    /// <summary>False if an integer is further than the tolerance from a whole number.</summary>
    public static bool TryRoundIntegers(int[] integers, Span<double> point, double tolerance)
    {
        foreach (int j in integers)
        {
            double whole = Math.Round(point[j]) + 0.0;
            if (!(Math.Abs(whole - point[j]) <= tolerance))
            {
                return false;
            }

            point[j] = whole;
        }

        return true;
    }

    /// <summary>The point within its bounds, and on the nearer side of each pair.</summary>
    public static double[] OntoPiece(in Subject subject, ReadOnlySpan<double> point, double[] unit)
    {
        var (matrix, q, lower, upper) = subject;
        double[] snapped = new double[point.Length];
        for (int j = 0; j < snapped.Length; j++)
        {
            double low = lower?[j] ?? 0, high = upper?[j] ?? double.PositiveInfinity;
            snapped[j] = Math.Clamp(point[j], low, high);
            if (subject.Model is null)
            {
                var (w, size) = Residuals.Row(matrix, j, q[j], point);
                double bound = w > 0 ? low : high, rowUnit = unit[unit.Length - q.Length + j];
                snapped[j] = Math.Abs(snapped[j] - bound) / unit[j] < Math.Abs(w) / Math.Max(rowUnit, size) ? bound : snapped[j];
            }
        }

        foreach (var pair in subject.Model?.Pairs ?? [])
        {
            if (PointMeasure.Nearer(subject.Model!, pair, snapped, unit).Side is var side && side.Variable < snapped.Length)
            {
                snapped[side.Variable] = subject.Model!.Anchor(side);
            }
        }

        return snapped;
    }

    /// <summary>Whether no row's sum was rounded, and no number in it. Floating point has then been exact.</summary>
    public static bool SumsExactly(in Subject subject, ReadOnlySpan<double> point)
    {
        var (matrix, q, _, _) = subject;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            double sum = q[i];
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                sum = ExactSum.Add(sum, matrix.Values[k], point[matrix.Columns[k]]);
            }

            if (double.IsNaN(sum))
            {
                return false;
            }
        }

        return true;
    }
}
