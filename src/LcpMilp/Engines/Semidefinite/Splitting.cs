using System.Runtime.Intrinsics;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Where a <see cref="Splitting"/> had got to, for a smaller box to start from.</summary>
/// <param name="Variables">By coordinate: its variable.</param>
/// <param name="Middle">By coordinate: that variable's value at s = 0.</param>
/// <param name="Half">By coordinate: half its range.</param>
/// <param name="Factor">The rows of F in Y = FᵀF, with the constant one last.</param>
/// <param name="Triangles">With their multipliers as weights.</param>
/// <param name="Diagonal">The multipliers of each 1 − sᵢ².</param>
internal sealed record SplittingState(
    int[] Variables, double[] Middle, double[] Half, double[][] Factor, WeightedTriangle[] Triangles, double[] Diagonal);

/// <summary>
/// The semidefinite relaxation of a <see cref="BoxProgram"/>, in which a matrix Y stands for the products of the coordinates and the
/// constant one. Douglas-Rachford splitting goes back and forth between the semidefinite matrices on the flat, and those that keep the
/// <see cref="Triangles"/> and have a diagonal of at most one. Both projections are rough, as the multipliers give a bound at any time.
/// </summary>
internal sealed class Splitting
{
    private const int StepsPerRound = 20;

    /// <summary>Each round adds at most so many triangles for each coordinate, besides the RLT products.</summary>
    private const int NewTriangles = 2;

    private const double OverRelaxation = 1.5;

    /// <summary>The value that stands for the constant one, over the root of the order.</summary>
    private const double OneShare = 0.45;

    /// <summary>The iteration is quickest where the positive part is about this share of the negative one.</summary>
    private const double Balanced = 0.6;

    private readonly BoxProgram box;
    private readonly bool[] isTwoValued;
    private readonly int order;

    /// <summary>Stands for the constant one. It weighs the last row, which every RLT product shares, against the others.</summary>
    private readonly double one;
    private readonly Triangles triangles;
    private readonly PositivePart part;
    private readonly double[] diagonal;

    /// <summary>The point of the iteration. Its positive part is Y, and its negative part the scaled dual matrix.</summary>
    private readonly DenseBlock iterate;
    private readonly DenseBlock products;

    /// <summary>The multipliers' matrices less the objective, over the penalty. Only the upper triangle is kept.</summary>
    private readonly DenseBlock pull;
    private double penalty;

    /// <param name="box">The program.</param>
    /// <param name="isTwoValued">By coordinate: whether it is at a bound.</param>
    /// <param name="vanishing">Products that are zero.</param>
    /// <param name="start">The state in a box around this one, or null.</param>
    public Splitting(BoxProgram box, bool[] isTwoValued, IEnumerable<Triangle> vanishing, SplittingState? start)
    {
        (this.box, this.isTwoValued, order) = (box, isTwoValued, box.Order);
        one = Math.Max(1, OneShare * Math.Sqrt(order));
        (triangles, part, diagonal) = (new Triangles(order, one), new PositivePart(box.Flat, order, one), new double[order]);
        (iterate, products, pull) = (new(order + 1, order + 1), new(order + 1, order + 1), new(order + 1, order + 1));
        Bound = new BallBound(box);
        foreach (var triangle in vanishing)
        {
            triangles.Add(new WeightedTriangle(triangle, 0, IsEquation: true));
        }

        double[][] factor = start is null ? [] : Inherit(start);
        Begin(factor);
    }

    public BallBound Bound { get; }

    /// <summary>The relaxation's value of a coordinate.</summary>
    public double Mean(int k) => Math.Clamp(products[k, order] / one, -1, 1);

    /// <summary>How far the objective's products with a coordinate are from the products of the values.</summary>
    public double ErrorOf(int k)
    {
        double sum = 0, mean = Mean(k);
        for (int other = 0; other < order; other++)
        {
            sum += Math.Abs(box.Objective[k, other] * (products[Math.Min(k, other), Math.Max(k, other)] - (mean * Mean(other))));
        }

        return sum;
    }

