using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Positive z and w on their way along the central path zᵢwᵢ = μ × weightᵢ, by Mehrotra's steps with Gondzio's correction.
/// A free variable has w = 0 and no product.
/// </summary>
internal sealed class ContactIterate
{
    private const double LeastCentring = 0.1;

    /// <summary>Beside a fold, pure centring steps are long and go nowhere, so every step aims lower.</summary>
    private const double MostCentring = 0.7;

    private const double ShareOfTheWay = 0.9;

    /// <summary>The correction aims at a step this much longer, with products within <see cref="Spread"/> of their target.</summary>
    private const double Ambition = 0.25, Spread = 5;

    /// <summary>The logarithm of the factor by which a leap raises the weight of the pair at the heart of the fold, on average.</summary>
    private const double Lag = 5;

    private const double MostWeight = 1e8;

    private readonly ContactSystem system;
    private readonly int[] paired;
    private readonly double[] weights, residual, diagonal, rightSide;
    private Direction direction, trial;

    public ContactIterate(ContactSystem system)
    {
        int n = system.Order;
        this.system = system;
        paired = [.. Enumerable.Range(0, n).Where(i => !system.IsFree[i])];
        (Z, W, residual, diagonal, rightSide) = (new double[n], new double[n], new double[n], new double[n], new double[n]);
        (direction, trial) = (new Direction(n), new Direction(n));
        weights = new double[n];
        Array.ForEach(paired, i => Z[i] = W[i] = weights[i] = 1);
    }

    public double[] Z { get; }

    public double[] W { get; }

    /// <summary>The mean of product over weight.</summary>
    public double Mu => MeanProductAfter(0);

    /// <summary>Takes a step and returns its length, or null if there are no factors.</summary>
    public double? Advance()
    {
        for (int i = 0; i < Z.Length; i++)
        {
            residual[i] = system.Row(i, Z) - W[i];
            diagonal[i] = system.IsFree[i] ? 0 : W[i] / Z[i];
        }

        if (!system.Factorize(diagonal))
        {
            return null;
        }

        Array.Clear(direction.Products);
        double mu = Mu, length = Aim(direction);
        double target = mu * Math.Clamp(Math.Pow(MeanProductAfter(length) / mu, 3), LeastCentring, MostCentring);
        foreach (int i in paired)
        {
            direction.Products[i] = (target * weights[i]) - (length * direction.OfZ[i] * direction.OfW[i]);
        }

        Correct(Aim(direction), target);
        length = Math.Min(1, ShareOfTheWay * LongestStep(direction));
        for (int i = 0; i < Z.Length; i++)
        {
            Z[i] += length * direction.OfZ[i];
            W[i] += length * direction.OfW[i];
        }

        return length;
    }

    /// <summary>
    /// Leaps over a fold of the path. There the last direction is nearly the null vector of the Jacobian, and the sign of the determinant
    /// tells on which side of the fold it was taken. Products that the leap leaves below μ are filled up again.
    /// </summary>
    /// <param name="reach">The largest change of a variable, as a multiple of its value.</param>
    /// <param name="random">The pairs in the fold get greater weights, by chance amounts, so that it is not met again.</param>
    public void Leap(double reach, SplitMix random)
    {
        double largest = 0, mu = Mu;
        foreach (int i in paired)
        {
            largest = Math.Max(largest, Math.Max(Math.Abs(direction.OfZ[i] / Z[i]), Math.Abs(direction.OfW[i] / W[i])));
        }

        double length = system.DeterminantSign * reach / largest;
        for (int i = 0; i < Z.Length; i++)
        {
            if (system.IsFree[i])
            {
                Z[i] += length * direction.OfZ[i];
                continue;
            }

            double part = Math.Max(Math.Abs(direction.OfZ[i] / Z[i]), Math.Abs(direction.OfW[i] / W[i])) / largest;
            weights[i] = Math.Min(MostWeight, weights[i] * Math.Exp(part * (Lag + random.NextDouble() - 0.5)));
            Z[i] *= PositiveFactor(length * direction.OfZ[i] / Z[i]);
            W[i] *= PositiveFactor(length * direction.OfW[i] / W[i]);
            (Z[i] < W[i] ? ref Z[i] : ref W[i]) *= Math.Max(1, weights[i] * mu / (Z[i] * W[i]));
        }
    }

    /// <summary>Goes back to products of about <paramref name="mu"/>, each a little different, keeping every z − w.</summary>
    public void Retreat(double mu, SplitMix random)
    {
        foreach (int i in paired)
        {
            weights[i] = 0.5 + random.NextDouble();
            double product = mu * weights[i], difference = Z[i] - W[i];
            double larger = (Math.Abs(difference) + Math.Sqrt((difference * difference) + (4 * product))) / 2;
            (Z[i], W[i]) = difference > 0 ? (larger, product / larger) : (product / larger, larger);
        }
    }

    /// <summary>1 + change, bent away from zero.</summary>
    private static double PositiveFactor(double change) => change > -0.5 ? 1 + change : 0.5 * Math.Exp(change + 0.5);

    private void Correct(double length, double target)
    {
        if (length >= ShareOfTheWay)
        {
            return;
        }

        double hoped = Math.Min(1, length + Ambition);
        foreach (int i in paired)
        {
            double product = (Z[i] + (hoped * direction.OfZ[i])) * (W[i] + (hoped * direction.OfW[i]));
            double own = target * weights[i], lack = Math.Clamp(product, own / Spread, own * Spread) - product;
            trial.Products[i] = direction.Products[i] + Math.Max(lack, -own * Spread);
        }

        if (Aim(trial) > length + (0.1 * Ambition))
        {
            (direction, trial) = (trial, direction);
        }
    }

    /// <summary>Finds Newton's direction towards the products that it holds. Returns how much of it keeps z and w positive.</summary>
    private double Aim(Direction aimed)
    {
        for (int i = 0; i < Z.Length; i++)
        {
            aimed.OfW[i] = system.IsFree[i] ? 0 : (aimed.Products[i] / Z[i]) - W[i];
            rightSide[i] = aimed.OfW[i] - residual[i];
        }

        system.Solve(rightSide, aimed.OfZ);
        foreach (int i in paired)
        {
            aimed.OfW[i] -= diagonal[i] * aimed.OfZ[i];
        }

        return Math.Min(1, LongestStep(aimed));
    }

    private double LongestStep(Direction along)
    {
        double rate = 0;
        foreach (int i in paired)
        {
            rate = Fast.Max(rate, Fast.Max(-along.OfZ[i] / Z[i], -along.OfW[i] / W[i]));
        }

        return 1 / Math.Abs(rate);
    }

    private double MeanProductAfter(double length)
    {
        double sum = 0;
        foreach (int i in paired)
        {
            sum += (Z[i] + (length * direction.OfZ[i])) * (W[i] + (length * direction.OfW[i])) / weights[i];
        }

        return sum / paired.Length;
    }

    private sealed class Direction(int order)
    {
        public double[] Products { get; } = new double[order];

        public double[] OfZ { get; } = new double[order];

        public double[] OfW { get; } = new double[order];
    }
}
