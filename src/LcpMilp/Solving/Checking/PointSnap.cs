using LcpMilp.Presolve;

namespace LcpMilp;

/// <summary>Makes exact in a point what the tolerance would let pass: its bounds, its integers and the zero side of each pair.</summary>
internal static class PointSnap
{
    /// <summary>False if an integer is further than the tolerance from a whole number.</summary>
    public static bool TryRoundIntegers(Lpcc problem, Span<double> point, double tolerance)
    {
        foreach (int j in problem.Integers)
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
    public static double[] OntoPiece(Problem problem, ReadOnlySpan<double> point, double[] unit)
    {
        var (matrix, q, lower, upper) = PointMeasure.Data(problem);
        double[] snapped = new double[point.Length];
        for (int j = 0; j < snapped.Length; j++)
        {
            double low = lower?[j] ?? 0, high = upper?[j] ?? double.PositiveInfinity;
            snapped[j] = Math.Clamp(point[j], low, high);
            if (q is not null)
            {
                var (w, size) = Residuals.Row(matrix, j, q[j], point);
                double bound = w > 0 ? low : high, rowUnit = unit[unit.Length - q.Length + j];
                snapped[j] = Math.Abs(snapped[j] - bound) / unit[j] < Math.Abs(w) / Math.Max(rowUnit, size) ? bound : snapped[j];
            }
        }

        foreach (var (a, b) in (problem as Lpcc)?.Pairs ?? [])
        {
            snapped[snapped[a] / unit[a] <= snapped[b] / unit[b] ? a : b] = 0;
            (snapped[a], snapped[b]) = (Math.Max(0, snapped[a]), Math.Max(0, snapped[b]));
        }

        return snapped;
    }

    /// <summary>Whether no row's sum was rounded, and no number in it. Floating point has then been exact.</summary>
    public static bool SumsExactly(Problem problem, ReadOnlySpan<double> point)
    {
        var (matrix, q, _, _) = PointMeasure.Data(problem);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            double sum = q?[i] ?? 0;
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
