using MathNet.Numerics.LinearAlgebra;

namespace LcpMilp.Tests.Solving;

public sealed class ProblemTests
{
    [Fact]
    public void EveryFactoryGivesTheSameMatrix()
    {
        double[,] array = { { 0, 2 }, { 3, 4 } };
        Lcp[] problems =
        [
            Lcp.FromRows([[0, 2], [3, 4]], [1, 1]),
            Lcp.FromArray(array, [1, 1]),
            Lcp.FromEntries([new(1, 1, 1), new(0, 0, 5), new(1, 0, 3), new(0, 1, 2), new(1, 1, 3), new(0, 0, -5)], [1, 1]),
            Lcp.FromMathNet(Matrix<double>.Build.DenseOfArray(array), Vector<double>.Build.Dense(2, 1)),
            Lcp.FromMathNet(Matrix<double>.Build.SparseOfArray(array), [1, 1]),
        ];

        Assert.All(problems, problem => Assert.Equal([new(0, 1, 2), new(1, 0, 3), new MatrixEntry(1, 1, 4)], problem.M.Entries));
    }

    [Fact]
    public void ManyEntriesInRandomOrderAreSummedInTheOrderGiven()
    {
        var random = new Random(1);
        MatrixEntry[] entries = [.. Enumerable.Range(0, 600_000).Select(_ => new MatrixEntry(random.Next(1000), random.Next(100), random.NextDouble()))];
        double[,] sums = new double[1000, 100];
        Array.ForEach(entries, entry => sums[entry.Row, entry.Column] += entry.Value);

        Assert.True(ProblemMatrix.FromArray(sums).Entries.SequenceEqual(ProblemMatrix.FromEntries(1000, 100, entries).Entries));
    }

    [Fact]
    public void LaterChangesToTheInputDoNotReachTheProblem()
    {
        double[] row = [1], q = [2];
        var problem = Lcp.FromRows([row], q);

        row[0] = q[0] = 9;

        Assert.Equal((1, 2), (problem.M[0, 0], problem.Q[0]));
    }

    [Fact]
    public void BadDataIsRefusedWithItsPlace()
    {
        static void Refused(string phrase, Func<object> make) => Assert.Contains(phrase, Assert.Throws<InvalidProblemException>(make).Message);

        Refused("not square", () => Lcp.FromRows([[1, 2]], [1]));
        Refused("row 1 has 1 entry", () => Lcp.FromRows([[1, 2], [3]], [1, 2]));
        Refused("q has 2 entries", () => Lcp.FromRows([[1]], [1, 2]));
        Refused("q[0] is infinite", () => Lcp.FromRows([[1]], [double.NegativeInfinity]));
        Refused("(0, 0) is NaN", () => Lcp.FromRows([[double.NaN]], [1]));
        Refused("(0, 0) is infinite", () => Lcp.FromEntries([new(0, 0, double.MaxValue), new(0, 0, double.MaxValue)], [1]));
        Refused("(1, 0) lies outside", () => Lcp.FromEntries([new(1, 0, 1)], [1]));
        Refused("lower[0] = 2 is above upper[0] = 1", () => Lcp.FromRows([[1]], [1]).WithBounds([2], [1]));
    }
}
