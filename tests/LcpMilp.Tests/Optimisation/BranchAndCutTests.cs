using System.Globalization;
using LcpMilp.BranchAndCut;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Presolve, cuts, heuristics and integers against brute force, on whole and decimal data.</summary>
public sealed class BranchAndCutTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };
    private static readonly SearchSettings Forced = new() { ForcesCuts = true, HasTrial = false };

    /// <summary>The problems in each family. Set LCPMILP_CUT_CASES for a longer run.</summary>
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("LCPMILP_CUT_CASES") ?? "60", CultureInfo.InvariantCulture);

    [Theory]
    [MemberData(nameof(StructuredLpccs.Families), MemberType = typeof(StructuredLpccs))]
    public void AgreesWithAndWithoutForcedCuts(string family)
    {
        var random = new Random(1);
        foreach (var problem in StructuredLpccs.Many(family, seed: 2, Count))
        {
            AssertAgrees(BruteForce.Optimum(problem), problem, random);
        }
    }

    [Theory]
    [MemberData(nameof(StructuredLpccs.Families), MemberType = typeof(StructuredLpccs))]
    public void AgreesWithIntegers(string family)
    {
        var random = new Random(3);
        int changed = 0;
        foreach (var continuous in StructuredLpccs.Many(family, seed: 4, Count / 2))
        {
            var problem = WithSmallIntegers(continuous, random);
            var expected = OverAllIntegers(problem);
            changed += expected == BruteForce.Optimum(problem.WithIntegers([])) ? 0 : 1;
            AssertAgrees(expected, problem, random);
        }

        Assert.True(changed > 0 || family == "overlapping");
    }

    [Fact]
    public void SolvesKnapsacksWithGeneralIntegers()
    {
        var random = new Random(5);
        for (int k = 0; k < 20; k++)
        {
            int[] weights = [.. Enumerable.Range(0, 12).Select(_ => random.Next(7, 60))];
            int[] values = [.. weights.Select(w => w + random.Next(9))];
            int[] best = new int[random.Next(100, 400)];
            for (int room = 0; room < best.Length; room++)
            {
                best[room] = weights.Select((w, j) => w <= room ? best[room - w] + values[j] : 0).Max();
            }

            var matrix = ProblemMatrix.FromRows([[.. weights.Select(w => (double)w)]]);
            var problem = Lpcc.FromMatrix(matrix, null, [best.Length - 1], [], values.Select(v => -1.0 * v));
            AssertAgrees((SolveStatus.Optimal, -best[^1]), problem.WithIntegers(Enumerable.Range(0, weights.Length)), random);
        }
    }

    [Theory]
    [InlineData(1, SolveStatus.Unbounded)]
    [InlineData(0.5, SolveStatus.NoSolution)]
    public void AnUnboundedRelaxationNeedsAWholePoint(double upper, SolveStatus status)
    {
        // Minimise −x₀ with x₀ ≥ x₁ and 1 ≤ 4x₁ ≤ 4 × upper, in integers.
        var matrix = ProblemMatrix.FromRows([[1, -1], [0, 4]]);
        var problem = Lpcc.FromMatrix(matrix, [0, 1], [double.PositiveInfinity, 4 * upper], [], [-1, 0]).WithIntegers([0, 1]);
        AssertAgrees((status, null), problem, new Random(6));
    }

    [Fact]
    public void AGapLeavesTheOptimumBetweenTheBoundAndThePoint()
    {
        int stoppedEarly = 0;
        foreach (var problem in Enumerable.Range(0, 10).Select(seed => LpccSamples.Planted(seed, 20)))
        {
            double optimum = LcpSolver.Solve(problem, OneThread).Objective.Value;
            var result = LcpSolver.Solve(problem, OneThread with { RelativeGap = 0.3 });
            Assert.InRange(optimum, result.Bound.Value - 1e-7, result.Objective.Value + 1e-7);
            Assert.InRange(result.Gap.Value, 0, 0.3 + 1e-9);
            stoppedEarly += result.Reason == StopReason.GapLimit ? 1 : 0;
        }

        Assert.True(stoppedEarly > 0);
    }

    private static void AssertAgrees((SolveStatus Status, double? Objective) expected, Lpcc whole, Random random)
    {
        foreach (var problem in (Lpcc[])[whole, StructuredLpccs.InDecimals(whole, random)])
        {
            var result = LcpSolver.Solve(problem, OneThread);
            Check("auto", result.Status, result.Objective);
            Assert.True(result.Status != SolveStatus.Unbounded || Verifier.CheckRay(problem, result.X, result.Ray).Holds);

            var context = new SolveContext { NodeLimit = 100_000 };
            var outcome = OneTree.Solve(problem, context, Forced);
            Check("forced cuts", outcome.Status, outcome.Point is null ? null : problem.ObjectiveAt(outcome.Point));

            void Check(string how, SolveStatus status, double? objective)
            {
                if (status != expected.Status || Math.Abs(objective - expected.Objective ?? 0) > 1e-7)
                {
                    string integers = string.Join(", ", problem.Integers);
                    Assert.Fail($"{how}: {(status, objective)}, not {expected}: {RandomProblems.Describe(problem)} integers [{integers}]");
                }
            }
        }
    }

    /// <summary>Makes up to three variables integers with at most four values.</summary>
    private static Lpcc WithSmallIntegers(Lpcc problem, Random random)
    {
        int[] integers = [.. Enumerable.Range(0, 3).Select(_ => random.Next(problem.VariableCount)).Distinct()];
        double[] lower = [.. problem.Lower], upper = [.. problem.Upper];
        foreach (int j in integers)
        {
            lower[j] = double.IsFinite(lower[j]) ? lower[j] : Math.Min(-1, upper[j]);
            upper[j] = Math.Min(upper[j], lower[j] + 3);
        }

        return problem.WithBounds(problem.RowLower, problem.RowUpper, lower, upper).WithIntegers(integers);
    }

    private static (SolveStatus Status, double? Objective) OverAllIntegers(Lpcc problem)
    {
        IEnumerable<Lpcc> fixings = [problem.WithIntegers([])];
        foreach (int j in problem.Integers)
        {
            fixings = fixings.SelectMany(p => Enumerable.Range((int)p.Lower[j], (int)(p.Upper[j] - p.Lower[j]) + 1)
                .Select(value => p.WithBounds(p.RowLower, p.RowUpper, p.Lower.SetItem(j, value), p.Upper.SetItem(j, value))));
        }

        var answers = fixings.Select(BruteForce.Optimum).ToList();
        foreach (var status in (SolveStatus[])[SolveStatus.Unbounded, SolveStatus.Optimal, SolveStatus.Solved])
        {
            if (answers.Exists(answer => answer.Status == status))
            {
                return (status, answers.Where(answer => answer.Status == status).Min(answer => answer.Objective));
            }
        }

        bool isInfeasible = BruteForce.Status(problem.WithIntegers([])) == SolveStatus.Infeasible;
        return (isInfeasible ? SolveStatus.Infeasible : SolveStatus.NoSolution, null);
    }
}
