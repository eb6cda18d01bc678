namespace LcpMilp.Engines;

/// <summary>
/// A power series of the path through the iterate on which the products sy and the residuals are in proportion to μ. Its parameter is
/// the length along the tangent and not μ, so it holds through a fold. The products are quadratic, so each term costs one solve.
/// It also leans towards the path through the start, as far as that is a small change. Lengths are relative to the iterate.
/// </summary>
internal sealed class PathSeries(InteriorIterate iterate, NewtonSystem system)
{
    private const int Order = 6;

    /// <summary>The most of μ that the first term removes or adds.</summary>
    private const double MostChange = 0.9;

    /// <summary>The most that leaning changes a slack or multiplier, against the step along the tangent.</summary>
    private const double MostLean = 0.3;

    /// <summary>A step keeps each product within this factor of what the series aims at.</summary>
    private const double Band = 1.5;

    /// <summary>The terms left out are taken for a geometric series, unless its ratio is above this.</summary>
    private const double MostRatio = 0.8;

    /// <summary>The products and the residuals at the start, where μ is one.</summary>
    private readonly double[] weights = [.. iterate.Slacks.Zip(iterate.Multipliers, (s, y) => s * y)], covering = [.. iterate.Residual];

    /// <summary>The iterate that the series is about.</summary>
    private readonly Change centre = new(iterate);
    private readonly Change tangent = new(iterate), heading = new(iterate);
    private readonly Change[] terms = [.. Enumerable.Range(0, Order).Select(_ => new Change(iterate))];
    private readonly double[] wanted = new double[iterate.Bounds.Length], rightSide = new double[iterate.Z.Length];
    private readonly double[] powers = new double[Order];
    private double lean, ratio;

    /// <summary>That of the iterate.</summary>
    public double Mu { get; private set; } = 1;

    /// <summary>The largest relative change of a slack or multiplier for a relative change of one in μ.</summary>
    public double Steepness { get; private set; }

    /// <summary>By bound: whether its slack falls with μ more than its multiplier does.</summary>
    public bool[] IsActive => Array.ConvertAll(tangent.Slacks, change => change > 0.5);

    /// <summary>Finds the way in which μ rises, with the factors at hand. Positive if the last step was heading that way.</summary>
    public double FindTangent()
    {
        Array.Fill(wanted, 1);
        Array.Clear(rightSide);
        Vectors.AddScaled(rightSide, Mu, covering);
        Solve(tangent, mu: 1);
        Steepness = tangent.Largest;
        return tangent.Dot(heading);
    }

    /// <summary>
    /// The first term goes along the tangent until something has changed by this share, or against it if that is negative.
    /// </summary>
    public void Expand(double reach)
    {
        iterate.Z.CopyTo(centre.Z, 0);
        iterate.Slacks.CopyTo(centre.Slacks, 0);
        iterate.Multipliers.CopyTo(centre.Multipliers, 0);
        centre.Mu = Mu;
        for (int b = 0; b < wanted.Length; b++)
        {
            wanted[b] = Shortfall(b);
        }

        for (int i = 0; i < rightSide.Length; i++)
        {
            rightSide[i] = (Mu * covering[i]) - iterate.Residual[i];
        }

        SolveAcross(terms[0]);
        lean = Math.Min(1, MostLean * Math.Abs(reach) / terms[0].Largest);
        terms[0].Add(lean - 1, terms[0]);
        terms[0].Add(Math.Clamp(reach / Steepness, -MostChange, MostChange), tangent);
        for (int k = 1; k < Order; k++)
        {
            Array.Clear(wanted);
            Array.Clear(rightSide);
            for (int j = 0; j < k; j++)
            {
                var (slacks, multipliers) = (terms[j].Slacks, terms[k - 1 - j].Multipliers);
                for (int b = 0; b < wanted.Length; b++)
                {
                    wanted[b] -= slacks[b] * multipliers[b];
                }
            }

            SolveAcross(terms[k]);
        }

        ratio = terms[^1].Dot(terms[^2]) / terms[^2].Dot(terms[^2]);
    }

