namespace LcpMilp.Certify;

/// <summary>What a point is worth, from least to most.</summary>
internal enum Standing
{
    /// <summary>Its residual is above the tolerance.</summary>
    Fails,

    /// <summary>It passes only because the tolerance, or its own size, hides a miss.</summary>
    Refuted,

    /// <summary>Only exact arithmetic can tell, and that was stopped.</summary>
    Unconfirmed,

    /// <summary>It holds on noisy data as it stands, but not with its zero sides exactly zero, as an answer must.</summary>
    Unpolished,

    /// <summary>It is an answer.</summary>
    Holds,
}

/// <summary>A point with w or its row activities, and its residual on the data as they stand.</summary>
internal sealed record Judged(Standing Standing, double[] Point, double[] Rows, double Residual)
{
    public static Judged Failed { get; } = new(Standing.Fails, [], [], double.PositiveInfinity);

    public static Judged Refuted { get; } = Failed with { Standing = Standing.Refuted };
}
