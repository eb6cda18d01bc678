using System.Runtime.CompilerServices;
using LcpMilp.Exact;
using LcpMilp.Pivoting;

namespace LcpMilp;

/// <summary>
/// The one place where a point is judged, against the original data. Its residual must be within the tolerance twice: as the data
/// stand, and in units that bring them to unit size. A point whose terms dwarf the constants must also be confirmed exactly.
/// </summary>
internal sealed class AnswerCheck(Problem problem, SolveContext context) : IPointCheck
{
    /// <summary>Terms this many times the constants leave too few digits for the constants to count.</summary>
    private const double Dwarfing = 1e6;

    private PairedSystem? system;
    private double[]? units;
    private Judged? lastAccepted;

    /// <summary>The number of entries of a point.</summary>
    public int Length { get; } = Data(problem).Matrix.ColumnCount;

    private PairedSystem System => system ??= PairedSystem.From(problem);

    public bool Accepts(ReadOnlySpan<double> point) => Judge(point) is not null;

    /// <summary>The point with its rows and residual, or null if it is no solution.</summary>
    public Judged? Judge(ReadOnlySpan<double> point)
    {
        if (point.Length < Length)
        {
            return null;
        }

        point = point[..Length];
        if (problem is Lpcc { Integers.IsEmpty: false } withIntegers)
        {
            // The rows are judged with the integers exactly whole, so a large coefficient cannot live on the tolerance.
            double[] whole = point.ToArray();
            foreach (int j in withIntegers.Integers)
            {
                whole[j] = Math.Round(point[j]) + 0.0;
                if (!(Math.Abs(whole[j] - point[j]) <= context.Tolerance))
                {
                    return null;
                }
            }

            point = whole;
        }

        if (lastAccepted is { } last && point.SequenceEqual(last.Point))
        {
            return last;
        }

        double[] rows = new double[Data(problem).Matrix.RowCount];
        var measure = Measure(point, rows, null);
        if (!(measure.Residual <= context.Tolerance))
        {
            return null;
        }

        // Finding the units costs more than the check, so they are used only where the verdict could depend on them.
        if (!(measure.InAnyUnits <= context.Tolerance) || measure.MayDwarf)
        {
            var scaled = Measure(point, rows, units ??= Scaling.UnitsOf(System));
            if (!(scaled.Residual <= context.Tolerance))
            {
                return null;
            }

            if (scaled.MayDwarf && measure.MayDwarf)
            {
                if (ExactlyNear(point) is not { } exact)
                {
                    return null;
                }

                // The residual says little about such a point, so the exact one takes its place, unless that would change an objective.
                point = problem is Lpcc { Objective: not null } or Lpcc { Integers.IsEmpty: false } ? point : exact;
                measure = Measure(point, rows, null);
            }
        }

        return measure.Residual <= context.Tolerance ? lastAccepted = new Judged(point.ToArray(), rows, measure.Residual) : null;
    }

    private static (ProblemMatrix Matrix, double[]? Constant, double[]? Lower, double[]? Upper) Data(Problem problem) => problem switch
    {
        Lcp lcp => (lcp.M, lcp.Q.Raw(), null, null),
        MixedLcp mixed => (mixed.M, mixed.Q.Raw(), mixed.Lower.Raw(), mixed.Upper.Raw()),
        Lpcc lpcc => (lpcc.Constraints, null, lpcc.Lower.Raw(), lpcc.Upper.Raw()),
        _ => throw new ArgumentException($"{problem.Kind} must be restated as an LCP first", nameof(problem)),
    };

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

    private Measurement Measure(ReadOnlySpan<double> point, Span<double> rows, double[]? unit) =>
        problem is Lpcc lpcc ? MeasureLpcc(lpcc, point, rows, unit) : MeasureLcp(point, rows, unit);

    private Measurement MeasureLcp(ReadOnlySpan<double> z, Span<double> w, double[]? unit)
    {
        var (matrix, q, lower, upper) = Data(problem);
        var tally = new Tally(unit is not null);
        int firstRow = (unit?.Length ?? 0) - w.Length;
        for (int i = 0; i < w.Length; i++)
        {
            double constant = q is null ? 0 : q[i], size;
            (w[i], size) = Residuals.Row(matrix, i, constant, z);
            double zUnit = unit is null ? 1 : unit[i], wUnit = unit is null ? 1 : unit[firstRow + i];
            double aboveLower = (z[i] - (lower is null ? 0 : lower[i])) / zUnit;
            double aboveUpper = upper is null ? double.NegativeInfinity : (z[i] - upper[i]) / zUnit;
            double share = size == 0 ? 0 : w[i] / size;
            double blind = aboveLower < 0 || aboveUpper > 0 ? 1 : (share > 0 ? aboveLower : aboveUpper) == 0 ? 0 : Math.Abs(share);
            tally.Add(double.IsFinite(z[i] + size) ? Residuals.OfPair(aboveLower, aboveUpper, w[i] / Fast.Max(wUnit, size)) : double.PositiveInfinity, blind);
            bool isTight = Math.Abs(share) <= context.Tolerance;
            tally.AddRow((isTight && constant == 0 && unit is null ? SmallestTerm(matrix, i, z) : constant) / wUnit, size / wUnit, isTight);
        }

        return tally.Total;
    }

