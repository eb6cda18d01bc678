using System.Numerics;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Proofs;

/// <summary>
/// Decides whether multipliers y close a node. cᵀx equals cᵀx + yᵀ(rows − constants − Ax), and each term of that is least at a bound.
/// A Farkas ray is the case without c, where the least value must be positive.
/// </summary>
/// <param name="vertex">Has the bounds.</param>
/// <param name="cost">By variable, or empty.</param>
internal sealed class LeafCheck(Vertex vertex, double[] cost)
{
    /// <summary>Above this, a product has lost no bits to underflow.</summary>
    private const double Tiny = 1e-250;

    private readonly PairedSystem system = vertex.System;
    private readonly RowCombination combination = new(vertex.System);

    public IntegerRows Rows => field ??= new IntegerRows(system);

    private bool MayUnderflow { get; } =
        Kernels.MagnitudeRange(vertex.System.Matrix.Values.AsSpan(0, vertex.System.Matrix.NonzeroCount)).Least < 1e-100;

    /// <summary>A number that the least value is not below, whatever the rounding errors were.</summary>
    public double SafeLeast(IndexedVector y, bool isDual)
    {
        combination.Combine(y);
        var (least, size) = combination.LeastOfRows(y, vertex.Lower, vertex.Upper);
        double share = (y.Count + 4) * Tolerances.Epsilon;
        for (int j = 0; j < system.Columns; j++)
        {
            double own = isDual ? cost[j] : 0, weight = own - combination.Sums[j];
            double error = combination.Sizes[j] == 0 ? 0 : share * (Math.Abs(own) + combination.Sizes[j]);
            double term = Math.Min(Term(weight - error, j), Term(weight + error, j));
            (least, size) = (least + term, size + Math.Abs(term));
        }

        least -= ((system.Variables + 4) * Tolerances.Epsilon * size) + Tiny;
        return double.IsFinite(least) && !MayUnderflow ? least : double.NegativeInfinity;
    }

    /// <summary>The least value as a fraction, or null if there is none.</summary>
    public (BigInteger Numerator, BigInteger Denominator)? ExactLeast(Leaf leaf)
    {
        var costs = ExactVector.Of(leaf.IsDual ? cost.AsSpan(0, system.Columns) : new double[system.Columns]);
        var weights = new BigInteger[system.Variables];
        var constant = BigInteger.Zero;
        for (int k = 0; k < leaf.Rows.Length; k++)
        {
            var (i, y) = (leaf.Rows[k], leaf.Numerators[k] * costs.Denominator);
            weights[system.Columns + i] = Rows.Scale.Times(y);
            constant -= y * Rows.Integer(system.Constant[i]);
            for (int at = system.Matrix.RowStart[i]; at < system.Matrix.RowStart[i + 1]; at++)
            {
                weights[system.Matrix.Columns[at]] -= y * Rows.Integer(system.Matrix.Values[at]);
            }
        }

        double[] resting = new double[system.Variables];
        for (int v = 0; v < resting.Length; v++)
        {
            weights[v] += v < system.Columns ? Rows.Scale.Times(costs.Numerators[v] * leaf.Over) : 0;
            resting[v] = weights[v].IsZero ? 0 : (weights[v].Sign > 0 ? vertex.Lower : vertex.Upper)[v];
            if (double.IsInfinity(resting[v]))
            {
                return null;
            }
        }

        var bounds = ExactVector.Of(resting);
        var least = constant * bounds.Denominator;
        for (int v = 0; v < resting.Length; v++)
        {
            least += weights[v] * bounds.Numerators[v];
        }

        return (least, Rows.Scale.Times(leaf.Over * costs.Denominator * bounds.Denominator));
    }

    private double Term(double weight, int v) => weight == 0 ? 0 : weight * (weight > 0 ? vertex.Lower : vertex.Upper)[v];
}
