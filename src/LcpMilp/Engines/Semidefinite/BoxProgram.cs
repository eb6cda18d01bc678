using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// A quadratic program within finite bounds, as that of minimising sᵀHs + 2gᵀs + c over a flat in the box [−1, 1]ⁿ. Each column that is
/// not fixed is a coordinate, and so is each row that can bind, so that products of bounds are products of coordinates.
/// </summary>
internal sealed class BoxProgram
{
    /// <param name="system">Its rows.</param>
    /// <param name="cost">The linear cost.</param>
    /// <param name="hessian">The Q of ½xᵀQx.</param>
    /// <param name="lower">Finite bounds by variable, as is <paramref name="upper"/>.</param>
    /// <param name="upper">The other bounds.</param>
    /// <param name="rows">The rows that count.</param>
    public BoxProgram(PairedSystem system, double[] cost, ProblemMatrix hessian, double[] lower, double[] upper, int[] rows)
    {
        Variables = [.. Indices.Below(system.Columns).Concat(rows.Select(i => system.Columns + i)).Where(v => lower[v] < upper[v])];
        Middle = [.. lower.Zip(upper, (least, most) => least + ((most - least) / 2))];

        // The middle is rounded, so the box must reach the farther bound.
        Half = Array.ConvertAll(Variables, v => Math.Max(upper[v] - Middle[v], Middle[v] - lower[v]));
        PlaceOf = new int[system.Variables];
        Array.Fill(PlaceOf, -1);
        for (int k = 0; k < Order; k++)
        {
            PlaceOf[Variables[k]] = k;
        }

        Objective = new DenseBlock(Order + 1, Order + 1);
        RoundingError = FillObjective(system.Columns, cost, hessian);
        Flat = new Flat(Order, rows.Select(i => EquationOf(system, i)));
    }

    /// <summary>The number of coordinates. In a matrix, this is the index of the constant one.</summary>
    public int Order => Variables.Length;

    /// <summary>By coordinate: its variable.</summary>
    public int[] Variables { get; }

    /// <summary>By variable: its coordinate, or −1.</summary>
    public int[] PlaceOf { get; }

    /// <summary>By variable: its value at s = 0.</summary>
    public double[] Middle { get; }

    /// <summary>By coordinate: how far its variable moves as it goes from 0 to 1.</summary>
    public double[] Half { get; }

    /// <summary>H, with g as the last row and column, and a zero in the corner.</summary>
    public DenseBlock Objective { get; }

    /// <summary>The objective at s = 0.</summary>
    public double Constant { get; private set; }

    /// <summary>The most that rounding has changed the objective by, anywhere in the box.</summary>
    public double RoundingError { get; }

    public Flat Flat { get; }

    public double ValueOf(int coordinate, double s) => Middle[Variables[coordinate]] + (s * Half[coordinate]);

    private double FillObjective(int columns, double[] cost, ProblemMatrix hessian)
    {
        double terms = 0;
        for (int k = 0; k < Order && Variables[k] < columns; k++)
        {
            int j = Variables[k];
            var (slope, size) = Residuals.Row(hessian, j, cost[j], Middle);
            Objective[k, Order] = Objective[Order, k] = slope * Half[k] / 2;
            terms += size * Half[k] * Math.Sqrt(1 + hessian.ColumnsOf(j).Length);
            for (int e = hessian.RowStart[j]; e < hessian.RowStart[j + 1]; e++)
            {
                if (PlaceOf[hessian.Columns[e]] is >= 0 and int other)
                {
                    Objective[k, other] = hessian.Values[e] * (Half[k] * Half[other]) / 2;
                    terms += Math.Abs(Objective[k, other]);
                }
            }
        }

        var (constant, constantTerms) = Residuals.ObjectiveWithTerms(cost, hessian, Middle.AsSpan(0, columns));
        Constant = constant;
        return 4 * Tolerances.Epsilon * (terms + constantTerms);
    }

    private Equation EquationOf(PairedSystem system, int row)
    {
        int own = system.Columns + row;
        double[] factors = new double[Objective.Stride];
        for (int e = system.Matrix.RowStart[row]; e < system.Matrix.RowStart[row + 1]; e++)
        {
            if (PlaceOf[system.Matrix.Columns[e]] is >= 0 and int k)
            {
                factors[k] = system.Matrix.Values[e] * Half[k];
            }
        }

        if (PlaceOf[own] >= 0)
        {
            factors[PlaceOf[own]] = -Half[PlaceOf[own]];
        }

        double level = -Residuals.AccurateRow(system.Matrix, row, system.Constant[row], Middle, Middle[own]);
        double size = Residuals.Row(system.Matrix, row, system.Constant[row], Middle).Size + Math.Abs(Middle[own]);
        return new Equation(factors, level, 2 * Tolerances.Epsilon * (size + factors.Sum(Math.Abs)));
    }
}
