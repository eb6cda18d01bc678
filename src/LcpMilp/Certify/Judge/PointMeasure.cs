using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>How far a point is from a solution, as the data stand or in given units.</summary>
internal struct PointMeasure
{
    /// <summary>The largest residual in the units used.</summary>
    public double Residual { get; private set; }

    /// <summary>The most that a row misses by, against its terms; one if a variable is outside its bounds or a pair is not exact.</summary>
    public double Share { get; private set; }

    /// <summary>The same against its terms or its unit, whichever is more, with a unit of at most one.</summary>
    public double Miss { get; private set; }

    /// <summary>The most that a row may miss by, in the units used. The rounding of a tight row's terms counts, as it could hide a miss.</summary>
    public double Doubt { get; private set; }

    /// <summary>The most that a row misses by beyond what rounding the point explains, in original units.</summary>
    public double BeyondRounding { get; private set; }

    /// <summary>The largest number that determines the point, in the units used: a tight row's constant, a bound that it is on, an integer.</summary>
    public double Constants { get; private set; }

    /// <summary>The largest ratio of a tight row's terms to its own constant.</summary>
    public double OverOwnConstant { get; private set; }

    /// <summary>The largest terms of a tight row over the <see cref="Constants"/>.</summary>
    public readonly double OverConstants => TightTerms / Math.Max(1, Constants);

    private double TightTerms { get; set; }

    /// <summary>Measures the point, and fills in w or the row activities.</summary>
    /// <param name="subject">The problem.</param>
    /// <param name="point">z or x.</param>
    /// <param name="rows">Receives the rows.</param>
    /// <param name="unit">The unit of each variable of the problem's paired system, or null for ones.</param>
    /// <param name="tolerance">A row this near its bound, against its terms, is tight.</param>
    public static PointMeasure Of(in Subject subject, ReadOnlySpan<double> point, Span<double> rows, double[]? unit, double tolerance) =>
        subject.Model is { } model ? OfModel(model, point, rows, unit, tolerance) : OfLcp(subject, point, rows, unit, tolerance);

    /// <summary>The side of a pair that a point is nearer to, and its gap. That of a row counts against the row's terms.</summary>
    public static (Side Side, double Gap) Nearer(PairedSystem model, Pair pair, ReadOnlySpan<double> x, double[]? unit)
    {
        double first = Gap(model, pair.First, x, unit);
        double second = first == 0 ? 0 : Gap(model, pair.Second, x, unit);
        return first <= second ? (pair.First, first) : (pair.Second, second);
    }

    private static double Gap(PairedSystem model, Side side, ReadOnlySpan<double> x, double[]? unit)
    {
        int v = side.Variable, row = v - model.Columns;
        var (value, size) = row < 0 ? (x[v], 0) : Residuals.Row(model.Matrix, row, model.Constant[row], x);
        return side.Sign * (value - model.Anchor(side)) / Math.Max(unit?[v] ?? 1, size);
    }

    private static PointMeasure OfLcp(in Subject subject, ReadOnlySpan<double> z, Span<double> w, double[]? unit, double tolerance)
    {
        var (matrix, q, lower, upper) = subject;
        PointMeasure measure = default;
        int firstRow = (unit?.Length ?? 0) - w.Length;
        for (int i = 0; i < w.Length; i++)
        {
            double constant = q[i], size;
            (w[i], size) = Residuals.Row(matrix, i, constant, z);
            double zUnit = unit is null ? 1 : unit[i], wUnit = unit is null ? 1 : unit[firstRow + i];
            double aboveLower = (z[i] - (lower is null ? 0 : lower[i])) / zUnit;
            double aboveUpper = upper is null ? double.NegativeInfinity : (z[i] - upper[i]) / zUnit;
            double residual = Residuals.OfPair(aboveLower, aboveUpper, w[i] / Fast.Max(wUnit, size));
            measure.AddResidual(double.IsFinite(z[i] + size) ? residual : double.PositiveInfinity, isOff: aboveLower < 0 || aboveUpper > 0);

            bool isTight = Math.Abs(w[i]) <= tolerance * size && (aboveLower != 0 || aboveUpper != 0);
            double violation = (w[i] > 0 ? aboveLower : aboveUpper) == 0 ? 0 : Math.Abs(w[i]);
            double own = isTight && constant == 0 ? SmallestTerm(matrix, i, z) : constant;
            measure.AddRow(violation, (size, matrix.RowStart[i + 1] - matrix.RowStart[i]), wUnit, constant, isTight ? own : double.NaN);
            measure.AddConstant(aboveLower == 0 || aboveUpper == 0 ? z[i] / zUnit : 0);
        }

        return measure;
    }

