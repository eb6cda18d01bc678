namespace LcpMilp;

/// <summary>Decides whether a point counts as a solution. Safe to call from several threads.</summary>
internal interface IPointCheck
{
    /// <summary>Entries past the problem's own variables are ignored.</summary>
    bool Accepts(ReadOnlySpan<double> point);
}
