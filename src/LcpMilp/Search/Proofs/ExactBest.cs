using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>An exact solution in the user's units, with a ray if the objective falls without end from there.</summary>
internal sealed record ExactBest(Rational[] Point, Rational Objective, Rational[]? Ray = null)
{
    public static ExactBest Of(Rational[] point, double[]? cost, Rational[]? ray = null)
    {
        Rational objective = default;
        for (int j = 0; j < cost?.Length; j++)
        {
            objective = cost[j] == 0 || point[j].IsZero ? objective : objective + (Rational.FromDouble(cost[j]) * point[j]);
        }

        return new ExactBest(point, objective, ray);
    }

    public static BigInteger Floor(Rational value)
    {
        var (whole, rest) = BigInteger.DivRem(value.Numerator, value.Denominator);
        return rest.Sign < 0 ? whole - 1 : whole;
    }
}
