namespace LcpMilp.Numerics;

/// <summary>The core's thresholds. They apply to scaled data, whose entries and constants are of about unit size.</summary>
internal static class Tolerances
{
    /// <summary>A variable this far outside a bound still counts as within it.</summary>
    public const double Feasibility = 1e-9;

    /// <summary>A little more than the relative spacing of doubles.</summary>
    public const double Epsilon = 2.3e-16;

    /// <summary>A reduced cost this small gives no direction.</summary>
    public const double Optimality = 1e-9;

    /// <summary>A tableau entry this small is rounding noise, and is dropped so that it causes no fill.</summary>
    public const double Drop = 1e-14;

    /// <summary>No smaller entry is ever pivoted on.</summary>
    public const double SmallestPivot = 1e-11;

    /// <summary>A smaller pivot is taken only from a freshly factorised tableau.</summary>
    public const double DoubtfulPivot = 1e-6;

    /// <summary>When the values have drifted this far from the rows, the tableau is factorised again.</summary>
    public const double Drift = 1e-10;

    /// <summary>A vertex that rests on a bound this far out loses the digits of the other data, so a variable starts at zero instead.</summary>
    public const double FarBound = 1 << 16;

    /// <summary>By convention, bounds of this size before scaling stand in for infinity.</summary>
    public const double HugeBound = 1e20;
}
