namespace LcpMilp.BranchAndCut;

/// <summary>
/// The inequality constant + Σ value × column ≥ 0, in scaled units, with ascending columns and a largest value of about one.
/// </summary>
internal sealed class Cut(int[] columns, double[] values, double constant)
{
    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public double Constant { get; } = constant;

    /// <summary>The Euclidean length of the values.</summary>
    public double Norm { get; } = Math.Sqrt(values.Sum(value => value * value));

    public CutKind? Kind { get; init; }

    public static long BytesOf(Cut cut) => 128 + (12L * cut.Columns.Length);

    /// <summary>Σ value × point[column].</summary>
    public double Dot(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int k = 0; k < Columns.Length; k++)
        {
            sum += Values[k] * point[Columns[k]];
        }

        return sum;
    }
}
