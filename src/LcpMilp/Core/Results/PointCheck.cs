namespace LcpMilp;

/// <summary>A function as a check, for searches whose points must be translated before they are judged.</summary>
internal sealed class PointCheck(Func<ReadOnlySpan<double>, bool> accepts) : IPointCheck
{
    /// <summary>For a search whose point is judged only later.</summary>
    public static PointCheck Any { get; } = new(_ => true);

    public bool Accepts(ReadOnlySpan<double> point) => accepts(point);
}
