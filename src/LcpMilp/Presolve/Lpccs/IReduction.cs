using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>A smaller system with the same optimum as the one it was made from, and the way back.</summary>
internal interface IReduction
{
    PairedSystem Reduced { get; }

    /// <summary>The earlier system's columns at a point of the reduced one, or along a ray of it.</summary>
    double[] Expand(ReadOnlySpan<double> columns, bool isRay);
}
