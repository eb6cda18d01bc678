namespace LcpMilp.Classical;

/// <summary>
/// A mixed LCP in the variables y with z = Units ∘ y, chosen so that its matrix and constants are of about unit size.
/// Rows and columns are scaled alike and by powers of two, which keeps symmetry, definiteness and every digit.
/// </summary>
internal sealed record BalancedProblem(MixedLcp Problem, double[] Units)
{
    private const int MostPasses = 8;

    public static BalancedProblem From(MixedLcp original)
    {
        var (matrix, units) = Balance(original.M);
        int n = original.Order;
        double[] q = new double[n], lower = new double[n], upper = new double[n];
        double size = 0;
        for (int i = 0; i < n; i++)
        {
            q[i] = original.Q[i] * units[i];
            size = Math.Max(size, Math.Max(Math.Abs(q[i]), Math.Abs(Math.Clamp(0, original.Lower[i], original.Upper[i]) / units[i])));
        }

        size = PowerOfTwo.Near(size);
        for (int i = 0; i < n; i++)
        {
            units[i] *= size;
            (q[i], lower[i], upper[i]) = (q[i] / size, original.Lower[i] / units[i], original.Upper[i] / units[i]);
        }

        return new BalancedProblem(new MixedLcp(matrix, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper)), units);
    }

    /// <summary>DMD and the diagonal of D, by Ruiz's iteration on the largest entry of each row and column together.</summary>
    public static (ProblemMatrix Matrix, double[] Factors) Balance(ProblemMatrix matrix)
    {
        int n = matrix.RowCount;
        double[] values = matrix.Values[..matrix.NonzeroCount], factors = new double[n], largest = new double[n];
        factors.AsSpan().Fill(1);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            FindLargest(matrix, values, largest);
            for (int i = 0; i < n; i++)
            {
                largest[i] = largest[i] > 0 ? Math.ScaleB(1, -Math.ILogB(largest[i]) / 2) : 1;
                factors[i] *= largest[i];
            }

            if (!largest.AsSpan().ContainsAnyExcept(1))
            {
                break;
            }

            for (int i = 0; i < n; i++)
            {
                for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
                {
                    values[k] *= largest[i] * largest[matrix.Columns[k]];
                }
            }
        }

        return (new ProblemMatrix(n, matrix.RowStart, matrix.Columns, values), factors);
    }

    /// <summary>Turns y into z in place.</summary>
    public double[] Restore(double[] point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            point[i] *= Units[i];
        }

        return point;
    }

    private static void FindLargest(ProblemMatrix pattern, double[] values, double[] largest)
    {
        Array.Clear(largest);
        for (int i = 0; i < largest.Length; i++)
        {
            for (int k = pattern.RowStart[i]; k < pattern.RowStart[i + 1]; k++)
            {
                int j = pattern.Columns[k];
                largest[j] = Fast.Max(largest[j], Math.Abs(values[k]));
            }

            largest[i] = Math.Max(largest[i], PowerOfTwo.Largest(values.AsSpan(pattern.RowStart[i]..pattern.RowStart[i + 1])));
        }
    }
}
