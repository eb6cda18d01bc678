using System.Numerics;
using LcpMilp.Engines;
using LcpMilp.Numerics;

namespace LcpMilp.Inspection;

/// <summary>
/// Cheap tests for P and P₀, which in general are co-NP-complete. Every principal minor is a product of minors of the diagonal blocks
/// of the block triangular form, so each block is tested alone: exactly if it is small, and otherwise by sufficient conditions.
/// </summary>
internal static class PrincipalMinors
{
    private const int LargestExactOrder = 10;

    /// <summary>The share by which dominance must hold, or fail, to be more than rounding.</summary>
    private const double Margin = 1e-9;

    public static MinorSigns Of(ProblemMatrix matrix, Definiteness definiteness, SolveContext context)
    {
        if (matrix.RowCount <= LargestExactOrder)
        {
            return ByEveryMinor(matrix);
        }

        return BySmallMinors(matrix).OrElse(() => ByDefiniteness(matrix, definiteness)).OrElse(() => ByBlocks(matrix, context));
    }

    private static MinorSigns ByBlocks(ProblemMatrix matrix, SolveContext context)
    {
        var signs = MinorSigns.Positive;
        foreach (int[] indices in StrongComponents.Of(matrix).TakeWhile(_ => signs.IsP0 != false))
        {
            if (context.ShouldStop())
            {
                return signs.And(default);
            }

            var block = indices.Length == matrix.RowCount ? matrix : Extract(matrix, indices);
            signs = signs.And(indices.Length <= LargestExactOrder
                ? ByEveryMinor(block)
                : ByDefiniteness(block, block == matrix ? Definiteness.NotDecided : DefinitenessTest.Of(block, context)).OrElse(() => ByDominance(block, context)));
        }

        return signs;
    }

    private static ProblemMatrix Extract(ProblemMatrix matrix, int[] indices)
    {
        var builder = new MatrixBuilder(indices.Length, indices.Length);
        foreach (int row in indices)
        {
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                if (Array.BinarySearch(indices, matrix.Columns[k]) is >= 0 and var place)
                {
                    builder.Add(place, matrix.Values[k]);
                }
            }

            builder.EndRow();
        }

        return builder.Build(indices.Length);
    }

    /// <summary>Minors of order 1 and 2. Rounding is monotone, so a product that compares lower is lower.</summary>
    private static MinorSigns BySmallMinors(ProblemMatrix matrix)
    {
        double[] diagonal = matrix.Diagonal();
        return diagonal.Any(entry => entry < 0) || matrix.Entries.Any(e => e.Row < e.Column && diagonal[e.Row] * diagonal[e.Column] < e.Value * matrix[e.Column, e.Row])
            ? MinorSigns.SomeNegative
            : new MinorSigns(diagonal.Contains(0) ? false : null, null);
    }

    private static MinorSigns ByDefiniteness(ProblemMatrix matrix, Definiteness definiteness) => definiteness switch
    {
        Definiteness.NotDecided => default,
        Definiteness.PositiveDefinite => MinorSigns.Positive,
        Definiteness.PositiveSemidefinite => new MinorSigns(matrix.IsSymmetric() ? false : null, true),
        _ => matrix.IsSymmetric() ? MinorSigns.SomeNegative : default,
    };

    /// <summary>
    /// A positive diagonal that dominates its rows, after some scaling of the columns, makes a P-matrix. That scaling solves Cx = diag(M)
    /// for the comparison matrix C, which is M itself if no entry off the diagonal is positive, and then the condition is necessary too.
    /// </summary>
    private static MinorSigns ByDominance(ProblemMatrix matrix, SolveContext context)
    {
        int n = matrix.RowCount;
        double[] values = [.. matrix.Entries.Select(e => e.Row == e.Column ? e.Value : -Math.Abs(e.Value))], x = matrix.Diagonal();
        var comparison = new ProblemMatrix(n, matrix.RowStart, matrix.Columns, values);
        int[] all = [.. Enumerable.Range(0, n)];
        using var solver = PrincipalSolver.For(comparison, DefinitenessTest.FillLimit, context);
        if (!Dominates(comparison, Array.ConvertAll(all, _ => 1.0), Margin) && solver.Factorize(new PrincipalBlock(all, [])))
        {
            solver.Solve(x);
            if (Dominates(comparison, x, Margin) && (x.Min() > 0 || matrix.Values.AsSpan().StartsWith(values)))
            {
                return x.Min() > 0 ? MinorSigns.Positive : new MinorSigns(false, null);
            }
        }

        Array.Fill(x, 1);
        bool Holds(double margin) => Dominates(comparison, x, margin) || Dominates(comparison.Transpose(), x, margin);
        return Holds(Margin) ? MinorSigns.Positive : new MinorSigns(null, Holds(0) ? true : null);
    }

    private static bool Dominates(ProblemMatrix comparison, double[] x, double margin) => Enumerable.Range(0, x.Length)
        .Select(i => Residuals.Row(comparison, i, 0, x))
        .All(row => margin == 0 ? row.Value >= 0 : row.Value > margin * row.Size);

    private static MinorSigns ByEveryMinor(ProblemMatrix matrix)
    {
        int n = matrix.RowCount, least = 1;
        var integers = new BigInteger[n, n];
        for (int i = 0; i < n; i++)
        {
            // Scaling a row by a positive number changes the sign of no minor.
            int shift = Dyadic.ShiftFor(matrix.ValuesOf(i));
            for (int j = 0; j < n; j++)
            {
                integers[i, j] = Dyadic.Shifted(matrix[i, j], shift);
            }
        }

        for (int subset = 1; subset < 1 << n && least >= 0; subset++)
        {
            int[] indices = [.. Enumerable.Range(0, n).Where(i => ((subset >> i) & 1) != 0)];
            least = Math.Min(least, DeterminantSign([.. indices.Select(i => Array.ConvertAll(indices, j => integers[i, j]))]));
        }

        return new MinorSigns(least > 0, least >= 0);
    }

    /// <summary>Bareiss's elimination, in which every division is exact.</summary>
    private static int DeterminantSign(BigInteger[][] a)
    {
        BigInteger previous = 1;
        int sign = 1;
        for (int k = 0; k < a.Length; previous = a[k][k], k++)
        {
            int pivot = Array.FindIndex(a, k, row => !row[k].IsZero);
            if (pivot < 0)
            {
                return 0;
            }

            (a[k], a[pivot], sign) = (a[pivot], a[k], pivot == k ? sign : -sign);
            for (int i = k + 1; i < a.Length; i++)
            {
                for (int j = k + 1; j < a.Length; j++)
                {
                    a[i][j] = ((a[i][j] * a[k][k]) - (a[i][k] * a[k][j])) / previous;
                }
            }
        }

        return sign * previous.Sign;
    }
}
