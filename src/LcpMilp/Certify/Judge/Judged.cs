namespace LcpMilp.Certify;

/// <summary>What a point is worth, from least to most.</summary>
internal enum Standing
{
    /// <summary>Its residual is above the tolerance.</summary>
    Fails,

    /// <summary>It passes only because the tolerance, or its own size, hides a contradiction.</summary>
    Refuted,

    /// <summary>It is so large that only exact arithmetic can tell, and that ran out of budget.</summary>
    Unconfirmed,

    /// <summary>It passes as it stands, but not with its zero sides exactly zero, and its piece was too large to solve exactly.</summary>
    Unpolished,

    /// <summary>It will do if the search finds nothing better.</summary>
    Reserve,

    /// <summary>It is an answer.</summary>
    Holds,
}

/// <summary>A point with w or its row activities, its residual on the data as they stand, and what the user should know of it.</summary>
internal sealed record Judged(Standing Standing, double[] Point, double[] Rows, double Residual, string? Caveat = null)
{
    public const string WithinTolerance = "the point holds within the tolerance, but not to rounding";
    public const string RestsOnLastDigits = "the point is huge against the data, and depends on their last digits";

    public static Judged Failed { get; } = new(Standing.Fails, [], [], double.PositiveInfinity);
}
