namespace LcpMilp.Transforms;

/// <summary>Moves one entry of a vector to where a linear equation holds, as far as it may go.</summary>
/// <param name="Target">The entry.</param>
/// <param name="Pivot">What the equation gains when the target moves by one.</param>
/// <param name="Constant">The equation is this plus its terms.</param>
internal readonly record struct RecoveryStep(int Target, double Pivot, double Constant)
{
    public const int Nobody = -1;

    public double Lower { get; init; } = double.NegativeInfinity;

    public double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>One if the target may only rise, minus one if it may only fall, and otherwise zero.</summary>
    public int Direction { get; init; }

    /// <summary>Unless this entry has this value, a miss that is within the tolerance is left where it is.</summary>
    public (int Entry, double Value) Guard { get; init; } = (Nobody, 0);

    /// <summary>Another entry that moves along, by this multiple of the target's move.</summary>
    public (int Entry, double Factor) Companion { get; init; } = (Nobody, 0);

    /// <summary>Whether the target goes on to the next whole number.</summary>
    public bool RoundsUp { get; init; }
}
