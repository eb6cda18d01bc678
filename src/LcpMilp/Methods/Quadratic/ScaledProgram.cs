using LcpMilp.Pivoting;
using LcpMilp.Presolve;

namespace LcpMilp.Quadratics;

/// <summary>
/// An LPCC with a quadratic objective as a program of about unit size without slack columns, and the way back. No number is rounded.
/// </summary>
internal sealed class ScaledProgram
{
    private readonly SlackColumns slacks;
    private readonly Scaling scaling;

    public ScaledProgram(Lpcc problem)
    {
        var quadratic = problem.Quadratic!;
        double[] costs = problem.Objective!.Value.Raw(), marks = new double[problem.VariableCount];
        for (int j = 0; j < marks.Length; j++)
        {
            marks[j] = costs[j] != 0 || !quadratic.ColumnsOf(j).IsEmpty || problem.Integers.AsSpan().BinarySearch(j) >= 0 ? j + 1 : 0;
        }

        // A column with a cost is never taken for a slack, and its cost shows where it went.
        slacks = new SlackColumns(PairedSystem.From(problem) with { Cost = marks });
        var system = slacks.Reduced;
        int[] columnOf = new int[marks.Length];
        double[] cost = new double[system.Columns];
        for (int column = 0; column < system.Columns; column++)
        {
            if ((int)system.Cost![column] - 1 is >= 0 and int j)
            {
                (columnOf[j], cost[column]) = (column, costs[j]);
            }
        }

        var entries = quadratic.Entries.Select(entry => new MatrixEntry(columnOf[entry.Row], columnOf[entry.Column], entry.Value));
        var hessian = ProblemMatrix.FromEntries(system.Columns, system.Columns, entries);
        scaling = Scaling.With(system, UnitsOf(system, cost, hessian));
        Integers = [.. problem.Integers.Select(j => columnOf[j])];
        (Program, CostUnit) = Scale(cost, hessian);
    }

    public QuadraticProgram Program { get; }

    /// <summary>Original objective = scaled objective × this.</summary>
    public double CostUnit { get; }

    /// <summary>For each variable: original value = scaled value × unit.</summary>
    public double[] Unit => scaling.Unit;

    /// <summary>The columns whose original values must be whole.</summary>
    public int[] Integers { get; }

    /// <summary>The problem's x at these values of the program's columns.</summary>
    public double[] Expand(ReadOnlySpan<double> columns) => slacks.Expand(scaling.Unscale(columns), isRay: false);

    /// <summary>The gradient counts as further rows, so that a column that is in no row gets a unit too.</summary>
    private static double[] UnitsOf(PairedSystem system, double[] cost, ProblemMatrix hessian)
    {
        var matrix = new MatrixBuilder(system.Variables, system.Matrix.NonzeroCount + hessian.NonzeroCount);
        foreach (var part in new[] { system.Matrix, hessian })
        {
            for (int i = 0; i < part.RowCount; i++)
            {
                matrix.AddRowOf(part, i);
                matrix.EndRow();
            }
        }

        double[] lower = [.. system.Lower, .. Enumerable.Repeat(double.NegativeInfinity, system.Columns)];
        double[] upper = [.. system.Upper, .. Enumerable.Repeat(double.PositiveInfinity, system.Columns)];
        return Scaling.UnitsOf(
            new PairedSystem(matrix.Build(system.Columns), [.. system.Constant, .. cost], lower, upper, []))[..system.Variables];
    }

    /// <summary>The unit of the objective is the geometric mean of the columns' largest coefficients.</summary>
    private (QuadraticProgram Program, double Unit) Scale(double[] cost, ProblemMatrix hessian)
    {
        double[] scaledCost = [.. cost.Select((value, j) => value * Unit[j])];
        double[] values = [.. hessian.Entries.Select(entry => entry.Value * Unit[entry.Row] * Unit[entry.Column])];
        var scaled = new ProblemMatrix(hessian.ColumnCount, hessian.RowStart, hessian.Columns, values);
        double exponent = scaledCost
            .Select((value, j) => Math.Max(Math.Abs(value), Kernels.MagnitudeRange(scaled.ValuesOf(j)).Most))
            .Where(double.IsNormal)
            .DefaultIfEmpty(1)
            .Average(size => Math.ILogB(size));
        double unit = Math.ScaleB(1, (int)exponent);
        foreach (double[] coefficients in new[] { scaledCost, values })
        {
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] /= unit;
            }
        }

        return (new QuadraticProgram(scaling.Scaled, scaledCost, scaled, 0), unit);
    }
}
