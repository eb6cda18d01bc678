using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// The product of a pair's two gaps is zero at every point of the problem, and so is x(1 − x) for a binary. Any multiples ρ of these may
/// be added to the objective. That can make it convex, and raises the bound where it stays so. Convexity is needed only along the
/// equations, so this class works in their coordinates: the columns that are left held once the equations are.
/// </summary>
internal sealed class VanishingProducts
{
    /// <summary>The dense matrices have at most this order.</summary>
    public const int MostCoordinates = 1500;

    /// <summary>A product may outweigh the objective's curvature by this factor. More would drown the objective in its rounding.</summary>
    private const double Heaviest = 1024;

    private readonly QuadraticProgram program;
    private readonly double[][] curvature;
    private readonly double[] curvatureSize;
    private readonly SolveContext context;

    private VanishingProducts(KktPoint point, int[] coordinates, ScaledProgram scaled, SolveContext context)
    {
        (program, this.context) = (point.Program, context);
        var system = program.System;
        bool IsBinary(int j) =>
            (system.Upper[j] - system.Lower[j]) * scaled.Unit[j] == 1 && double.IsInteger(system.Lower[j] * scaled.Unit[j]);
        Pairs = [.. system.Pairs.Distinct(), .. scaled.Integers.Where(IsBinary).Select(j => new Pair(Side.Lower(j), Side.Upper(j)))];
        Units = Array.ConvertAll(Pairs, pair => scaled.Unit[pair.First.Variable] * scaled.Unit[pair.Second.Variable]);
        (First, Second) = (Dense.Zeros(Pairs.Length, coordinates.Length), Dense.Zeros(Pairs.Length, coordinates.Length));
        curvature = Dense.Zeros(coordinates.Length, coordinates.Length);
        curvatureSize = new double[coordinates.Length];
        double[] move = new double[system.Columns];
        foreach (var (t, driver) in coordinates.Index().TakeWhile(_ => !context.ShouldStop()))
        {
            point.Load(driver);
            double RateOf(Side side) => side.Sign * point.Rate(point.ValueIndex(side.Variable), driver);
            for (int k = 0; k < Pairs.Length; k++)
            {
                (First[k][t], Second[k][t]) = (RateOf(Pairs[k].First), RateOf(Pairs[k].Second));
            }

            for (int s = 0; s <= t; s++)
            {
                curvature[s][t] = curvature[t][s] = point.Rate(point.MultiplierIndex(coordinates[s]), driver);
            }

            for (int j = 0; j < move.Length; j++)
            {
                move[j] = point.Rate(j, driver);
            }

            curvatureSize[t] =
                move.Select((rate, j) => rate == 0 ? 0 : Math.Abs(rate) * Residuals.Row(program.Hessian, j, 0, move).Size).Sum();
        }

        Size = curvature.Select(row => Kernels.MagnitudeRange(row).Most).Append(0).Max() is > Tolerances.Drop and var most ? most : 1;
        Limits = [.. First.Zip(Second, (a, b) => Math.Sqrt(DenseBlock.Dot(a, a) * DenseBlock.Dot(b, b)))
            .Select(size => size == 0 ? 0 : Heaviest * Size / size)];
    }

    /// <summary>The number of coordinates.</summary>
    public int Order => curvature.Length;

    /// <summary>The largest entry of the objective's own curvature.</summary>
    public double Size { get; }

    /// <summary>For each product, the magnitude that its multiple must stay below; zero if a gap is constant.</summary>
    public double[] Limits { get; }

    /// <summary>For each product: original product = scaled product × unit.</summary>
    public double[] Units { get; }

    /// <summary>The problem's pairs, and then the two bounds of each binary.</summary>
    public Pair[] Pairs { get; }

    /// <summary>How fast each pair's first gap moves with each coordinate.</summary>
    public double[][] First { get; }

    public double[][] Second { get; }

