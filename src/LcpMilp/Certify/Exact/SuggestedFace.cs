using LcpMilp.Models;

namespace LcpMilp.Certify;

/// <summary>Which variables a floating-point point has at their bounds, and which side of each pair clearly holds there.</summary>
internal sealed class SuggestedFace
{
    /// <summary>A variable is at a bound when its distance is this small against the terms it is made of.</summary>
    private const double AtBound = 1e-10;

    private readonly PairedSystem system;
    private readonly double[] values;
    private readonly double[] sizes;

    public SuggestedFace(PairedSystem system, ReadOnlySpan<double> columns)
    {
        this.system = system;
        values = new double[system.Variables];
        sizes = new double[system.Variables];
        columns[..system.Columns].CopyTo(values);
        sizes.AsSpan(0, system.Columns).Fill(values.Select(Math.Abs).DefaultIfEmpty().Max());
        for (int i = 0; i < system.Rows; i++)
        {
            (values[system.Columns + i], sizes[system.Columns + i]) = Residuals.Row(system.Matrix, i, system.Constant[i], columns);
        }
    }

    public bool IsFinite => Array.TrueForAll(values, double.IsFinite);

    /// <summary>The variable's value, or the bound that it is at.</summary>
    public double Snapped(int v)
    {
        double below = Gap(Side.Lower(v)), above = Gap(Side.Upper(v));
        return Math.Min(below, above) > AtBound ? values[v] : below <= above ? system.Lower[v] : system.Upper[v];
    }

    /// <summary>Whether both sides seem to hold.</summary>
    public bool IsDoubtful(Pair pair) => Math.Max(Gap(pair.First), Gap(pair.Second)) <= AtBound;

    /// <summary>The nearer side of every pair that is not doubtful.</summary>
    public Side[] ClearSides() =>
        [.. system.Pairs.Where(pair => !IsDoubtful(pair)).Select(pair => Gap(pair.First) <= Gap(pair.Second) ? pair.First : pair.Second)];

    private double Gap(Side side)
    {
        double distance = side.Sign * (values[side.Variable] - system.Anchor(side));
        return distance <= 0 ? 0 : double.IsInfinity(distance) ? distance : distance / sizes[side.Variable];
    }
}