    /// <summary>Moves the iterate to this parameter, with as many terms as hold there. False if none do, which leaves it unfit.</summary>
    public bool TryMove(double length)
    {
        for (int order = Order; order > 0; order--)
        {
            double scale = 1;
            for (int k = 0; k < Order; k++)
            {
                double tail = k == Order - 1 && length * ratio < MostRatio ? 1 / (1 - (length * ratio)) : 1;
                powers[k] = k < order ? tail * Math.Pow(length, k + 1) : 0;
                scale += powers[k] * terms[k].Mu;
            }

            if (scale > 0 && TryPlace(scale, length))
            {
                Arrive(scale);
                return true;
            }
        }

        return false;
    }

    /// <summary>The share by which a product at the centre is below that of the path through the start.</summary>
    private double Shortfall(int bound) => (centre.Mu * weights[bound] / (centre.Slacks[bound] * centre.Multipliers[bound])) - 1;

    private bool TryPlace(double scale, double length)
    {
        for (int b = 0; b < wanted.Length; b++)
        {
            double slack = 1, multiplier = 1, aim = scale + (length * lean * Shortfall(b));
            for (int k = 0; k < Order; k++)
            {
                (slack, multiplier) = (slack + (powers[k] * terms[k].Slacks[b]), multiplier + (powers[k] * terms[k].Multipliers[b]));
            }

            (iterate.Slacks[b], iterate.Multipliers[b]) = (slack * centre.Slacks[b], multiplier * centre.Multipliers[b]);
            if (!(slack > 0 && slack * multiplier < Band * aim && Band * slack * multiplier > aim && Band * aim > scale / 2))
            {
                return false;
            }
        }

        return true;
    }

    private void Arrive(double scale)
    {
        Mu = scale * centre.Mu;
        centre.Z.CopyTo(iterate.Z, 0);
        heading.Add(-1, heading);
        for (int k = 0; k < Order; k++)
        {
            Vectors.AddScaled(iterate.Z, powers[k], terms[k].Z);
            heading.Add((k + 1) * powers[k], terms[k]);
        }

        for (int b = 0; b < wanted.Length; b++)
        {
            heading.Slacks[b] *= centre.Slacks[b] / iterate.Slacks[b];
            heading.Multipliers[b] *= centre.Multipliers[b] / iterate.Multipliers[b];
        }

        iterate.FollowSlacks();
    }

    /// <summary>Finds the change that adds the right side to the residuals, and the wanted shares to the products.</summary>
    private void Solve(Change change, double mu)
    {
        for (int b = 0; b < wanted.Length; b++)
        {
            rightSide[iterate.Bounds[b].Variable] += wanted[b] * iterate.Multipliers[b];
        }

        system.Solve(rightSide, change.Z, [], mostSteps: 0);
        change.Mu = mu;
        for (int b = 0; b < wanted.Length; b++)
        {
            change.Slacks[b] = change.Z[iterate.Bounds[b].Variable] / iterate.Slacks[b];
            change.Multipliers[b] = wanted[b] - change.Slacks[b];
        }
    }

    /// <summary>The same with the change of μ that puts it at right angles to the tangent.</summary>
    private void SolveAcross(Change change)
    {
        Solve(change, mu: 0);
        change.Add(-change.Dot(tangent) / tangent.Dot(tangent), tangent);
    }

    /// <summary>All but Z are relative.</summary>
    private sealed class Change(InteriorIterate iterate)
    {
        public double[] Z { get; } = new double[iterate.Z.Length];

        public double[] Slacks { get; } = new double[iterate.Bounds.Length];

        public double[] Multipliers { get; } = new double[iterate.Bounds.Length];

        public double Mu { get; set; }

        public double Largest => Math.Max(Vectors.Largest(Slacks), Vectors.Largest(Multipliers));

        public double Dot(Change other) => Vectors.Dot(Slacks, other.Slacks) + Vectors.Dot(Multipliers, other.Multipliers);

        public void Add(double factor, Change other)
        {
            Vectors.AddScaled(Z, factor, other.Z);
            Vectors.AddScaled(Slacks, factor, other.Slacks);
            Vectors.AddScaled(Multipliers, factor, other.Multipliers);
            Mu += factor * other.Mu;
        }
    }
}
