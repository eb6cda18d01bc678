using LcpMilp.Certify;
using LcpMilp.Models;

namespace LcpMilp.Tests.Solving;

/// <summary>Singular, unbounded and badly scaled problems get the verdict that their planted evidence gives.</summary>
public sealed class EvidenceTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData("laplacian")]
    [InlineData("gram")]
    [InlineData("kkt")]
    [InlineData("convex program")]
    [InlineData("computed quadratic")]
    [InlineData("computed linear")]
    public void APlantedVerdictIsFound(string family)
    {
        var problems = new PlantedProblems(seed: 1);
        for (int k = 0; k < 60; k++)
        {
            var (problem, status, optimum) = problems.Next(family);
            var result = LcpSolver.Solve(problem, OneThread);

            Assert.Equal((k, status), (k, result.Status == SolveStatus.NoSolution ? SolveStatus.Infeasible : result.Status));
            if (result is LpccResult { Status: SolveStatus.Unbounded } unbounded)
            {
                Assert.True(Verifier.CheckRay((Lpcc)problem, unbounded.X, unbounded.Ray).Holds);
            }

            if (optimum is { } value)
            {
                AssertOptimum(value, (LpccResult)result);
            }
        }
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e12)]
    [InlineData(1e15)]
    public void AHugePointExcusesNoMiss(double size)
    {
        Assert.All([0.1, Math.PI], weight =>
            Assert.False(Verifier.CheckPoint(Lcp.FromRows([[weight, -weight], [-weight, weight]], q: [-1, 0.999]), [size + (1 / weight), size]).Holds));
    }

    [Fact]
    public void AGapThatARestatedObjectiveLeavesIsClosed()
    {
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[-0.0004, -90000, 1]]), [-2.19], [-2.19], [], [2e6, 0, 0], upper: [1e6, 4.9, 2]);

        AssertOptimum(0, LcpSolver.Solve(problem.WithIntegers([2]), OneThread));
    }

    [Fact]
    public void ARayIsFoundThoughRoundingMadeTheCurvatureRegular()
    {
        var random = new Random(6);
        for (int k = 0; k < 20; k++)
        {
            const int n = 60;
            double[] ray = [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(1, 4))];
            double[] units = [.. ray.Select(_ => Math.Pow(10, (2 * random.NextDouble()) - 1))];
            double[][] factor = [.. Enumerable.Range(0, n + 1).Select(_ => units.Select(unit => unit * (random.NextDouble() - 0.5)).ToArray())];
            Array.ForEach(factor, row => row[0] -= row.Zip(ray, (a, b) => a * b).Sum() / ray[0]);
            double[][] curvature = [.. ray.Select((_, i) => ray.Select((_, j) => factor.Sum(row => row[i] * row[j])).ToArray())];
            var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([ray]), [1], [double.PositiveInfinity], [], objective: [.. ray.Select(_ => -0.1)]);

            Assert.Equal(SolveStatus.Unbounded, LcpSolver.Solve(problem.WithQuadratic(ProblemMatrix.FromRows(curvature)), OneThread).Status);
        }
    }

    [Fact]
    public void APointFarAlongAFallingRayGivesNoBound()
    {
        var system = PairedSystem.From(Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1]]), [0], [double.PositiveInfinity], []));
        var program = new Quadratics.QuadraticProgram(system, [-1, 0], ProblemMatrix.FromRows([[1, -1], [-1, 1]]), 0);
        using var point = new Quadratics.KktPoint(program, LcpMilp.Pivoting.Tableau.For);
        (point.Unknowns[0], point.Unknowns[1]) = (1e12, 1e12);

        Assert.Equal(double.NegativeInfinity, new Quadratics.LagrangeBound(point).AtPoint());
    }

    [Fact]
    public void TheResidueOfAnEarlierStepMakesNoOrdinaryPointHuge()
    {
        var problems = new PlantedProblems(seed: 2);
        for (int order = 10; order < 100; order += 9)
        {
            var (problem, point) = problems.NextResting(order);

            Assert.True(Verifier.CheckPoint(problem, point).Holds);
            Assert.All([Method.Auto, Method.Enqp], method =>
                Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, OneThread with { Method = method }).Status));
        }
    }

    [Theory]
    [InlineData(1e-13, SolveStatus.Solved)]
    [InlineData(1e-10, SolveStatus.Solved)]
    [InlineData(1e-7, SolveStatus.Infeasible)]
    public void NoisyRowsContradictEachOtherOnlyBeyondTheTolerance(double overlap, SolveStatus expected)
    {
        var problem = Lcp.FromRows([[Math.E, -Math.PI], [-Math.E, Math.PI]], q: [-Math.Sqrt(2), Math.Sqrt(2) - overlap]);

        Assert.All([Method.Auto, Method.Enqp], method => Assert.Equal(expected, LcpSolver.Solve(problem, OneThread with { Method = method }).Status));
    }

    [Theory]
    [InlineData(12, 20)]
    [InlineData(60, 6)]
    [InlineData(500, 1)]
    public void AGameWithPenaltiesGetsAnEquilibrium(int strategies, int count)
    {
        static double Regret(IReadOnlyList<double> own, IReadOnlyList<double> other, Func<int, int, double> payoff)
        {
            decimal[] payoffs = [.. own.Select((_, i) => other.Select((weight, j) => (decimal)weight * (decimal)payoff(i, j)).Sum())];
            return (double)(payoffs.Max() - payoffs.Where((_, i) => own[i] > 0).Min()) / (1e-6 + (1e-11 * Math.Abs((double)payoffs.Max())));
        }

        var problems = new PlantedProblems(seed: strategies);
        for (int k = 0; k < count; k++)
        {
            var game = problems.NextGame(strategies);
            var found = LcpSolver.Solve(game, OneThread).Equilibrium;

            Assert.NotNull(found);
            Assert.InRange(Regret(found.X, found.Y, (i, j) => game.A[i, j]), 0, 1);
            Assert.InRange(Regret(found.Y, found.X, (j, i) => game.B[i, j]), 0, 1);
        }
    }

    /// <summary>The optimum is planted by its KKT conditions, with the zero side of the pair held by a large penalty or a big-M row.</summary>
    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(1e6, 1e7)]
    [InlineData(double.PositiveInfinity, 1e9)]
    public void ASmallQuadraticProblemGetsItsOptimumWithTheGapClosed(double far, double bigM)
    {
        var random = new Random(3);
        for (int k = 0; k < 100; k++)
        {
            double[] factor = [0, random.Next(1, 3), -random.Next(1, 3), random.Next(-2, 3)], x = [0, random.Next(1, 9), random.Next(9), 0];
            double level = factor.Zip(x, (a, b) => a * b).Sum();
            double[] cost = [1e9, -level * factor[1], -level * factor[2], Math.Round(5e-5 - (level * factor[3]), 6)];
            var problem = Lpcc.FromMatrix(
                    ProblemMatrix.FromRows([[bigM, 0.1, random.Next(3) / 10.0, 0]]), [0.1], [double.PositiveInfinity], [new ComplementaryPair(0, 1)],
                    lower: [0, 0, -far, 0], upper: [far, far, far, far], objective: cost)
                .WithQuadratic(ProblemMatrix.FromRows([.. factor.Select(a => factor.Select(b => a * b).ToArray())]));

            AssertOptimum(-level * level / 2, LcpSolver.Solve(problem, OneThread));
        }
    }

    [Fact]
    public void ExactArithmeticAgreesWithThePlantedVerdictOfAConvexProgram()
    {
        var problems = new PlantedProblems(seed: 4);
        var seen = new HashSet<SolveStatus>();
        for (int k = 0; k < 80; k++)
        {
            var (problem, status, optimum) = problems.Next("convex program");
            var model = PairedSystem.From(problem);
            if (model.Columns > 16 || model.Rounding.IsNoisy)
            {
                continue;
            }

            var verdict = ExactQuadratic.Minimise(model, model.Lower, model.Upper, new SolveContext());
            Assert.Equal((status == SolveStatus.Infeasible, status == SolveStatus.Unbounded), (verdict.Ray is not null, verdict.IsUnbounded));
            Assert.Equal(optimum ?? 0, optimum is null ? 0 : ExactQuadratic.ObjectiveAt(model, verdict.Values).ToDouble(), 1e-8);
            seen.Add(status);
        }

        Assert.Equal(3, seen.Count);
    }

    private static void AssertOptimum(double expected, LpccResult result)
    {
        double scale = Math.Max(1, Math.Abs(expected));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(expected, result.Objective.Value, 1e-7 * scale);
        Assert.InRange(result.Objective.Value - result.Bound.Value, 0, 1.001e-9 * scale);
    }
}
