using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>Roughly the nanoseconds that a pivot takes, for sharing out work without a clock.</summary>
internal static class PivotCost
{
    /// <summary>A dense tableau of up to this many entries beats a factorisation at any density.</summary>
    private const long AlwaysDense = 400_000;

    /// <summary>A dense tableau may be this many times larger than the nonzeros of the matrix.</summary>
    private const long FillAllowed = 16;

    public static double Of(PairedSystem system) => Of(system.Rows, system.Columns, system.Matrix.NonzeroCount);

    public static double Of(int rows, int columns, long nonzeros) => 200 + (5.0 * (rows + columns))
        + (SuitsDense(rows, columns, nonzeros) ? Math.Min(0.12 * rows * columns, 10.0 * nonzeros) : 5.0 * nonzeros);

    public static bool SuitsDense(PairedSystem system) => SuitsDense(system.Rows, system.Columns, system.Matrix.NonzeroCount);

    private static bool SuitsDense(int rows, int columns, long nonzeros)
    {
        long entries = (long)rows * Kernels.Padded(columns);
        return entries <= AlwaysDense || (entries <= FillAllowed * nonzeros && entries < Array.MaxLength - 64);
    }
}
