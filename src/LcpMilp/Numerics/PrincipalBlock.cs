namespace LcpMilp.Numerics;

/// <summary>Names the matrix M[indices, indices] + diag(shift).</summary>
/// <param name="indices">Ascending indices.</param>
/// <param name="shift">One entry per index, or empty for none.</param>
internal readonly ref struct PrincipalBlock(ReadOnlySpan<int> indices, ReadOnlySpan<double> shift)
{
    private const double CancellationLimit = 1e-13;

    public ReadOnlySpan<double> Shift { get; } = shift;

    public ReadOnlySpan<int> Indices { get; } = indices;

    /// <summary>A pivot that falls to this share of its row is zero. A shifted block is meant to be nearly singular.</summary>
    public double SingularShare => Shift.IsEmpty ? CancellationLimit : 0;

    public double ShiftAt(int place) => Shift.IsEmpty ? 0 : Shift[place];
}
