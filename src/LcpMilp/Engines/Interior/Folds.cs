using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Friction is not monotone, so its central path can fold back. The iterate then leaps over the fold, and if that fails, retreats and
/// comes again. The path is that of the products sy = μ × weight, and each leap or retreat changes the weights.
/// </summary>
internal sealed class Folds(InteriorIterate iterate, SplitMix random)
{
    /// <summary>The end is tried from this μ on, down to <see cref="LastGap"/>.</summary>
    public const double FirstFinish = 1e-10;

    private const double LastGap = 1e-24;

    /// <summary>A step shorter than this shows a fold.</summary>
    private const double ShortStep = 0.12;

    /// <summary>The largest change of a variable in a leap, as a multiple of its value, is drawn from a wide range about this.</summary>
    private const double Reach = 15;

    private const int StepsBetweenLeaps = 4;

    /// <summary>The logarithm of the factor by which a leap raises the weight of the pair at the heart of the fold, on average.</summary>
    private const double Lag = 5;

    private const double MostWeight = 1e8;

    /// <summary>After this many steps that do not halve μ, it retreats by a factor of about <see cref="Setback"/>.</summary>
    private const int Patience = 120;

    private const double Setback = 100;

    /// <summary>Where μ lingers near the end, that is tried again after this many steps.</summary>
    private const int StepsBetweenFinishes = 25;

    private double finishBelow = FirstFinish;
    private double record = 1;
    private int step = -1;
    private int lastLeap;
    private int lastRecord;

    /// <summary>Takes note of a step, and says whether to try the end before <see cref="Cross"/>.</summary>
    public bool IsTimeToFinish()
    {
        bool isDue = iterate.Gap < (++step % StepsBetweenFinishes == 0 ? FirstFinish : finishBelow);
        finishBelow = isDue ? iterate.Gap / 10 : finishBelow;
        return isDue;
    }

    /// <summary>Leaps or retreats if the last step calls for that.</summary>
    /// <param name="length">Its length.</param>
    /// <param name="direction">Its direction.</param>
    /// <param name="determinantSign">That of its Jacobian.</param>
    public void Cross(double length, NewtonDirection direction, int determinantSign)
    {
        double mu = iterate.Gap;
        if (length < ShortStep && step >= lastLeap + StepsBetweenLeaps)
        {
            Leap(direction, determinantSign * Reach * Math.Pow(4, (2 * random.NextDouble()) - 1));
            lastLeap = step;
        }

        (record, lastRecord) = mu < record / 2 ? (mu, step) : (record, lastRecord);
        if (step > lastRecord + Patience || mu < LastGap)
        {
            record = Math.Max(mu, FirstFinish) * Math.Pow(Setback, 0.5 + random.NextDouble());
            (finishBelow, lastLeap, lastRecord) = (FirstFinish, step + StepsBetweenLeaps, step);
            Retreat(record);
        }
    }

    /// <summary>1 + change, bent away from zero.</summary>
    private static double PositiveFactor(double change) => change > -0.5 ? 1 + change : 0.5 * Math.Exp(change + 0.5);

    /// <summary>
    /// At a fold the last direction is nearly the null vector of the Jacobian, and the sign of the determinant tells on which side it was
    /// taken. The pairs in the fold get greater weights, by chance amounts, so that it is not met again.
    /// </summary>
    private void Leap(NewtonDirection direction, double reach)
    {
        var (s, y, weights, mu) = (iterate.Slacks, iterate.Multipliers, iterate.Weights, iterate.Gap);
        double Change(int b) => Math.Max(Math.Abs(direction.Slacks[b] / s[b]), Math.Abs(direction.Multipliers[b] / y[b]));
        double largest = Enumerable.Range(0, s.Length).Max(Change), length = reach / largest;
        Vectors.AddScaled(iterate.Z, length, direction.Z);
        for (int b = 0; b < s.Length; b++)
        {
            weights[b] = Math.Min(MostWeight, weights[b] * Math.Exp(Change(b) / largest * (Lag + random.NextDouble() - 0.5)));
            s[b] *= PositiveFactor(length * direction.Slacks[b] / s[b]);
            y[b] *= PositiveFactor(length * direction.Multipliers[b] / y[b]);

            // A product that the leap leaves below μ is filled up again.
            (s[b] < y[b] ? ref s[b] : ref y[b]) *= Math.Max(1, weights[b] * mu / (s[b] * y[b]));
        }

        iterate.FollowSlacks();
    }

    /// <summary>Goes back to products of about <paramref name="mu"/>, each a little different, keeping every s − y.</summary>
    private void Retreat(double mu)
    {
        var (s, y) = (iterate.Slacks, iterate.Multipliers);
        for (int b = 0; b < s.Length; b++)
        {
            double product = mu * (iterate.Weights[b] = 0.5 + random.NextDouble()), difference = s[b] - y[b];
            double larger = (Math.Abs(difference) + Math.Sqrt((difference * difference) + (4 * product))) / 2;
            (s[b], y[b]) = difference > 0 ? (larger, product / larger) : (product / larger, larger);
        }

        iterate.FollowSlacks();
    }
}