    private static PointMeasure OfModel(PairedSystem model, ReadOnlySpan<double> x, Span<double> rows, double[]? unit, double tolerance)
    {
        PointMeasure measure = default;
        for (int j = 0; j < x.Length; j++)
        {
            double outside = Math.Max(0, Math.Max(model.Lower[j] - x[j], x[j] - model.Upper[j]));
            measure.AddResidual(double.IsFinite(x[j]) ? outside / (unit?[j] ?? 1) : double.PositiveInfinity, outside > 0);
            measure.AddConstant(x[j] == model.Lower[j] || x[j] == model.Upper[j] ? x[j] / (unit?[j] ?? 1) : 0);
        }

        foreach (int j in model.Integers)
        {
            measure.AddConstant(Math.Min(Math.Abs(x[j]), Tolerances.FarBound) / (unit?[j] ?? 1));
        }

        foreach (var pair in model.Pairs)
        {
            var (side, gap) = Nearer(model, pair, x, unit);
            if (side.Variable < x.Length)
            {
                measure.AddResidual(Math.Abs(gap), gap != 0);
            }
            else
            {
                measure.AddRangedRow(model, side.Variable - x.Length, (model.Anchor(side), model.Anchor(side)), x, unit, tolerance);
            }
        }

        for (int i = 0, v = x.Length; i < rows.Length; i++, v++)
        {
            rows[i] = measure.AddRangedRow(model, i, (model.Lower[v], model.Upper[v]), x, unit, tolerance);
        }

        return measure;
    }

    /// <summary>Returns the row's value.</summary>
    private double AddRangedRow(
        PairedSystem model, int row, (double Lower, double Upper) range, ReadOnlySpan<double> x, double[]? unit, double tolerance)
    {
        var (value, size) = Residuals.Row(model.Matrix, row, model.Constant[row], x);
        double below = range.Lower - value, above = value - range.Upper, outside = Math.Max(below, above), violation = Math.Max(0, outside);
        double nearest = (below > above ? range.Lower : range.Upper) - model.Constant[row], rowUnit = unit?[x.Length + row] ?? 1;
        AddResidual(double.IsFinite(size) ? violation / Math.Max(rowUnit, size) : double.PositiveInfinity, isOff: false);
        bool isTight = outside >= -tolerance * size;
        double own = isTight && nearest == 0 ? SmallestTerm(model.Matrix, row, x) : nearest;
        AddRow(violation, (size, model.Matrix.ColumnsOf(row).Length), rowUnit, nearest, isTight ? own : double.NaN);
        return value;
    }

    /// <summary>What stands in for the constant of a row that has none.</summary>
    private static double SmallestTerm(ProblemMatrix matrix, int row, ReadOnlySpan<double> z)
    {
        double smallest = double.MaxValue;
        for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
        {
            double term = Math.Abs(matrix.Values[k] * z[matrix.Columns[k]]);
            smallest = term > 0 && term < smallest ? term : smallest;
        }

        return smallest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddResidual(double residual, bool isOff)
    {
        Residual = residual <= Residual ? Residual : double.IsNaN(residual) ? double.PositiveInfinity : residual;
        if (isOff)
        {
            Share = Miss = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddConstant(double constant) => Constants = Fast.Max(Constants, Math.Abs(constant));

    /// <summary><paramref name="ownConstant"/> is NaN for a row that is not tight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(double violation, (double Size, int Count) terms, double unit, double constant, double ownConstant)
    {
        double size = terms.Size;
        if (violation > 0)
        {
            // The roundings of a long sum add up like a random walk.
            double roundings = Fast.Max(8, Math.Sqrt(terms.Count));
            Share = Fast.Max(Share, violation / size);
            Miss = Fast.Max(Miss, violation / Fast.Max(size, Fast.Min(1, unit)));
            Doubt = Fast.Max(Doubt, violation / unit);
            BeyondRounding = Fast.Max(BeyondRounding, violation - (roundings * Tolerances.Epsilon * size));
        }

        if (!double.IsNaN(ownConstant) && size > 0)
        {
            AddConstant(constant / unit);
            Doubt = Fast.Max(Doubt, (violation + (Tolerances.Epsilon * size)) / unit);
            TightTerms = Fast.Max(TightTerms, size / unit);
            OverOwnConstant = Fast.Max(OverOwnConstant, size / Math.Abs(ownConstant));
        }
    }
}
