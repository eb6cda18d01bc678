using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>The Gram-Schmidt orthogonalisation of a basis, followed by that of its origin less a centre.</summary>
/// <param name="Axes">The orthogonal vectors, padded with zeros.</param>
/// <param name="Mu">The coefficients of each vector on the earlier axes.</param>
/// <param name="Squares">The squared lengths of the axes.</param>
internal sealed record LatticeFrame(double[][] Axes, double[][] Mu, double[] Squares)
{
    public int Rank => Axes.Length - 1;

    /// <summary>The estimated nanoseconds of <see cref="Exact"/>.</summary>
    public static double ExactEffort(int rank, int length) => 150.0 * rank * rank * length;

    /// <summary>
    /// The frame around (½, …, ½) in exact arithmetic, with each number rounded once. Null if a limit was reached. Axis k times the Gram
    /// determinant of the vectors before it is whole, so no fractions are needed (Cohen's integral Gram-Schmidt).
    /// </summary>
    public static LatticeFrame? Exact(LatticeBasis basis, SolveContext context)
    {
        int count = basis.Rank + 1, length = basis.Origin.Length;
        var frame = new LatticeFrame(new double[count][], new double[count][], new double[count]);
        var wholeAxes = new BigInteger[count][];
        var determinants = new BigInteger[count + 1];
        determinants[0] = 1;
        for (int k = 0; k < count; k++)
        {
            if (context.ShouldStop())
            {
                return null;
            }

            int twice = k < basis.Rank ? 1 : 2;
            BigInteger[] vector = k < basis.Rank
                ? Array.ConvertAll(basis.Vectors[k], entry => (BigInteger)entry)
                : Array.ConvertAll(basis.Origin, entry => (2 * (BigInteger)entry) - 1);
            var axis = wholeAxes[k] = [.. vector];
            (frame.Axes[k], frame.Mu[k]) = (new double[Kernels.Padded(length + 1)], new double[count]);
            for (int j = 0; j < k; j++)
            {
                var product = Dot(vector, wholeAxes[j]);
                frame.Mu[k][j] = Rational.Round(product, twice * determinants[j + 1]);
                for (int i = 0; i < length; i++)
                {
                    axis[i] = ((determinants[j + 1] * axis[i]) - (product * wholeAxes[j][i])) / determinants[j];
                }
            }

            determinants[k + 1] = Dot(vector, axis);
            frame.Squares[k] = Rational.Round(determinants[k + 1], twice * twice * determinants[k]);
            for (int i = 0; i < length; i++)
            {
                frame.Axes[k][i] = Rational.Round(axis[i], twice * determinants[k]);
            }
        }

        return frame;
    }

    /// <summary>The nodes that a walk through a ball of this squared radius would have, by the Gaussian heuristic.</summary>
    public double NodesWithin(double square)
    {
        double room = Math.Max(0, square - Squares[Rank]), nodes = 0, boxes = 1;
        var (ball, earlierBall) = (2.0, 1.0);
        for (int depth = 1; depth <= Rank; depth++)
        {
            boxes *= Math.Sqrt(room / Squares[Rank - depth]);
            nodes += ball * boxes;
            (ball, earlierBall) = (earlierBall * 2 * Math.PI / (depth + 1), ball);
        }

        return nodes;
    }

    private static BigInteger Dot(BigInteger[] sparse, BigInteger[] other)
    {
        BigInteger sum = 0;
        for (int i = 0; i < sparse.Length; i++)
        {
            sum = sparse[i].IsZero ? sum : sum + (sparse[i] * other[i]);
        }

        return sum;
    }
}
