namespace LcpMilp.Certify;

/// <summary>Keeps the point with the least residual among those of a square problem that are offered, from any thread.</summary>
internal sealed class NearestRecord(Subject subject, double tolerance)
{
    private readonly Lock gate = new();

    public NearestPoint? Best { get; private set; }

    /// <summary>Takes note of a point, moved into its bounds.</summary>
    public void Offer(ReadOnlySpan<double> point)
    {
        double[] z = new double[subject.Matrix.RowCount];
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Math.Clamp(point[i], subject.Lower?[i] ?? 0, subject.Upper?[i] ?? double.PositiveInfinity) + 0.0;
        }

        double residual = PointMeasure.Of(subject, z, new double[z.Length], null, tolerance).Residual;
        lock (gate)
        {
            Best = residual < (Best?.Residual ?? double.PositiveInfinity) ? new NearestPoint(z, residual) : Best;
        }
    }
}
