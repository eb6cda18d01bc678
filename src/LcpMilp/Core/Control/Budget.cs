namespace LcpMilp;

/// <summary>
/// An amount of work, in nanoseconds as estimated from counts. The clock would make two runs differ. Whatever may give up is given one.
/// </summary>
internal readonly record struct Budget(double Effort)
{
    public static Budget None => new(0);

    public static Budget Unlimited => new(double.PositiveInfinity);

    public bool IsLimited => Effort < double.PositiveInfinity;

    public static Budget Milliseconds(double count) => new(1e6 * count);

    public Budget AtMost(Budget other) => new(Math.Min(Effort, other.Effort));

    public Budget Times(double factor) => new(factor * Effort);

    /// <summary>The number of steps of this effort that it pays for.</summary>
    public long Steps(double effortPerStep) => (long)Math.Min(Math.Round(Effort / effortPerStep), long.MaxValue / 2);
}