    private Measurement MeasureLpcc(Lpcc lpcc, ReadOnlySpan<double> x, Span<double> rows, double[]? unit)
    {
        var tally = new Tally(unit is not null);
        for (int j = 0; j < x.Length; j++)
        {
            double outside = double.IsFinite(x[j]) ? Math.Max(0, Math.Max(lpcc.Lower[j] - x[j], x[j] - lpcc.Upper[j])) : double.PositiveInfinity;
            tally.Add(outside / (unit?[j] ?? 1), outside > 0 ? 1 : 0);
        }

        foreach (var (a, b) in lpcc.Pairs)
        {
            double least = Math.Abs(Math.Min(x[a] / (unit?[a] ?? 1), x[b] / (unit?[b] ?? 1)));
            tally.Add(least, least > 0 ? 1 : 0);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            double size, rowUnit = unit?[x.Length + i] ?? 1;
            (rows[i], size) = Residuals.Row(lpcc.Constraints, i, 0, x);
            double below = lpcc.RowLower[i] - rows[i], above = rows[i] - lpcc.RowUpper[i], outside = Math.Max(below, above);
            tally.Add(double.IsFinite(size) ? Math.Max(0, outside) / Math.Max(rowUnit, size) : double.PositiveInfinity, outside > 0 ? outside / size : 0);
            double nearest = below > above ? lpcc.RowLower[i] : lpcc.RowUpper[i];
            tally.AddRow(double.IsFinite(nearest) ? nearest / rowUnit : 0, size / rowUnit, isTight: outside >= -context.Tolerance * size);
        }

        return tally.Total;
    }

    /// <summary>An exact solution on the point's face, rounded; null if there is none.</summary>
    private double[]? ExactlyNear(ReadOnlySpan<double> point)
    {
        double[] columns = new double[System.Columns];
        point.CopyTo(columns);
        for (int i = 0; i < System.Rows; i++)
        {
            // The extra column of a boxed variable is the last of its row, and takes up a negative w.
            if (System.Matrix.ColumnsOf(i) is [.., int extra] && extra >= Length)
            {
                columns[extra] = Math.Max(0, -Residuals.Row(System.Matrix, i, System.Constant[i], columns).Value);
            }
        }

        return ExactSolution.Near(System, columns, context) is { } exact ? Array.ConvertAll(exact[..Length], value => value.ToDouble()) : null;
    }

    /// <summary>An accepted point, with w or the row activities, and its residual on the data as they stand.</summary>
    public sealed record Judged(double[] Point, double[] Rows, double Residual);

    /// <param name="Residual">The residual in the units used.</param>
    /// <param name="InAnyUnits">An upper bound on the residual in any units.</param>
    /// <param name="MayDwarf">Whether a tight row's terms dwarf its own constant, or with units the largest constant.</param>
    private readonly record struct Measurement(double Residual, double InAnyUnits, bool MayDwarf);

    private struct Tally(bool hasUnits)
    {
        private double residual;
        private double inAnyUnits;
        private double largestConstant;
        private double largestTerms;
        private bool dwarfsOwnConstant;

        public readonly Measurement Total => new(residual, inAnyUnits, hasUnits ? largestTerms > Dwarfing * Math.Max(1, largestConstant) : dwarfsOwnConstant);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double inTheseUnits, double inAny)
        {
            residual = inTheseUnits <= residual ? residual : double.IsNaN(inTheseUnits) ? double.PositiveInfinity : inTheseUnits;
            inAnyUnits = Fast.Max(inAnyUnits, inAny);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddRow(double constant, double size, bool isTight)
        {
            largestConstant = Fast.Max(largestConstant, Math.Abs(constant));
            if (isTight)
            {
                largestTerms = Fast.Max(largestTerms, size);
                dwarfsOwnConstant |= size > Dwarfing * Math.Abs(constant);
            }
        }
    }
}
