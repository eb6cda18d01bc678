using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The interior-point method on contact problems, whose Lemke paths grow very long. Friction is not monotone, so the central path
/// folds back and forth. It is followed round each fold, as Lemke's is: μ falls where the Jacobian's determinant has its first sign, and
/// rises elsewhere. The lengths of paths differ widely, so one that is lost or very long is left for one from another start.
/// </summary>
internal sealed class ContactNewton(BalancedProblem balanced, NewtonFactor factor, long lastPivot, SolveContext context)
{
    public const string Name = "contact-newton";

    /// <summary>Forces are rarely unique, so the diagonal gets this much.</summary>
    private const double Regularisation = 1e-13;

    /// <summary>The parameters of a series that are tried, and the one that the next series is scaled for.</summary>
    private const double Longest = 1.3, Shortening = 0.85, Shortest = 1e-3, Usual = 0.8;

    /// <summary>The end is tried between these μ, each time that it has halved where the path is no steeper than the third.</summary>
    private const double FirstEnd = 1e-8, LastEnd = 1e-18, Calm = 5;

    /// <summary>At the end, it takes a residual of this size to move a variable by all of its slack.</summary>
    private const double Damping = 1e-8;

    /// <summary>The first path is left after this many steps that do not halve μ, and each further one after more.</summary>
    private const double FirstPatience = 100, MorePatience = 1.1;

    /// <summary>A start differs from pair to pair by about this share, so that a symmetric problem's path does not fork.</summary>
    private const double Spread = 0.3;

    /// <summary>The slacks at each start in turn, against multipliers of one.</summary>
    private static readonly double[] Sizes = [1, 1000, 10, 100];

    private readonly InteriorIterate iterate = new(balanced);
    private readonly NewtonSystem system =
        new(balanced.Problem.M, balanced.Structure.Signs, factor, context) { Regularisation = Regularisation };

    /// <summary>Solves a problem with a <see cref="ContactStructure"/>, or gives up. Each step counts as a pivot.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, int mostSteps)
    {
        var balanced = BalancedProblem.ForContact(problem);
        using var factor = MergedFactor.Of(balanced.Problem, context);
        var candidates = factor is null ? [] : new ContactNewton(balanced, factor, context.Pivots + mostSteps, context).Candidates();
        if (candidates.Select(balanced.Restore).FirstOrDefault(point => check.Accepts(point)) is { } solution)
        {
            return Outcome.Solved(solution);
        }

        return context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "the contact method gave up");
    }

    private IEnumerable<double[]> Candidates()
    {
        var random = new SplitMix(context.Seed);
        for (int paths = 0; context.Pivots < lastPivot && !context.ShouldStop(); paths++)
        {
            var series = Start(Sizes[paths % Sizes.Length], random);
            var (record, idle, patience) = (1.0, 0, FirstPatience * Math.Pow(MorePatience, paths));
            foreach (double mu in Path(series).TakeWhile(mu => mu > LastEnd && idle < patience))
            {
                (record, idle) = mu < record / 2 ? (mu, 0) : (record, idle + 1);
                if (idle == 0 && mu < FirstEnd && series.Steepness < Calm && End(series.IsActive) is { } point)
                {
                    yield return point;
                }
            }
        }
    }

    private PathSeries Start(double size, SplitMix random)
    {
        for (int b = 0; b < iterate.Bounds.Length; b++)
        {
            iterate.Multipliers[b] = Math.Exp(Spread * (random.NextDouble() - 0.5));
            iterate.Slacks[b] = size * iterate.Multipliers[b];
        }

        Array.Clear(iterate.Z);
        iterate.FollowSlacks();
        return new PathSeries(iterate, system);
    }

    /// <summary>
    /// Moves the iterate along its path until no step holds or a limit is reached. At each μ that it gives, the factors are free.
    /// </summary>
    private IEnumerable<double> Path(PathSeries series)
    {
        double reach = 1, length = Longest;
        int firstSign = 0;
        while (length > Shortest && context.Pivots < lastPivot && context.TryPivot() && system.Factorize(iterate.Diagonal))
        {
            firstSign = firstSign == 0 ? factor.DeterminantSign : firstSign;
            int way = -firstSign * factor.DeterminantSign;

            // A tangent that points back shows that the last step has crossed to another branch. It is taken again at half its length.
            bool hasCrossed = way * series.FindTangent() < 0;
            if (!hasCrossed)
            {
                reach = Math.Min(reach, series.Steepness);
                series.Expand(way * reach);
                yield return series.Mu;
            }

            length = hasCrossed ? length / 2 : Longest;
            while (length > Shortest && !series.TryMove(length))
            {
                length *= Shortening;
            }

            reach *= hasCrossed ? 0.5 : Math.Clamp(length / Usual, 0.3, 1.6);
        }
    }

    /// <summary>
    /// The point near the iterate at which these bounds hold, and the other variables' w is zero. Those equations are redundant and
    /// contradict each other by rounding, so damped steps approach them. A <see cref="FaceProjection"/> would solve them, far away.
    /// </summary>
    private double[]? End(bool[] isActive)
    {
        var problem = balanced.Problem;
        double[] z = [.. iterate.Z], diagonal = new double[z.Length], rightSide = new double[z.Length], change = new double[z.Length];
        foreach (var (b, (bound, i, _, _)) in iterate.Bounds.Index())
        {
            (z[i], diagonal[i]) = isActive[b] ? (bound, NewtonSystem.Held) : (z[i], Damping / iterate.Slacks[b]);
        }

        if (!system.Factorize(diagonal))
        {
            return null;
        }

        double Error()
        {
            for (int i = 0; i < z.Length; i++)
            {
                rightSide[i] = diagonal[i] == NewtonSystem.Held ? 0 : -Residuals.Row(problem.M, i, problem.Q[i], z).Value;
            }

            return Vectors.Largest(rightSide);
        }

        for (double before = double.PositiveInfinity; Error() is var error && error < before / 2; before = error)
        {
            system.Solve(rightSide, change, [], mostSteps: 0);
            Vectors.AddScaled(z, 1, change);
        }

        return [.. z.Select((value, i) => diagonal[i] == NewtonSystem.Held ? problem.Lower[i] : Math.Max(value, problem.Lower[i]))];
    }
}
