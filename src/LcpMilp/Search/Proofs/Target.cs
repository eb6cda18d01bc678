using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>What the least cost within a node must reach for the node to be closed, in the units of the scaled cost.</summary>
internal sealed class Target
{
    private readonly Rational threshold;
    private readonly bool mustExceed;

    /// <param name="bound">The bound to be proven.</param>
    /// <param name="system">
    /// Where its cost has only integers, every cost is a multiple of a step, and may be rounded up to the next.
    /// </param>
    /// <param name="costUnit">A power of two.</param>
    public Target(Rational bound, PairedSystem system, double costUnit)
    {
        double[] cost = system.Cost ?? [];
        var costs = ExactVector.Of(cost);
        var divisor = costs.Numerators.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        mustExceed = !divisor.IsZero && system.Integers.Count(j => cost[j] != 0) == cost.Count(each => each != 0);
        if (mustExceed)
        {
            var step = new Rational(divisor, costs.Denominator);
            var steps = bound / step;
            var (whole, rest) = BigInteger.DivRem(steps.Numerator, steps.Denominator);
            bound = step * new Rational(rest.Sign > 0 ? whole : whole - 1, 1);
        }

        threshold = bound.ScaleB(-Math.ILogB(costUnit));
        Safe = Math.BitIncrement(threshold.ToDouble());
    }

    /// <summary>A double that closes a node.</summary>
    public double Safe { get; }

    /// <summary>Whether a node whose least cost equals the threshold is closed.</summary>
    public bool AdmitsTies => !mustExceed;

    public bool IsReachedBy(BigInteger numerator, BigInteger denominator) =>
        (numerator * threshold.Denominator).CompareTo(threshold.Numerator * denominator) >= (mustExceed ? 1 : 0);
}
