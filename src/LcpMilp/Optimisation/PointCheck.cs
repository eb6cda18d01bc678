namespace LcpMilp.Optimisation;

/// <summary>A function as a check, for searches whose points must be translated before they are judged.</summary>
internal sealed class PointCheck(Func<ReadOnlySpan<double>, bool> accepts) : IPointCheck
{
    public bool Accepts(ReadOnlySpan<double> point) => accepts(point);
}