    /// <summary>Null if the problem is too large, or the solve must stop.</summary>
    public static VanishingProducts? Of(ScaledProgram scaled, SolveContext context)
    {
        if (context.ShouldStop())
        {
            return null;
        }

        using var point = new KktPoint(scaled.Program, Tableau.For);
        int[] coordinates =
            [.. Enumerable.Range(0, point.Program.System.Columns).Where(j => point.IsHeld(j) && !point.Program.IsConstant(j))];
        bool fits = coordinates.Length <= MostCoordinates && point.Program.System.Pairs.Length <= 2 * MostCoordinates;
        var products = fits && !context.ShouldStop() ? new VanishingProducts(point, coordinates, scaled, context) : null;
        return context.ShouldStop() ? null : products;
    }

    /// <summary>
    /// The factor of the curvature with these multiples and a shift of its diagonal. Null if that is not convex, or the solve must stop.
    /// </summary>
    public SemidefiniteFactor? Factor(double[] multiples, double shift = 0)
    {
        if (Dense.ShouldStop(Order, context))
        {
            return null;
        }

        double[][] matrix = Dense.Copy(curvature);
        double[] sizes = Array.ConvertAll(curvatureSize, size => size + shift);
        for (int t = 0; t < Order; t++)
        {
            matrix[t][t] += shift;
        }

        for (int k = 0; k < multiples.Length; k++)
        {
            if (multiples[k] == 0)
            {
                continue;
            }

            if (Dense.ShouldStop(Order, context))
            {
                return null;
            }

            Dense.AddProduct(matrix, multiples[k], First[k], Second[k]);
            for (int t = 0; t < sizes.Length; t++)
            {
                sizes[t] += 2 * Math.Abs(multiples[k] * First[k][t] * Second[k][t]);
            }
        }

        return SemidefiniteFactor.Of(matrix, sizes, context);
    }

    /// <summary>The program with these multiples of the products in its objective.</summary>
    public QuadraticProgram Apply(double[] multiples)
    {
        var system = program.System;
        double[] cost = [.. program.Cost];
        double offset = program.Offset;
        var gaps = new MatrixBuilder();
        List<double> factors = [];
        for (int k = 0; k < Pairs.Length; k++)
        {
            if (multiples[k] != 0)
            {
                var (first, second) = Pairs[k];
                double one = AddGap(gaps, first), other = AddGap(gaps, second);
                factors.AddRange(multiples[k] * other, multiples[k] * one);
                offset += multiples[k] * one * other;
            }
        }

        // Rows 2k and 2k + 1 are the two gaps of a product.
        ProblemMatrix byGap = gaps.Build(system.Columns), byColumn = byGap.Transpose();
        double[] used = Array.FindAll(multiples, multiple => multiple != 0), row = new double[system.Columns];
        var hessian = new MatrixBuilder();
        for (int j = 0; j < system.Columns; j++)
        {
            AddRow(row, 1, program.Hessian, j);
            for (int e = byColumn.RowStart[j]; e < byColumn.RowStart[j + 1]; e++)
            {
                int gap = byColumn.Columns[e];
                cost[j] += factors[gap] * byColumn.Values[e];
                AddRow(row, used[gap / 2] * byColumn.Values[e], byGap, gap ^ 1);
            }

            for (int column = 0; column < row.Length; column++)
            {
                hessian.Add(column, row[column]);
                row[column] = 0;
            }

            hessian.EndRow();
        }

        return new QuadraticProgram(system, cost, hessian.Build(system.Columns), offset);
    }

    private static void AddRow(double[] sum, double factor, ProblemMatrix matrix, int row)
    {
        for (int e = matrix.RowStart[row]; e < matrix.RowStart[row + 1]; e++)
        {
            sum[matrix.Columns[e]] += factor * matrix.Values[e];
        }
    }

    /// <summary>Adds the linear part of a gap as a row, and returns its constant.</summary>
    private double AddGap(MatrixBuilder gaps, Side side)
    {
        var system = program.System;
        int row = side.Variable - system.Columns;
        if (row < 0)
        {
            gaps.Add(side.Variable, side.Sign);
        }
        else
        {
            gaps.AddRowOf(system.Matrix, row, side.Sign);
        }

        gaps.EndRow();
        return side.Sign * ((row < 0 ? 0 : system.Constant[row]) - system.Anchor(side));
    }
}
