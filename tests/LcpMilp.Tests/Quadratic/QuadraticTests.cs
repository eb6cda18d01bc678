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
            each.Found is { } found && found != each.Optimum && !(Math.Abs(found - each.Optimum) < 1e-7 * Math.Max(1, Math.Abs(each.Optimum))));
        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong, {answers.Count(each => each.Found is null)} declined: {string.Join(' ', wrong.Take(12))}");
        Assert.InRange(answers.Count(each => each.Found is null), 0, isConvex ? 0 : answers.Count / 20);
    }

    private sealed record Case(int Seed, Lpcc Problem, double Optimum);
}
