using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Tests.Exact;

public class ExactNodeTests
{
    [Fact]
    public void AgreesWithBruteForceFromAnyHint()
    {
        var random = new Random(2);
        var seen = new HashSet<SolveStatus>();
        foreach (var p in RandomProblems.Lpccs(seed: 1, count: 1500).Where(p => p.Objective is not null))
        {
            var linear = Lpcc.FromMatrix(p.Constraints, p.RowLower, p.RowUpper, [], p.Objective, p.Lower, p.Upper);
            var system = PairedSystem.From(linear);
            bool[] basic = random.Next(3) == 0 ? [] : [.. system.Lower.Select(_ => random.Next(2) == 0)];
            double[] values = random.Next(3) == 0 ? [] : [.. system.Lower.Select(_ => random.NextDouble())];
            var verdict = ExactNode.Settle(system, system.Lower, system.Upper, basic, values, [.. system.Cost, .. new double[system.Rows]], new SolveContext());
            var (status, objective) = BruteForce.Optimum(linear);
            seen.Add(status);
            Assert.Equal(status, verdict.Ray is not null ? SolveStatus.Infeasible : verdict.IsUnbounded ? SolveStatus.Unbounded : SolveStatus.Optimal);
            if (verdict.Ray is { } ray)
            {
                AssertRefutes(system, ray);
                continue;
            }

            AssertFeasible(system, verdict.Values);
            if (objective is { } least)
            {
                Assert.Equal(least, linear.ObjectiveAt([.. verdict.Values.Select(value => value.ToDouble())]), 1e-9);
            }
        }

        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void SeesAGapOfOneBit()
    {
        var system = PairedSystem.From(Lcp.FromRows([[1e-200, 0], [-1e100, 0]], [-1e-200, Math.BitDecrement(1e100)]));
        AssertRefutes(system, ExactNode.Settle(system, system.Lower, system.Upper, [], [], new SolveContext()).Ray);
    }

    [Fact]
    public void AStoppedSolveIsUndecided()
    {
        var system = PairedSystem.From(Lcp.FromRows([[1]], [-1]));
        Assert.Equal(ExactVerdict.Undecided, ExactNode.Settle(system, system.Lower, system.Upper, [], [], new SolveContext(TimeSpan.Zero)));
    }

    [Fact]
    public void NearRecoversDegenerateAndSingularSolutions()
    {
        var random = new Random(3);
        foreach (var problem in RandomProblems.Lcps(seed: 2, count: 1000, maxOrder: 6))
        {
            var system = PairedSystem.From(problem);
            foreach (double[] z in BruteForce.VertexSolutions(problem))
            {
                AssertSolves(system, ExactSolution.Near(system, [.. z.Select(value => value * (1 + (1e-13 * random.NextDouble())))], new SolveContext()));
            }

            if (BruteForce.Status(problem) != SolveStatus.Solved)
            {
                Assert.Null(ExactSolution.Near(system, [.. problem.Q.Select(_ => (double)random.Next(2))], new SolveContext()));
            }
        }
    }

    [Fact]
    public void NearSolvesADenseFace()
    {
        const int Order = 40;
        var random = new Random(4);
        double[] z = [.. Enumerable.Range(0, Order).Select(i => i % 4 == 0 ? 0 : 1 + random.NextDouble())];
        double[][] m = [.. z.Select(_ => z.Select(_ => random.NextDouble() - 0.5).ToArray())];
        var system = PairedSystem.From(Lcp.FromRows(m, m.Select((row, i) => (z[i] == 0 ? 1 : 0) - row.Zip(z, (a, b) => a * b).Sum())));
        var exact = ExactSolution.Near(system, z, new SolveContext());
        AssertSolves(system, exact);
        Assert.All(Enumerable.Range(0, Order), i => Assert.Equal(z[i], exact[i].ToDouble(), 1e-9));
    }

    private static void AssertSolves(PairedSystem system, Rational[] values)
    {
        AssertFeasible(system, values);
        Assert.All(system.Pairs, pair => Assert.True(values[pair.First.Variable].IsZero || values[pair.Second.Variable].IsZero));
    }

    private static void AssertFeasible(PairedSystem system, Rational[] values)
    {
        Assert.NotNull(values);
        Rational[] rows = [.. system.Constant.Select(Rational.FromDouble)];
        foreach (var (row, column, value) in system.Matrix.Entries)
        {
            rows[row] += Rational.FromDouble(value) * values[column];
        }

        Assert.Equal(rows, values[system.Columns..]);
        Assert.All(values, (value, v) => Assert.InRange(value.ToDouble(), system.Lower[v], system.Upper[v]));
    }

    private static void AssertRefutes(PairedSystem system, (int Row, Rational Multiplier)[] ray)
    {
        var coefficients = new Rational[system.Variables];
        Rational least = 0;
        foreach (var (row, y) in ray)
        {
            coefficients[system.Columns + row] = y;
            least -= y * Rational.FromDouble(system.Constant[row]);
            for (int j = 0; j < system.Columns; j++)
            {
                coefficients[j] -= y * Rational.FromDouble(system.Matrix[row, j]);
            }
        }

        foreach (var (v, coefficient) in coefficients.Index().Where(term => !term.Item.IsZero))
        {
            least += coefficient * Rational.FromDouble(coefficient.Sign > 0 ? system.Lower[v] : system.Upper[v]);
        }

        Assert.Equal(1, least.Sign);
    }
}
