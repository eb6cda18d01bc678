using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// A Newton method for contact problems, whose Lemke paths grow very long. It follows the central path as an interior-point method does.
/// Friction is not monotone, so that path can fold back; the method then leaps over the fold, and if that fails, retreats and comes again.
/// </summary>
internal static class ContactNewton
{
    public const string Name = "contact-newton";

    /// <summary>A step shorter than this shows a fold.</summary>
    private const double ShortStep = 0.12;

    /// <summary>A leap's reach is drawn from a wide range about this, as folds come in all sizes.</summary>
    private const double Reach = 15;

    private const int StepsBetweenLeaps = 4;

    /// <summary>After this many steps that do not halve μ, it retreats by a factor of about <see cref="Setback"/>.</summary>
    private const int Patience = 120;

    private const double Setback = 100;

    /// <summary>The end is tried at this μ, and again at each tenth of it, down to <see cref="LastFinish"/>.</summary>
    private const double FirstFinish = 1e-10, LastFinish = 1e-24;

    /// <summary>Where μ lingers below the first of those, the end is tried again after this many steps.</summary>
    private const int StepsBetweenFinishes = 25;

    /// <summary>Solves a problem with a <see cref="ContactStructure"/>, or gives up. Each step counts as a pivot.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, int mostSteps)
    {
        if (ContactSystem.Of(problem, context) is { } system && Iterate(system, check, context, mostSteps) is { } point)
        {
            return Outcome.Solved(point);
        }

        return context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "the contact method gave up");
    }

    private static double[]? Iterate(ContactSystem system, IPointCheck check, SolveContext context, int mostSteps)
    {
        var iterate = new ContactIterate(system);
        var face = new ContactFace(system);
        var random = new SplitMix(context.Seed);
        double finishBelow = FirstFinish, record = 1;
        for (int step = 0, lastLeap = 0, lastRecord = 0; step < mostSteps && context.TryPivot(); step++)
        {
            if (iterate.Advance() is not { } length || !double.IsFinite(iterate.Mu))
            {
                return null;
            }

            double mu = iterate.Mu;
            if (mu < (step % StepsBetweenFinishes == 0 ? FirstFinish : finishBelow))
            {
                finishBelow = mu / 10;
                if (face.Finish(iterate, check) is { } point)
                {
                    return point;
                }
            }
            else if (length < ShortStep && step >= lastLeap + StepsBetweenLeaps)
            {
                iterate.Leap(Reach * Math.Pow(4, (2 * random.NextDouble()) - 1), random);
                lastLeap = step;
            }

            (record, lastRecord) = mu < record / 2 ? (mu, step) : (record, lastRecord);
            if (step > lastRecord + Patience || mu < LastFinish)
            {
                record = Math.Max(mu, FirstFinish) * Math.Pow(Setback, 0.5 + random.NextDouble());
                (finishBelow, lastLeap, lastRecord) = (FirstFinish, step + StepsBetweenLeaps, step);
                iterate.Retreat(record, random);
            }
        }

        return null;
    }
}
