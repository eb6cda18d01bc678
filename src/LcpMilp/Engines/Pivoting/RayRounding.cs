using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Pivoting;

/// <summary>
/// Turns a floating-point Farkas ray into integers that hold exactly, without solving anything. A ray read from a basis has
/// (yᵀA)ⱼ = 0 for the basic columns, which rounding would break, so either its small denominators are recovered,
/// or it is first tilted until those sums are safely negative.
/// </summary>
internal sealed class RayRounding(Scaling scaling)
{
    /// <summary>A multiplier this close to a fraction, against the largest multiplier, is taken to be that fraction.</summary>
    private const double FractionError = 1e-12;

    /// <summary>Beyond about 1 / √FractionError, every number is close to some fraction.</summary>
    private const double LargestFactor = 1e5;
    private const double LargestDenominator = 1e9;

    /// <summary>The slack to give the basic columns, against the largest multiplier: well above the tableau's errors.</summary>
    private const double Slack = 1.0 / (1L << 28);

    /// <summary>The largest multiplier after rounding, which leaves rounding errors well below the slack.</summary>
    private const double RoundedSize = 1L << 38;

    private readonly PairedSystem system = scaling.Scaled;
    private readonly RayCheck check = new(scaling.Original);
    private readonly IndexedVector tilt = new(Kernels.Padded(scaling.Scaled.Rows));
    private readonly IndexedVector tilted = new(scaling.Scaled.Rows);
    private readonly double[] bySlot = new double[Kernels.Padded(scaling.Scaled.Columns)];
    private readonly bool[] isTouched = new bool[scaling.Scaled.Columns];

    /// <summary>After a success, the integer multipliers of the original system's rows.</summary>
    public IndexedVector Multipliers { get; } = new(scaling.Scaled.Rows);

    /// <summary>Whether a ray of the scaled system, read at this vertex, could be made to hold. The bounds must suit <see cref="RayCheck"/>.</summary>
    public bool TryRound(IndexedVector ray, Vertex vertex)
    {
        double largest = 0;
        foreach (int i in ray.Places)
        {
            largest = Math.Max(largest, Math.Abs(ray.Values[i]));
        }

        if (!double.IsNormal(largest))
        {
            return false;
        }

        double denominator = CommonDenominator(ray, largest);
        return (denominator > 0 && Holds(ray, denominator / largest, vertex))
            || Holds(Tilted(ray, Slack * largest, vertex.Tableau, vertex.Upper), RoundedSize / largest, vertex);
    }

    /// <summary>By continued fractions; 0 if it is too large.</summary>
    public static double CommonDenominator(IndexedVector ray, double largest)
    {
        double common = 1;
        foreach (int i in ray.Places)
        {
            double value = Math.Abs(ray.Values[i]) / largest * common, rest = value, previous = 0, factor = 1;
            while (Math.Abs((value * factor) - Math.Round(value * factor)) > FractionError * common * factor)
            {
                rest = 1 / (rest - Math.Floor(rest));
                (previous, factor) = (factor, previous + (Math.Floor(rest) * factor));
                if (!(factor <= LargestFactor && factor * common <= LargestDenominator))
                {
                    return 0;
                }
            }

            common *= factor;
        }

        return common;
    }

    /// <summary>Adds the tableau's rows of the unfixed basic columns that the ray touches; each changes one basic column's sum alone.</summary>
    private IndexedVector Tilted(IndexedVector ray, double slack, Tableau tableau, ReadOnlySpan<double> upper)
    {
        isTouched.AsSpan().Clear();
        foreach (int i in ray.Places)
        {
            foreach (int j in system.Matrix.ColumnsOf(i))
            {
                isTouched[j] = true;
            }
        }

        tilt.Clear();
        for (int j = 0; j < system.Columns; j++)
        {
            if (isTouched[j] && tableau.Place[j] >= 0 && upper[j] > 0)
            {
                tilt.Append(tableau.Place[j], -slack);
            }
        }

        tableau.CombineRows(tilt, bySlot);
        tilted.Clear();
        for (int i = 0; i < system.Rows; i++)
        {
            int place = tableau.Place[system.Columns + i];
            double y = ray.Values[i] + (place < 0 ? bySlot[~place] : 0);
            if (y > 0 || (y < 0 && upper[system.Columns + i] <= 0))
            {
                tilted.Append(i, y);
            }
        }

        return tilted;
    }

    /// <summary>Rounds a multiple of the ray, and carries it to the original rows by the least power of two that keeps it integer.</summary>
    private bool Holds(IndexedVector ray, double multiple, Vertex vertex)
    {
        Multipliers.Clear();
        int lowestBit = int.MaxValue;
        foreach (int i in ray.Places)
        {
            double y = Math.Round(ray.Values[i] * multiple) / scaling.Unit[system.Columns + i];
            if (y != 0)
            {
                Multipliers.Append(i, y);
                lowestBit = Math.Min(lowestBit, Dyadic.Of(y).Exponent);
            }
        }

        bool isFinite = true;
        foreach (int i in Multipliers.Places)
        {
            Multipliers.Values[i] = Math.ScaleB(Multipliers.Values[i], -lowestBit);
            isFinite &= double.IsFinite(Multipliers.Values[i]);
        }

        return isFinite && check.Holds(Multipliers, vertex.Lower, vertex.Upper);
    }
}
