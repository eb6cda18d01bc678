using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Engines;

/// <summary>The integer columns of a system. After scaling, such a column is a multiple of its step, which is a power of two.</summary>
internal sealed class Integrality
{
    /// <summary>A value this near a whole number, in original units, counts as whole.</summary>
    private const double Tolerance = 1e-9;

    private readonly double[] steps;

    /// <param name="columns">The integer columns.</param>
    /// <param name="unit">The unit of each column, or null where the system is not scaled.</param>
    public Integrality(int[] columns, double[]? unit = null)
    {
        Columns = columns;
        steps = new double[columns.Length > 0 ? columns.Max() + 1 : 0];
        foreach (int j in columns)
        {
            steps[j] = 1 / (unit?[j] ?? 1);
        }
    }

    public static Integrality None { get; } = new([]);

    public int[] Columns { get; }

    /// <summary>Zero for a variable that is continuous.</summary>
    public double StepOf(int variable) => variable < steps.Length ? steps[variable] : 0;

    /// <summary>A new bound on this side, moved inward to the next value that the variable can take.</summary>
    public double Inward(Side side, double bound)
    {
        double step = StepOf(side.Variable);
        return step == 0 ? bound : (step * (side.IsUpper ? Math.Floor(bound / step) : Math.Ceiling(bound / step))) + 0.0;
    }

    /// <summary>How far an integer column is from a whole number, in original units.</summary>
    public double Distance(IRelaxedPoint point, int column) =>
        Distance(column, Math.Clamp(point.ValueOf(column), point.Lower[column], point.Upper[column]));

    public bool IsFractional(int column, double value) => Distance(column, value) > Tolerance;

    public bool IsFractional(IRelaxedPoint point, int column) => Distance(point, column) > Tolerance;

    public bool HasFraction(IRelaxedPoint point)
    {
        foreach (int j in Columns)
        {
            if (IsFractional(point, j))
            {
                return true;
            }
        }

        return false;
    }

    private double Distance(int column, double value) => Math.Abs((value / steps[column]) - Math.Round(value / steps[column]));
}