    /// <summary>A random point with about these means and covariances.</summary>
    public double[] Sample(SplitMix random)
    {
        double[] point = new double[products.Stride];
        for (int r = 0; r < part.Rank; r++)
        {
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
            Kernels.AddScaled(point, normal, part.Factor.Row(r));
        }

        double excess = 1 - (point[order] / one);
        return [.. Indices.Below(order).Select(k => Math.Clamp(point[k] + (excess * Mean(k)), -1, 1))];
    }

    /// <summary>Takes a round of steps, each of which counts as a pivot, renews the triangles, and returns the bound.</summary>
    public double Advance(SolveContext context)
    {
        for (int step = 0; step < StepsPerRound && context.TryPivot() && !context.ShouldStop(); step++)
        {
            part.Follow(iterate);
            products.SetUpperGram(part.Factor, part.Factor, part.Rank);
            Reflect();
            triangles.Sweep(pull);
            LimitDiagonal();
            Average();
        }

        double bound = Bound.Compute(triangles, diagonal, penalty);
        triangles.Renew(products, NewTriangles * order);
        Balance();
        return bound;
    }

    public SplittingState State()
    {
        double[][] factor = [.. Indices.Below(part.Rank).Select(r => part.Factor.Row(r)[..(order + 1)].ToArray())];
        Array.ForEach(factor, row => row[order] /= one);
        WeightedTriangle[] weighted =
            [.. triangles.All.ToArray().Where(each => each.Weight > 0).Select(each => each with { Weight = penalty * each.Weight })];
        double[] middle = Array.ConvertAll(box.Variables, v => box.Middle[v]);
        return new SplittingState(box.Variables, middle, box.Half, factor, weighted, Array.ConvertAll(diagonal, each => penalty * each));
    }

    /// <summary>
    /// Takes over the multipliers, and returns the factor. A coordinate that is now fixed becomes the constant one, with a sign.
    /// </summary>
    private double[][] Inherit(SplittingState start)
    {
        int earlier = start.Variables.Length;
        var images = new (int Place, int Sign)[earlier + 1];
        double[] shrink = new double[earlier + 1];
        (images[earlier], shrink[earlier]) = ((order, 1), 1);
        double[][] factor = Array.ConvertAll(start.Factor, row => new double[order + 1]);
        for (int old = 0; old < earlier; old++)
        {
            int k = box.PlaceOf[start.Variables[old]];
            double middle = (box.Middle[start.Variables[old]] - start.Middle[old]) / start.Half[old];
            (images[old], shrink[old]) = k >= 0 ? ((k, 1), box.Half[k] / start.Half[old]) : ((order, middle < 0 ? -1 : 1), 1);
            if (k >= 0)
            {
                diagonal[k] = start.Diagonal[old] * shrink[old] * shrink[old];
                diagonal[k] = isTwoValued[k] ? diagonal[k] : Math.Max(0, diagonal[k]);
                double[] column = Array.ConvertAll(start.Factor, row => (row[old] - (middle * row[earlier])) / shrink[old]);
                double length = Math.Max(1, Math.Sqrt(column.Sum(entry => entry * entry)));
                for (int r = 0; r < factor.Length; r++)
                {
                    factor[r][k] = column[r] / length;
                }
            }
        }

        for (int r = 0; r < factor.Length; r++)
        {
            factor[r][order] = one * start.Factor[r][earlier];
        }

        foreach (var ((i, j, k, a, b), weight, _) in start.Triangles)
        {
            var (x, y, z) = (images[i], images[j] with { Sign = a * images[j].Sign }, images[k] with { Sign = b * images[k].Sign });
            if (x.Place != y.Place && y.Place != z.Place && x.Place != z.Place)
            {
                triangles.Add(new WeightedTriangle(Triangle.Of(x, y, z), weight * shrink[i] * shrink[j] * shrink[k]));
            }
            else if (Math.Min(x.Place, Math.Min(y.Place, z.Place)) is var left && left < order
                && (x.Place == y.Place ? x.Sign == y.Sign : y.Place == z.Place ? y.Sign == z.Sign : x.Sign == z.Sign))
            {
                // What is left is 2(1 ± s) ≥ 0, which 1 − s² ≥ 0 stands in for.
                diagonal[left] += weight;
            }
        }

        return factor;
    }

