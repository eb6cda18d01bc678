using LcpMilp.Engines;
using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// What is known of every solution below some node that beats the incumbent: bounds on the search system's variables, and cuts.
/// It never changes, so open nodes and threads share it.
/// </summary>
internal sealed record Relaxation(double[] Lower, double[] Upper, Cut[] Cuts)
{
    /// <summary>A derived bound is moved outward by this share, so that no vertex on it is within the tolerance of a true one.</summary>
    private const double Clearance = 1e-6;

    /// <summary>A larger derived bound would cost the simplex method more digits than it is worth.</summary>
    private const double LargestBound = 1e7;

    /// <summary>The depth of the node that it was made for.</summary>
    public int Depth { get; init; }

    public static Relaxation Of(PairedSystem system) => new(system.Lower, system.Upper, []);

    /// <summary>
    /// Takes over the bounds that are worth having. Without <paramref name="all"/>, those are only fixings and integers' bounds.
    /// </summary>
    public Relaxation With(BoundPropagation bounds, Integrality integers, bool all)
    {
        double[] lower = [.. Lower], upper = [.. Upper];
        for (int v = 0; v < lower.Length; v++)
        {
            if (bounds.Lower[v] == bounds.Upper[v] || integers.StepOf(v) > 0)
            {
                (lower[v], upper[v]) = (bounds.Lower[v], bounds.Upper[v]);
            }
            else if (all)
            {
                lower[v] = Math.Max(lower[v], -Cleared(-bounds.Lower[v]));
                upper[v] = Math.Min(upper[v], Cleared(bounds.Upper[v]));
            }
        }

        return this with { Lower = lower, Upper = upper };
    }

    /// <summary>The system with a row for each cut.</summary>
    public PairedSystem Extend(PairedSystem system)
    {
        if (Cuts.Length == 0)
        {
            return system;
        }

        var matrix = system.Matrix;
        int count = matrix.NonzeroCount;
        int[] start = [.. matrix.RowStart, .. Cuts.Select(cut => count += cut.Columns.Length)];
        int[] columns = GC.AllocateUninitializedArray<int>(count);
        double[] values = GC.AllocateUninitializedArray<double>(count);
        matrix.Columns.AsSpan(0, matrix.NonzeroCount).CopyTo(columns);
        matrix.Values.AsSpan(0, matrix.NonzeroCount).CopyTo(values);
        for (int k = 0; k < Cuts.Length; k++)
        {
            Cuts[k].Columns.CopyTo(columns, start[system.Rows + k]);
            Cuts[k].Values.CopyTo(values, start[system.Rows + k]);
        }

        return new PairedSystem(
            new ProblemMatrix(system.Columns, start, columns, values),
            [.. system.Constant, .. Cuts.Select(cut => cut.Constant)],
            [.. system.Lower, .. new double[Cuts.Length]],
            [.. system.Upper, .. Cuts.Select(_ => double.PositiveInfinity)],
            system.Pairs)
        { Rounding = system.Rounding };
    }

    private static double Cleared(double upper) =>
        Math.Abs(upper) > LargestBound ? double.PositiveInfinity : upper + (Clearance * (Math.Abs(upper) + 1));
}
