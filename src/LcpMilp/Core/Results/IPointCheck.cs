namespace LcpMilp;

/// <summary>Decides whether a point counts as a solution. Safe to call from several threads.</summary>
internal interface IPointCheck
{
    /// <summary>Entries past the problem's own variables are ignored.</summary>
    bool Accepts(ReadOnlySpan<double> point);

    /// <summary>The point as it would be reported, which may be a more exact one on the same piece; null if it is not accepted.</summary>
    double[]? Confirmed(ReadOnlySpan<double> point) => Accepts(point) ? point.ToArray() : null;

    /// <summary>Takes note of the point at which a method gave up or was stopped, which may be the nearest to a solution.</summary>
    void Offer(ReadOnlySpan<double> point)
    {
    }
}
