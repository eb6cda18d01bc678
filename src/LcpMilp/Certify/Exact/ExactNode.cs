using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// Decides in exact arithmetic whether a system's rows have a point within given bounds. Pairs are ignored.
/// Every span covers all variables. The basis and values are only a hint: they may be empty, singular or wrong.
/// </summary>
internal static class ExactNode
{
    public static ExactVerdict Settle(
        PairedSystem system, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<bool> basic, ReadOnlySpan<double> values, SolveContext context) =>
        Settle(system, lower, upper, basic, values, [], context);

    /// <summary>Also minimises a cost on all variables, unless that is empty.</summary>
    public static ExactVerdict Settle(
        PairedSystem system,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<bool> basic,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> cost,
        SolveContext context)
    {
        double[] low = [.. lower], high = [.. upper], hint = [.. values];
        bool[] wanted = [.. basic];
        return Conclude(() => Start(new IntegerRows(system), low, high, wanted, hint, context), cost, toVertex: true);
    }

    /// <summary>Runs a simplex method to its verdict.</summary>
    public static ExactVerdict Conclude(Func<ExactSimplex> start, ReadOnlySpan<double> cost, bool toVertex)
    {
        try
        {
            var simplex = start();
            if (simplex.FindRay() is { } ray)
            {
                return new ExactVerdict { Ray = InLowestTerms(ray) };
            }

            if (toVertex)
            {
                simplex.MoveToVertex();
            }

            bool bounded = cost.IsEmpty || simplex.Minimise(cost);
            return new ExactVerdict { Values = simplex.Values(), Direction = bounded ? null : simplex.Direction.ToRationals() };
        }
        catch (OperationCanceledException)
        {
            return ExactVerdict.Undecided;
        }
    }

    /// <summary>The simplex method at the hinted basis, with every other variable at its nearest bound.</summary>
    public static ExactSimplex Start(
        IntegerRows rows, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<bool> basic, ReadOnlySpan<double> values, SolveContext context)
    {
        bool[] wanted = new bool[lower.Length];
        double[] resting = new double[lower.Length];
        for (int v = 0; v < resting.Length; v++)
        {
            if (lower[v] > upper[v])
            {
                throw new ArgumentException($"The bounds of variable {v} cross, which no ray over the rows can show.", nameof(lower));
            }

            double value = v < values.Length && double.IsFinite(values[v]) ? values[v] : 0;
            double nearest = value - lower[v] <= upper[v] - value ? lower[v] : upper[v];
            resting[v] = double.IsFinite(nearest) ? nearest : Math.Clamp(0, lower[v], upper[v]);
            wanted[v] = v < basic.Length ? basic[v] : values.IsEmpty ? v >= rows.System.Columns : lower[v] < value && value < upper[v];
        }

        return new ExactSimplex(rows, [.. lower], [.. upper], wanted, resting, context);
    }

    private static (int, Rational)[] InLowestTerms(BigInteger[] ray)
    {
        var divisor = ray.Aggregate(BigInteger.GreatestCommonDivisor);
        return [.. Enumerable.Range(0, ray.Length).Where(i => !ray[i].IsZero).Select(i => (i, new Rational(ray[i] / BigInteger.Abs(divisor), BigInteger.One)))];
    }
}
