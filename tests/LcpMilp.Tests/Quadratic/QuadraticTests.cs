using LcpMilp.Certify;
using LcpMilp.Pivoting;
using LcpMilp.Quadratics;

namespace LcpMilp.Tests.Quadratic;

/// <summary>Quadratic objectives, with pairs and integers, against the enumeration of all faces.</summary>
public sealed class QuadraticTests
{
    private const int Count = 120;

    private static readonly SolveOptions OneThread = new() { Threads = 1, NodeLimit = 200_000 };

    private static readonly Dictionary<(bool IsConvex, bool InTenths), Lazy<Case[]>> Cases =
        new[] { (true, true), (true, false), (false, true), (false, false) }.ToDictionary(kind => kind, kind => new Lazy<Case[]>(() =>
        [
            .. from seed in Enumerable.Range(0, Count)
               let problem = RandomQuadratics.Tiny(seed, kind.Item1, withIntegers: seed % 2 == 1, kind.Item2)
               where problem.Quadratic is not null
               select new Case(seed, problem, QuadraticOracle.Optimum(problem)),
        ]));

    public static TheoryData<bool, bool> Kinds => new() { { true, false }, { true, true }, { false, false }, { false, true } };

    [Fact]
    public void TheExampleOfTheManual()
    {
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[2, 1, -1]]), [11], [11], pairs: [new(1, 2)], upper: [8, 100, 100])
            .WithIntegers([0])
            .WithQuadratic(ProblemMatrix.FromRows([[0, -1, 0], [-1, 0, 0], [0, 0, 0]]));
        var result = LcpSolver.Solve(problem);   // Optimal, X = (3, 5, 0), Objective = −15
        Assert.Equal([3, 5, 0], result.X.ToArray());
        Assert.Equal((SolveStatus.Optimal, -15), (result.Status, result.Objective));
    }

    /// <summary>
    /// Too large for the oracle, but large enough for threads, the search for points and the restart with other multiples.
    /// </summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 1000)]
    public void BinaryProgramsAgreeWithTryingEveryPoint(int threads, int plainPivots)
    {
        const int n = 14;
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            double[] Row() => [.. Enumerable.Range(0, n).Select(_ => random.Next(-50, 51) / 10.0)];
            double[] weights = Row();
            var problem =
                Lpcc.FromMatrix(ProblemMatrix.FromRows([weights]), null, [0.05], [new(0, 1)], Row(), upper: weights.Select(_ => 1.0))
                .WithIntegers(Enumerable.Range(0, n))
                .WithQuadratic(ProblemMatrix.FromRows([.. weights.Select(_ => Row())]));
            double least = Enumerable.Range(0, 1 << n)
                .Select(bits => Enumerable.Range(0, n).Select(j => (double)((bits >> j) & 1)).ToArray())
                .Where(x => x[0] * x[1] == 0 && x.Zip(weights, (a, b) => a * b).Sum() < 0.05)
                .Min(x => problem.ObjectiveAt(x));
            var context = new SolveContext { Threads = threads };
            var outcome = ConvexSolver.Solve(problem, new AnswerCheck(problem, context), context, Tableau.For, plainPivots);
            Assert.Equal(least, Value(outcome.Status, problem.ObjectiveAt(outcome.Point)), 1e-7);
        }
    }

    [Fact]
    public void ALargeConvexProgramIsSolvedThroughItsConditions()
    {
        // The projection of (1, 2, …, n) onto Σx = 0 lowers every entry by the mean.
        const int n = 600;
        double[] target = [.. Enumerable.Range(1, n).Select(j => (double)j)];
        var problem = Lpcc.FromMatrix(
                ProblemMatrix.FromRows([[.. target.Select(_ => 1.0)]]), [-5], [0], [], target.Select(t => -t), target.Select(_ => -1000.0))
            .WithQuadratic(ProblemMatrix.FromEntries(n, n, Enumerable.Range(0, n).Select(j => new MatrixEntry(j, j, 1))));
        var result = LcpSolver.Solve(problem, OneThread);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.NotEqual(ConvexSolver.Name, result.Method);
        Assert.All(result.X.Zip(target), each => Assert.Equal(each.Second - 300.5, each.First, 1e-7));
    }

    [Fact]
    public void CasesHoldEveryOutcome()
    {
        double[] optima = [.. Cases.Values.SelectMany(cases => cases.Value).Select(each => each.Optimum)];
        Assert.True(optima.Count(double.IsFinite) > 100);
        Assert.True(optima.Count(double.IsPositiveInfinity) > 20);
        Assert.True(optima.Count(double.IsNegativeInfinity) > 20);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Agrees(bool isConvex, bool inTenths) => AssertAgrees(isConvex, inTenths, each => Answer(each.Problem));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AgreesInOtherUnits(bool isConvex, bool inTenths) => AssertAgrees(isConvex, inTenths, each =>
    {
        double costUnit = Math.Pow(10, (each.Seed % 9) - 4);
        return Answer(RandomQuadratics.InOtherUnits(each.Problem, each.Seed, costUnit)) / costUnit;
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AgreesWithTheBestMultiplesOnASparseTableau(bool isConvex, bool inTenths) => AssertAgrees(isConvex, inTenths, each =>
    {
        var context = new SolveContext();
        var check = new AnswerCheck(each.Problem, context);
        return ConvexSolver.Solve(each.Problem, check, context, system => new SparseTableau(system), plainPivots: 0) is { } outcome
            ? Value(outcome.Status, outcome.Point is null ? null : each.Problem.ObjectiveAt(outcome.Point))
            : Answer(each.Problem);
    });

    private static double? Answer(Lpcc problem)
    {
        var result = LcpSolver.Solve(problem, OneThread);
        Assert.True(result.Status != SolveStatus.Unbounded || Verifier.CheckRay(problem, result.X, result.Ray).Holds);
        return result.Reason == StopReason.IncompleteMethod ? null : Value(result.Status, result.Objective);
    }

    private static double Value(SolveStatus status, double? objective) => status switch
    {
        SolveStatus.Optimal => objective!.Value,
        SolveStatus.Unbounded => double.NegativeInfinity,
        SolveStatus.Infeasible or SolveStatus.NoSolution => double.PositiveInfinity,
        _ => double.NaN,
    };

    /// <summary>An answer of null declines the problem, which only a few nonconvex ones may get.</summary>
    private static void AssertAgrees(bool isConvex, bool inTenths, Func<Case, double?> solve)
    {
        var answers = Cases[(isConvex, inTenths)].Value.Select(each => (each.Seed, each.Optimum, Found: solve(each))).ToList();
        var wrong = answers.FindAll(each =>
            each.Found is { } found && found != each.Optimum
                && !(Math.Abs(found - each.Optimum) < 1e-7 * Math.Max(1, Math.Abs(each.Optimum))));
        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong: {string.Join(' ', wrong.Take(12))}");
        Assert.InRange(answers.Count(each => each.Found is null), 0, isConvex ? 0 : answers.Count / 20);
    }

    private sealed record Case(int Seed, Lpcc Problem, double Optimum);
}