    private void Begin(double[][] factor)
    {
        foreach (double[] row in factor)
        {
            for (int i = 0; i <= order; i++)
            {
                for (int j = i; j <= order; j++)
                {
                    products[i, j] += row[i] * row[j];
                }
            }
        }

        products[order, order] = one * one;
        for (int i = 0; i <= order; i++)
        {
            for (int j = i; j <= order; j++)
            {
                pull[i, j] = -box.Objective[i, j] / (j == order ? one : 1);
            }
        }

        triangles.AddTo(pull, 1, one);
        for (int k = 0; k < order; k++)
        {
            pull[k, k] -= diagonal[k];
        }

        // The constant's own multiplier makes the dual matrix orthogonal to Y.
        pull[order, order] = -Inner(pull, products) / (one * one);
        penalty = 1;
        double size = Math.Sqrt(Inner(pull, pull));
        SetPenalty(size > 0 ? size / (order + 1) : 1);
        for (int k = 0; k < iterate.Data.Length; k++)
        {
            iterate.Data[k] = products.Data[k] + pull.Data[k];
        }

        iterate.Mirror();
    }

    /// <summary>Of two symmetric matrices, from their upper triangles.</summary>
    private double Inner(DenseBlock first, DenseBlock second)
    {
        double sum = 0;
        for (int i = 0; i <= order; i++)
        {
            sum -= first[i, i] * second[i, i];
            for (int j = i; j <= order; j++)
            {
                sum += 2 * first[i, j] * second[i, j];
            }
        }

        return sum;
    }

    /// <summary>The pull becomes the matrix to be projected, 2Y − T plus itself.</summary>
    private void Reflect()
    {
        for (int i = 0; i <= order; i++)
        {
            Span<double> x = pull.Row(i), y = products.Row(i), t = iterate.Row(i);
            for (int j = i & -Kernels.Width; j < x.Length; j += Kernels.Width)
            {
                Kernels.Put(x, j, Kernels.At(x, j) + Kernels.At(y, j) + Kernels.At(y, j) - Kernels.At(t, j));
            }
        }
    }

    private void LimitDiagonal()
    {
        for (int k = 0; k < order; k++)
        {
            double excess = isTwoValued[k] ? pull[k, k] - 1 : Fast.Max(pull[k, k] - 1, -diagonal[k]);
            diagonal[k] += excess;
            pull[k, k] -= excess;
        }

        pull[order, order] = one * one;
    }

    /// <summary>Moves T along the difference of the two projections, and turns the projected matrix back into the pull.</summary>
    private void Average()
    {
        var step = Vector256.Create(OverRelaxation);
        for (int i = 0; i <= order; i++)
        {
            Span<double> x = pull.Row(i), y = products.Row(i), t = iterate.Row(i);
            for (int j = i & -Kernels.Width; j < x.Length; j += Kernels.Width)
            {
                var difference = Kernels.At(x, j) - Kernels.At(y, j);
                Kernels.Put(x, j, difference - Kernels.At(y, j) + Kernels.At(t, j));
                Kernels.Put(t, j, Fast.MultiplyAdd(step, difference, Kernels.At(t, j)));
            }
        }

        iterate.Mirror();
    }

    private void Balance()
    {
        double positive = Inner(products, products), negative = Inner(iterate, iterate) - (2 * Inner(iterate, products)) + positive;
        double change = Math.Clamp(Balanced * Math.Sqrt(negative / positive), 0.5, 2);
        if (change is < 0.8 or > 1.25)
        {
            SetPenalty(penalty * change);
            for (int k = 0; k < iterate.Data.Length; k++)
            {
                iterate.Data[k] = products.Data[k] + ((iterate.Data[k] - products.Data[k]) / change);
            }

            iterate.Mirror();
        }
    }

    private void SetPenalty(double next)
    {
        double factor = penalty / next;
        penalty = next;
        DenseBlock.Scale(pull.Data, factor);
        foreach (ref var triangle in triangles.All)
        {
            triangle.Weight *= factor;
        }

        for (int k = 0; k < order; k++)
        {
            diagonal[k] *= factor;
        }
    }
}
