using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Chooses the multiples ρ of the <see cref="VanishingProducts"/> that raise the root's bound φ(ρ) most while the objective stays convex.
/// That is a semidefinite program, solved roughly by Newton's method on φ(ρ) plus a falling weight of the <see cref="ConvexityBarrier"/>.
/// The gradient of φ is the products at the relaxation's optimum, and its Hessian can be read from the KKT tableau.
/// </summary>
internal sealed class BestMultiples
{
    private const int MostSteps = 30;

    /// <summary>The barrier's weight falls by this factor whenever a step promises less than the weight itself per product.</summary>
    private const double Shrink = 0.25;

    /// <summary>The last weight, as a share of the first. Multiples at the very edge suit the root, but not the nodes below it.</summary>
    private const double LastShare = 0.02;

    private readonly VanishingProducts products;
    private readonly SolveContext context;
    private readonly double[] start;
    private readonly int rank;

    /// <summary>The products that can vary, as both their gaps are in the range of the curvature.</summary>
    private readonly int[] varied;
    private readonly ConvexityBarrier barrier;

    private BestMultiples(VanishingProducts products, double[] start, SemidefiniteFactor factor, SolveContext context)
    {
        (this.products, this.start, this.context, rank) = (products, start, context, factor.Rank);
        bool IsInRange(double[] gap) => !Dense.ShouldStop(products.Order, context) && factor.Coordinates(gap) is not null;
        varied = [.. Enumerable.Range(0, start.Length)
            .Where(k => products.Limits[k] > 0 && IsInRange(products.First[k]) && IsInRange(products.Second[k]))];
        barrier = new ConvexityBarrier(products, varied, context);
    }

    /// <summary>
    /// Better multiples than the start, which must make the objective convex, with their rough bound; null if none can vary.
    /// </summary>
    /// <param name="products">The products.</param>
    /// <param name="start">The multiples to start from.</param>
    /// <param name="cutoff">The objective of the best point, or infinity.</param>
    /// <param name="context">The limits.</param>
    public static (
        double[] Multiples, double Bound)? From(VanishingProducts products, double[] start, double cutoff, SolveContext context) =>
        products.Factor(start) is { } factor ? new BestMultiples(products, start, factor, context).Climb(cutoff) : null;

    private (double[] Multiples, double Bound)? Climb(double cutoff)
    {
        if (varied.Length == 0 || Evaluate(start, null) is not { } current)
        {
            return null;
        }

        double gap = double.IsFinite(cutoff) ? cutoff - current.Bound : Math.Max(1, Math.Abs(current.Bound));
        double weight = gap / (rank + varied.Length), lastWeight = LastShare * weight;
        for (int step = 0; step < MostSteps && weight >= lastWeight && current.Bound < cutoff && !context.ShouldStop(); step++)
        {
            var newton = barrier.Step(current.Multiples, current.Factor, weight, (current.Slope, current.Bend));
            var next = newton is null ? null : SearchLine(current, newton, weight);
            current = next ?? current;
            if (next is null || newton!.Promise < weight * varied.Length * 0.1)
            {
                weight *= Shrink;
            }
        }

        return (current.Multiples, current.Bound);
    }

    private Trial? SearchLine(Trial from, NewtonStep step, double weight)
    {
        foreach (var (multiples, rise) in barrier.Along(from.Multiples, step).TakeWhile(_ => !context.ShouldStop()))
        {
            if (Evaluate(multiples, from.Basis) is { } trial && trial.Merit(weight) >= from.Merit(weight) + rise)
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>Null outside the barrier, or if the relaxation has no optimum.</summary>
    private Trial? Evaluate(double[] multiples, Hold[]? basis)
    {
        if (products.Factor(multiples) is not { } factor || factor.Rank != rank || !double.IsFinite(barrier.At(multiples, factor)))
        {
            return null;
        }

        using var point = new KktPoint(products.Apply(multiples), Tableau.For);
        if (basis is not null)
        {
            point.Restore(basis);
        }

        if (new ActiveSet(point, context, new SplitMix(context.Seed)).Run(double.PositiveInfinity) != LpStatus.Optimal)
        {
            return null;
        }

        double[] slope = Array.ConvertAll(varied, k => point.Gap(products.Pairs[k].First) * point.Gap(products.Pairs[k].Second));
        return new Trial(multiples, point.Objective, barrier.At(multiples, factor), factor, point.Save(), slope, Bend(point));
    }

    /// <summary>Minus the Hessian of φ. A multiple acts as a cost on each gap of its product, of the size of the other gap.</summary>
    private double[][] Bend(KktPoint point)
    {
        double[][] bend = Dense.Zeros(varied.Length, varied.Length);
        var pulls = Array.ConvertAll(varied, k => products.Pairs[k] is var (first, second)
            ? new[] { (first.Variable, Force: first.Sign * point.Gap(second)), (second.Variable, Force: second.Sign * point.Gap(first)) }
            : []);
        for (int a = 0; a < varied.Length && !Dense.ShouldStop(varied.Length, context); a++)
        {
            foreach (var (variable, force) in pulls[a].Where(pull => pull.Force != 0 && !point.IsHeld(pull.Variable)))
            {
                int driver = point.MultiplierIndex(variable);
                point.Load(driver);
                for (int b = 0; b < varied.Length; b++)
                {
                    foreach (var other in pulls[b])
                    {
                        bend[a][b] += force * other.Force * point.Rate(point.ValueIndex(other.Variable), driver);
                    }
                }
            }
        }

        return bend;
    }

    private sealed record Trial(
        double[] Multiples, double Bound, double Barrier, SemidefiniteFactor Factor, Hold[] Basis, double[] Slope, double[][] Bend)
    {
        public double Merit(double weight) => Bound + (weight * Barrier);
    }
}
