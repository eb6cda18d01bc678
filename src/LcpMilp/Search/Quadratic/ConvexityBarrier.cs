using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>
/// log det H(ρ) + Σ log(limitₖ² − ρₖ²), where H(ρ) is the curvature with the multiples ρ of the <see cref="VanishingProducts"/>.
/// It falls to minus infinity where the objective stops being convex. For a singular H it is taken on the range.
/// </summary>
/// <param name="products">The products.</param>
/// <param name="varied">The products whose multiples may change. Both their gaps must lie in the range of H.</param>
/// <param name="context">The limits.</param>
internal sealed class ConvexityBarrier(VanishingProducts products, int[] varied, SolveContext context)
{
    private const int MostHalvings = 10;

    public int[] Varied => varied;

    /// <summary>The value, which is not finite outside the limits.</summary>
    public double At(double[] multiples, SemidefiniteFactor factor) =>
        factor.LogDeterminant + varied.Sum(k => Math.Log(1 - Math.Pow(multiples[k] / products.Limits[k], 2)));

    /// <summary>Points along a step, each half as far as the one before, with the rise that each must bring to be taken.</summary>
    public IEnumerable<(double[] Multiples, double Rise)> Along(double[] multiples, NewtonStep step)
    {
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            double length = Math.ScaleB(1, -halvings);
            double[] moved = [.. multiples];
            for (int a = 0; a < varied.Length; a++)
            {
                moved[varied[a]] += length * step.Direction[a];
            }

            yield return (moved, length * step.Promise / 10);
        }
    }

    /// <summary>Newton's step for f + weight × barrier, or null if rounding leaves none or the solve must stop.</summary>
    /// <param name="multiples">Where it starts.</param>
    /// <param name="factor">The factor of H there.</param>
    /// <param name="weight">The weight of the barrier.</param>
    /// <param name="objective">The gradient of a concave f and minus its Hessian, by varied product; null for none.</param>
    public NewtonStep? Step(
        double[] multiples, SemidefiniteFactor factor, double weight, (double[] Slope, double[][] Bend)? objective = null)
    {
        double[]? CoordinatesOf(double[] gap) => Dense.ShouldStop(products.Order, context) ? null : factor.Coordinates(gap);
        double[]?[] first = Array.ConvertAll(varied, k => CoordinatesOf(products.First[k]));
        double[]?[] second = Array.ConvertAll(varied, k => CoordinatesOf(products.Second[k]));
        if (first.Contains(null) || second.Contains(null))
        {
            return null;
        }

        double[][] bend = objective is { } known ? Dense.Copy(known.Bend) : Dense.Zeros(varied.Length, varied.Length);
        double[] slope = new double[Kernels.Padded(varied.Length)];
        for (int a = 0; a < varied.Length; a++)
        {
            if (Dense.ShouldStop(varied.Length, context))
            {
                return null;
            }

            for (int b = 0; b <= a; b++)
            {
                double straight = DenseBlock.Dot(first[a], first[b]) * DenseBlock.Dot(second[a], second[b]);
                double crossed = DenseBlock.Dot(first[a], second[b]) * DenseBlock.Dot(second[a], first[b]);
                bend[b][a] = bend[a][b] += 2 * weight * (straight + crossed);
            }

            double limit = products.Limits[varied[a]];
            double below = 1 / (limit + multiples[varied[a]]), above = 1 / (limit - multiples[varied[a]]);
            slope[a] = (objective?.Slope[a] ?? 0) + (weight * ((2 * DenseBlock.Dot(first[a], second[a])) + below - above));
            bend[a][a] += weight * ((below * below) + (above * above));
        }

        double[]? direction = SemidefiniteFactor.Of(bend, [.. bend.Select((row, a) => row[a])], context)?.Solve(slope);
        return direction is null ? null : new NewtonStep(direction, DenseBlock.Dot(direction, slope));
    }
}

/// <summary>A change of the varied multiples, and the rise that its slope promises.</summary>
internal sealed record NewtonStep(double[] Direction, double Promise);
