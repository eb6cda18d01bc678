namespace LcpMilp.Modelling;

/// <summary>The limits and settings of one call to a back end. A null limit means none.</summary>
public sealed record BackendRequest
{
    /// <summary>The longest time to take.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most search nodes to open.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The most simplex iterations to make.</summary>
    public long? IterationLimit { get; init; }

    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The seed of the solver's random choices, never negative.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// The share of the objective by which the bound may fall short of it. A solver that stops there gives
    /// <see cref="StopReason.GapLimit"/>; one that ignores it is right too, only slower.
    /// </summary>
    public double RelativeGap { get; init; }

    /// <summary>
    /// If set, any point whose objective is at most this will do, and no other is of use: the solver may stop at the first
    /// and cut off the rest. A solver that ignores the target and minimises is right too, only slower.
    /// </summary>
    public double? Target { get; init; }
}
