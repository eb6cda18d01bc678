using System.Globalization;
using LcpMilp.Certify;
using LcpMilp.Models;

namespace LcpMilp.Tests.Solving;

/// <summary>Tiny convex problems with awkward numbers, against the exact optimum of each of their pieces.</summary>
public sealed class TinyQuadraticTests
{
    private const int Variables = 5;

    [Theory]
    [InlineData(0, double.PositiveInfinity, 1)]
    [InlineData(3, double.PositiveInfinity, 1)]
    [InlineData(0, 1e9, 1)]
    [InlineData(3, 1e6, 1)]
    [InlineData(0, double.PositiveInfinity, 1e9)]
    public void TheSearchAgreesWithItsPieces(int orders, double far, double bigM)
    {
        var random = new Random(orders + 1);
        var seen = new HashSet<SolveStatus>();
        for (int k = 0; k < 100; k++)
        {
            var problem = Draw(random, orders, far, bigM);
            double least = LeastOfPieces(PairedSystem.From(problem));
            var result = LcpSolver.Solve(problem, new SolveOptions { Threads = 1 });
            var expected = double.IsFinite(least) ? SolveStatus.Optimal : least > 0 ? SolveStatus.Infeasible : SolveStatus.Unbounded;

            Assert.Equal((k, expected), (k, result.Status == SolveStatus.NoSolution ? SolveStatus.Infeasible : result.Status));
            seen.Add(expected);
            if (double.IsFinite(least))
            {
                Assert.Equal(least, result.Objective.Value, 1e-6 * Math.Max(1, Math.Abs(least)));
                Assert.InRange(result.Objective.Value - result.Bound.Value, 0, 1.001e-9 * Math.Max(1, Math.Abs(least)));
            }
        }

        Assert.True(seen.Count > 1, "the family has only one outcome");
    }

    /// <summary>Variables 0 and 1 are a pair, and variable 2 is a switch that may carry a big-M.</summary>
    private static Lpcc Draw(Random random, int orders, double far, double bigM)
    {
        static double Typed(double value) => double.Parse(value.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        T[] Fill<T>(int count, Func<int, T> next) => [.. Enumerable.Range(0, count).Select(next)];
        double Digit() => random.Next(4) == 0 ? 0 : random.Next(-9, 10);

        double[] scales = Fill(Variables, _ => Math.Pow(10, random.Next(-orders, orders + 1)));
        double[][] factor = Fill(random.Next(Variables - 1, Variables + 2), _ => Fill(Variables, _ => Digit()));
        double[][] q = Fill(Variables, i => Fill(Variables, j => Typed(factor.Sum(row => row[i] * row[j]) * scales[i] * scales[j])));
        double[][] rows = Fill(random.Next(1, 4), _ => Fill(Variables, j => Typed(Digit() / 10 * (j == 2 ? bigM : 1))));
        double[] levels = Fill(rows.Length, _ => Digit() / 10);
        return Lpcc.FromMatrix(
                ProblemMatrix.FromRows(rows),
                levels,
                Fill(rows.Length, i => random.Next(2) == 0 ? levels[i] : double.PositiveInfinity),
                [new ComplementaryPair(0, 1)],
                objective: Fill(Variables, _ => Typed(Digit() / 10 * Math.Pow(10, random.Next(2 * orders)))),
                lower: [0, 0, 0, 0, -far],
                upper: [far, far, 1, far, far])
            .WithIntegers([2])
            .WithQuadratic(ProblemMatrix.FromRows(q));
    }

    private static double LeastOfPieces(PairedSystem model) => Enumerable.Range(0, 4).Min(piece =>
    {
        double[] lower = [.. model.Lower], upper = [.. model.Upper];
        (upper[piece % 2], lower[2], upper[2]) = (0, piece / 2, piece / 2);
        var verdict = ExactQuadratic.Minimise(model, lower, upper, new SolveContext());
        return verdict.Ray is not null ? double.PositiveInfinity
            : verdict.IsUnbounded ? double.NegativeInfinity
            : ExactQuadratic.ObjectiveAt(model, verdict.Values).ToDouble();
    });
}
