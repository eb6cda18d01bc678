using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>
/// A mixed LCP in the variables y with z = Units ∘ y, chosen so that its matrix and constants are of about unit size.
/// After the structure's row factors, rows and columns are scaled alike and by powers of two, which keeps symmetry and definiteness.
/// </summary>
/// <param name="Scaled">The problem in y, and the way back.</param>
/// <param name="Structure">The sides of the variables.</param>
/// <param name="RowUnits">What one of each row is in the original.</param>
internal sealed record BalancedProblem(SquareTransform Scaled, SaddleStructure Structure, double[] RowUnits)
{
    private const int CentringPasses = 3;
    private const int MostPasses = 8;

    public MixedLcp Problem => Scaled.Result;

    public static BalancedProblem From(MixedLcp original)
    {
        int n = original.Order;
        var structure = SaddleStructure.Of(original.M);
        double[] values = original.M.Values[..original.M.NonzeroCount];
        for (int i = 0; i < n; i++)
        {
            for (int k = original.M.RowStart[i]; k < original.M.RowStart[i + 1]; k++)
            {
                values[k] *= structure.RowFactors[i];
            }
        }

        var matrix = new ProblemMatrix(n, original.M.RowStart, original.M.Columns, values);
        double[] units = new double[n];
        units.AsSpan().Fill(1);
        for (int pass = 0; pass < CentringPasses && structure.HasTwoSides; pass++)
        {
            Centre(matrix, structure.Signs, -1, units);
            Centre(matrix, structure.Signs, 1, units);
        }

        Equilibrate(matrix, units);
        var (primal, dual) = TypicalSize.Of(original, structure, units);
        double[] rowUnits = new double[n];
        for (int i = 0; i < n; i++)
        {
            var (own, other) = structure.Signs[i] > 0 ? (primal, dual) : (dual, primal);
            rowUnits[i] = other / (units[i] * structure.RowFactors[i]);
            units[i] *= own;
        }

        return new BalancedProblem(SquareScaling.Of(original, units, rowUnits), structure, rowUnits);
    }

    /// <summary>Contact problems have a diagonal to go by, and no two sides.</summary>
    public static BalancedProblem ForContact(MixedLcp original)
    {
        double[] origin = Array.ConvertAll(original.Lower.Raw(), bound => double.IsInfinity(bound) ? 0 : bound), q = new double[origin.Length];
        Vectors.Multiply(original.M, origin, q);
        Vectors.AddScaled(q, 1, original.Q.Raw());
        var (units, rowUnits) = DiagonalUnits.Of(original.M, q);
        return new BalancedProblem(SquareScaling.Of(original, units, rowUnits), SaddleStructure.None(original.M), rowUnits);
    }

    public double[] Restore(double[] point) => Scaled.Undo.Point(point);

    /// <summary>Scales one side so that the least and the largest entry of each of its rows of A lie evenly about one.</summary>
    private static void Centre(ProblemMatrix matrix, sbyte[] signs, int side, double[] units)
    {
        const double widest = 1e-8;
        double[] factors = new double[units.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            double least = double.MaxValue, most = 0;
            for (int k = matrix.RowStart[i]; signs[i] == side && k < matrix.RowStart[i + 1]; k++)
            {
                if (signs[matrix.Columns[k]] != side)
                {
                    least = Fast.Min(least, Math.Abs(matrix.Values[k]));
                    most = Fast.Max(most, Math.Abs(matrix.Values[k]));
                }
            }

            factors[i] = most > 0 ? 1 / PowerOfTwo.Near(Math.Sqrt(2 * most * Fast.Max(least, widest * most))) : 1;
        }

        Scale(matrix, factors, units);
    }

    /// <summary>Ruiz's iteration on the largest entry of each row and column together.</summary>
    private static void Equilibrate(ProblemMatrix matrix, double[] units)
    {
        double[] largest = new double[units.Length];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            FindLargest(matrix, largest);
            bool isBalanced = true;
            for (int i = 0; i < largest.Length; i++)
            {
                largest[i] = largest[i] > 0 ? Math.ScaleB(1, -Math.ILogB(largest[i]) / 2) : 1;
                isBalanced &= largest[i] == 1;
            }

            if (isBalanced)
            {
                return;
            }

            Scale(matrix, largest, units);
        }
    }

    private static void Scale(ProblemMatrix matrix, double[] factors, double[] units)
    {
        var (start, columns, values) = (matrix.RowStart, matrix.Columns, matrix.Values);
        for (int i = 0; i < factors.Length; i++)
        {
            double factor = factors[i];
            units[i] *= factor;
            for (int k = start[i]; k < start[i + 1]; k++)
            {
                values[k] *= factor * factors[columns[k]];
            }
        }
    }

    private static void FindLargest(ProblemMatrix matrix, double[] largest)
    {
        var (start, columns, values) = (matrix.RowStart, matrix.Columns, matrix.Values);
        Array.Clear(largest);
        for (int i = 0; i < largest.Length; i++)
        {
            double inRow = 0;
            for (int k = start[i]; k < start[i + 1]; k++)
            {
                double size = Math.Abs(values[k]);
                largest[columns[k]] = Fast.Max(largest[columns[k]], size);
                inRow = Fast.Max(inRow, size);
            }

            largest[i] = Fast.Max(largest[i], inRow);
        }
    }
}
