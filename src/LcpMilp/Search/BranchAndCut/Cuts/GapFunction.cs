using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The sum of the pairs' products of gaps, in the user's units, as a quadratic in the columns: constant + linearᵀz + zᵀHz.
/// It is zero at every solution. For a monotone LCP or the optimality conditions of a convex program, H is nearly convex.
/// </summary>
internal sealed class GapFunction
{
    private const int MostColumns = 1000;
    private const double MostWork = 2e7;

    /// <summary>An entry this small against its terms is zero by design, as where a matrix meets its negative transpose.</summary>
    private const double Cancelled = 1e-14;

    private GapFunction(SearchSystem search)
    {
        int n = search.System.Columns;
        Linear = new double[n];
        Hessian = new double[n, n];
        double[,] sizes = new double[n, n];
        double largest = search.System.Pairs.Max(search.WeightOf);
        foreach (var pair in search.System.Pairs)
        {
            double weight = pair.First.Sign * pair.Second.Sign * search.WeightOf(pair) / largest;
            var (a, first) = Form(search.System, pair.First);
            var (b, second) = Form(search.System, pair.Second);
            Constant += weight * a * b;
            Array.ForEach(second, term => Linear[term.Column] += weight * a * term.Value);
            foreach (var (j, x) in first)
            {
                Linear[j] += weight * b * x;
                foreach (var (k, y) in second)
                {
                    double half = weight * x * y / 2;
                    Hessian[j, k] += half;
                    Hessian[k, j] += half;
                    sizes[Math.Min(j, k), Math.Max(j, k)] += Math.Abs(half);
                }
            }
        }

        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k < n; k++)
            {
                Hessian[j, k] = Math.Abs(Hessian[j, k]) <= Cancelled * sizes[Math.Min(j, k), Math.Max(j, k)] ? 0 : Hessian[j, k];
            }
        }
    }

    public double Constant { get; }

    public double[] Linear { get; }

    public double[,] Hessian { get; }

    /// <summary>Null if the system has no pairs or is too large for a dense H.</summary>
    public static GapFunction? Of(SearchSystem search)
    {
        var system = search.System;
        double Length(Side side) => side.Variable < system.Columns ? 1 : system.Matrix.ColumnsOf(side.Variable - system.Columns).Length;
        bool fits = system.Columns <= MostColumns && system.Pairs.Sum(pair => Length(pair.First) * Length(pair.Second)) <= MostWork;
        return fits && system.Pairs.Length > 0 ? new GapFunction(search) : null;
    }

    /// <summary>H with zeros outside these columns and rows; null unless that is semidefinite.</summary>
    public ProblemMatrix? ConvexPart(int[] columns, SolveContext context)
    {
        var entries = columns.SelectMany(_ => columns, (j, k) => new MatrixEntry(j, k, Hessian[j, k]));
        var part = ProblemMatrix.FromEntries(Linear.Length, Linear.Length, entries);
        return Convexity.Holds(part, context) ? part : null;
    }

    /// <summary>The side's variable less its bound.</summary>
    private static (double Constant, (int Column, double Value)[] Terms) Form(PairedSystem system, Side side)
    {
        int row = side.Variable - system.Columns;
        return row < 0
            ? (-system.Anchor(side), [(side.Variable, 1)])
            : (system.Constant[row] - system.Anchor(side),
                [.. system.Matrix.ColumnsOf(row).ToArray().Zip(system.Matrix.ValuesOf(row).ToArray())]);
    }
}
