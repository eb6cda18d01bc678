using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A unit for every variable, in which the matrix, constants and bounds are of about unit size. Units are powers of two,
/// so the scaled system is an exact image of the original: a ray that holds for one holds for the other.
/// </summary>
internal sealed class Scaling
{
    private const double NarrowRange = 1 << 12;
    private const int LeastPlainExponent = -32;

    private PairedSystem? original;

    private Scaling(PairedSystem? original, double[] unit, PairedSystem scaled)
    {
        this.original = original;
        Unit = unit;
        Scaled = scaled;
    }

    public PairedSystem Original => original ??= TryApply(Scaled, Array.ConvertAll(Unit, unit => 1 / unit))
        ?? throw new InvalidOperationException("an added row does not fit the original units");

    /// <summary>For each variable: original value = scaled value × unit.</summary>
    public double[] Unit { get; }

    public PairedSystem Scaled { get; }

    public static Scaling Of(PairedSystem system) => With(system, UnitsOf(system));

    /// <summary>Takes over the units, which must be powers of two.</summary>
    public static Scaling With(PairedSystem system, double[] unit)
    {
        if (TryApply(system, unit) is { } scaled)
        {
            return new Scaling(system, unit, scaled);
        }

        unit.AsSpan().Fill(1);
        return new Scaling(system, unit, system);
    }

    public static double[] UnitsOf(PairedSystem system) => UniformUnits(system) ?? new UnitFit(system).Run();

    /// <summary>The gradient of a quadratic cost counts as further rows, so that a column that is in no row gets a unit too.</summary>
    public static double[] UnitsWithGradient(PairedSystem system)
    {
        var matrix = new MatrixBuilder(system.Variables, system.Matrix.NonzeroCount);
        foreach (var part in new[] { system.Matrix, system.Quadratic! })
        {
            for (int i = 0; i < part.RowCount; i++)
            {
                matrix.AddRowOf(part, i);
                matrix.EndRow();
            }
        }

        double[] lower = [.. system.Lower, .. Enumerable.Repeat(double.NegativeInfinity, system.Columns)];
        double[] upper = [.. system.Upper, .. Enumerable.Repeat(double.PositiveInfinity, system.Columns)];
        return UnitsOf(new PairedSystem(matrix.Build(system.Columns), [.. system.Constant, .. system.Cost!], lower, upper, []))[..system.Variables];
    }

    /// <summary>The scaling of a system that has the scaled one's columns and rows, each followed by more whose unit is one.</summary>
    public Scaling Extended(PairedSystem scaled)
    {
        double[] unit = new double[scaled.Variables];
        unit.AsSpan().Fill(1);
        Unit.AsSpan(0, Scaled.Columns).CopyTo(unit);
        Unit.AsSpan(Scaled.Columns).CopyTo(unit.AsSpan(scaled.Columns));
        return unit.Length == Unit.Length ? this : new Scaling(null, unit, scaled);
    }

    /// <summary>The original values of the leading variables.</summary>
    public double[] Unscale(ReadOnlySpan<double> values)
    {
        double[] original = new double[values.Length];
        for (int v = 0; v < original.Length; v++)
        {
            original[v] = (values[v] * Unit[v]) + 0.0;
        }

        return original;
    }

    /// <summary>
    /// A cost of the leading variables as one of all scaled variables, with original cost = scaled cost × <paramref name="unit"/>.
    /// </summary>
    public double[] ScaleCost(ReadOnlySpan<double> cost, out double unit)
    {
        double[] scaled = cost.IsEmpty ? [] : new double[Unit.Length];
        double exponents = 0;
        int count = 0;
        for (int v = 0; v < cost.Length; v++)
        {
            scaled[v] = cost[v] * Unit[v];
            if (scaled[v] != 0)
            {
                exponents += Math.ILogB(scaled[v]);
                count++;
            }
        }

        unit = Math.ScaleB(1, (int)(exponents / Math.Max(1, count)));
        for (int v = 0; v < cost.Length; v++)
        {
            scaled[v] /= unit;
        }

        return scaled;
    }

    /// <summary>
    /// Where all entries are of like size, and so are all constants, one unit serves the columns and one the rows, and no fit is needed.
    /// </summary>
    private static double[]? UniformUnits(PairedSystem system)
    {
        if (system.Lower.AsSpan().ContainsAnyExcept(0) || system.Upper.AsSpan().ContainsAnyExcept(double.PositiveInfinity)
            || MiddleExponent(system.Constant) is not { } constants
            || MiddleExponent(system.Matrix.Values.AsSpan(0, system.Matrix.NonzeroCount)) is not { } entries)
        {
            return null;
        }

        // Constants that are all noise say nothing about the units.
        if (constants - entries < LeastPlainExponent && system.Rounding.NoiseLevel > 0)
        {
            return null;
        }

        double[] unit = new double[system.Variables];
        unit.AsSpan().Fill(Math.ScaleB(1, constants));
        unit.AsSpan(0, system.Columns).Fill(Math.ScaleB(1, constants - entries));
        return double.IsNormal(unit[0]) ? unit : null;
    }

    /// <summary>
    /// An exponent typical of the nonzeros, which in a narrow range lie mostly near its top; null if there are none or the range is wide.
    /// </summary>
    private static int? MiddleExponent(ReadOnlySpan<double> values)
    {
        var (least, most) = Kernels.MagnitudeRange(values);
        return double.IsNormal(least) && most <= NarrowRange * least ? ((3 * Math.ILogB(most)) + Math.ILogB(least)) >> 2 : null;
    }

    /// <summary>The scaled system, or null if a number would overflow or lose bits.</summary>
    private static PairedSystem? TryApply(PairedSystem system, double[] unit)
    {
        var matrix = system.Matrix;
        double[] values = GC.AllocateUninitializedArray<double>(matrix.NonzeroCount), constant = new double[system.Rows];
        double[] lower = new double[unit.Length], upper = new double[unit.Length];
        bool exact = true;
        for (int i = 0; i < constant.Length; i++)
        {
            double inverse = 1 / unit[system.Columns + i];
            constant[i] = Times(system.Constant[i], inverse, ref exact);
            var columns = matrix.ColumnsOf(i);
            var source = matrix.ValuesOf(i);
            Span<double> target = values.AsSpan(matrix.RowStart[i], columns.Length);
            for (int k = 0; k < columns.Length; k++)
            {
                target[k] = source[k] * (unit[columns[k]] * inverse);
            }
        }

        for (int v = 0; v < unit.Length; v++)
        {
            lower[v] = Times(system.Lower[v], 1 / unit[v], ref exact);
            upper[v] = Times(system.Upper[v], 1 / unit[v], ref exact);
        }

        var (least, most) = Kernels.MagnitudeRange(values);
        exact &= values.Length == 0 || (double.IsNormal(least) && double.IsFinite(most) && !MemoryMarshal.Cast<double, long>(values).ContainsAny(0, long.MinValue));
        var scaled = new ProblemMatrix(system.Columns, matrix.RowStart, matrix.Columns, values);
        return exact ? new PairedSystem(scaled, constant, lower, upper, system.Pairs) { Rounding = system.Rounding } : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Times(double value, double powerOfTwo, ref bool exact)
    {
        double product = value * powerOfTwo;
        exact &= value == 0 || double.IsInfinity(value) || double.IsNormal(product);
        return product;
    }
}
