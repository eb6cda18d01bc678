using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>A Cholesky factorisation H = Σ lₖlₖᵀ with diagonal pivoting, which finds the rank of a dense semidefinite matrix.</summary>
internal sealed class SemidefiniteFactor
{
    /// <summary>What is left of a vector in the range is below this share of its largest entry.</summary>
    private const double Remainder = 1e-13;

    private readonly List<(int Pivot, double[] Column)> columns = [];

    public int Rank => columns.Count;

    /// <summary>Rows of the matrix that span all of them.</summary>
    public IEnumerable<int> Pivots => columns.Select(each => each.Pivot);

    /// <summary>The logarithm of the product of the pivots.</summary>
    public double LogDeterminant => columns.Sum(each => 2 * Math.Log(each.Column[each.Pivot]));

    /// <summary>The factor, or null if the matrix is not semidefinite or the solve must stop. The matrix is used up.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="sizes">For each diagonal entry, the size of the terms that it was summed from.</param>
    /// <param name="context">The limits.</param>
    public static SemidefiniteFactor? Of(double[][] matrix, double[] sizes, SolveContext context)
    {
        var factor = new SemidefiniteFactor();
        List<int> left = [.. Indices.Below(matrix.Length)];
        double Share(int i) => matrix[i][i] / Math.Max(sizes[i], double.Epsilon);
        while (left.Count > 0)
        {
            int pivot = left.MaxBy(Share);
            if (left.Exists(i => !(Share(i) >= -Convexity.Rounding)) || Dense.ShouldStop(left.Count, context))
            {
                return null;
            }

            if (Share(pivot) <= Convexity.Rounding)
            {
                break;
            }

            double[] column = new double[matrix[pivot].Length];
            double root = Math.Sqrt(matrix[pivot][pivot]);
            left.ForEach(i => column[i] = matrix[pivot][i] / root);
            left.Remove(pivot);
            foreach (int i in left.Where(i => column[i] != 0))
            {
                Kernels.AddScaled(matrix[i], -column[i], column);
            }

            factor.columns.Add((pivot, column));
        }

        bool IsNoise(int i, int j) => Math.Abs(matrix[i][j]) <= Convexity.Rounding * Math.Sqrt(sizes[i] * sizes[j]);
        return left.TrueForAll(i => left.TrueForAll(j => IsNoise(i, j))) ? factor : null;
    }

    /// <summary>The weights t with Σ tₖlₖ = the vector, or null if it is not in the range.</summary>
    public double[]? Coordinates(double[] vector)
    {
        double[] rest = [.. vector], weights = new double[Kernels.Padded(Rank)];
        double largest = Kernels.MagnitudeRange(vector).Most;
        for (int k = 0; k < Rank; k++)
        {
            var (pivot, column) = columns[k];
            weights[k] = rest[pivot] / column[pivot];
            if (weights[k] != 0)
            {
                Kernels.AddScaled(rest, -weights[k], column);
                rest[pivot] = 0;
            }
        }

        return Kernels.MagnitudeRange(rest).Most <= Remainder * largest ? weights : null;
    }

    /// <summary>Solves Hx = b for a matrix of full rank; null if it has not.</summary>
    public double[]? Solve(double[] rhs)
    {
        if (Coordinates(rhs) is not { } weights)
        {
            return null;
        }

        double[] x = new double[rhs.Length];
        for (int k = Rank - 1; k >= 0; k--)
        {
            var (pivot, column) = columns[k];
            x[pivot] = (weights[k] - DenseBlock.Dot(column, x)) / column[pivot];
        }

        return x;
    }
}
