namespace LcpMilp.Engines;

/// <summary>A change of the iterate that, to first order, removes a share of its residuals and changes each product sy as wanted.</summary>
internal sealed class NewtonDirection(InteriorIterate iterate, NewtonSystem system)
{
    private readonly double[] rightSide = new double[iterate.Z.Length];

    /// <summary>The change wanted in each sy, which the caller sets.</summary>
    public double[] Wanted { get; } = new double[iterate.Bounds.Length];

    public double[] Z { get; } = new double[iterate.Z.Length];

    public double[] Slacks { get; } = new double[iterate.Bounds.Length];

    public double[] Multipliers { get; } = new double[iterate.Bounds.Length];

    /// <summary>How far each side can go before a slack or multiplier reaches zero.</summary>
    public BySide Reach { get; private set; }

    /// <summary>The weighted error of the linear solve.</summary>
    public double Error { get; private set; }

    public void Solve(double mended, double[] weights, int mostSteps)
    {
        var bounds = iterate.Bounds;
        double[] slacks = iterate.Slacks, multipliers = iterate.Multipliers;
        double[] slackResidual = iterate.SlackResidual, residual = iterate.Residual;
        for (int i = 0; i < rightSide.Length; i++)
        {
            rightSide[i] = -mended * residual[i];
        }

        for (int b = 0; b < bounds.Length; b++)
        {
            rightSide[bounds[b].Variable] += bounds[b].Sense * (Wanted[b] - (mended * multipliers[b] * slackResidual[b])) / slacks[b];
        }

        Error = system.Solve(rightSide, Z, weights, mostSteps);
        BySide fastestFall = default;
        for (int b = 0; b < bounds.Length; b++)
        {
            Slacks[b] = (bounds[b].Sense * Z[bounds[b].Variable]) + (mended * slackResidual[b]);
            double rate = Slacks[b] / slacks[b];
            Multipliers[b] = (Wanted[b] / slacks[b]) - (multipliers[b] * rate);
            fastestFall.Raise(bounds[b].Side, -rate);
            fastestFall.Raise((sbyte)-bounds[b].Side, -Multipliers[b] / multipliers[b]);
        }

        Reach = new BySide(1 / Math.Abs(fastestFall.Primal), 1 / Math.Abs(fastestFall.Dual));
    }
}
