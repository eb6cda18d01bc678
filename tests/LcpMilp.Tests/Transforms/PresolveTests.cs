using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Tests.Solving;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Transforms;

public sealed class PresolveTests
{
    [Fact]
    public void BlocksHaveSolutionsExactlyIfTheOriginalHasAndTheyMapBack()
    {
        var random = new Random(7);
        var problems = Enumerable.Range(0, 12_000).Select(k => StructuredProblems.Reducible(random, 1 + (k % 7)))
            .Select((lcp, k) => k % 4 > 0 ? (Problem)lcp : lcp.WithBounds(
                lcp.Q.Select(_ => new[] { 0, 0, -1, double.NegativeInfinity }[random.Next(4)]),
                lcp.Q.Select(_ => new[] { 0, 2, double.PositiveInfinity, double.PositiveInfinity }[random.Next(4)])));
        int changed = 0;
        foreach (var problem in problems.Concat(RandomProblems.Lpccs(seed: 8, count: 3000)))
        {
            var context = new SolveContext();
            var presolved = Recipe.ForAnyPoint.Current(PairedSystem.From(problem), context);
            double[][] points = [.. presolved.Blocks.Select(block => LcpMilp.Enumeration.Enqp.Solve(block.Model, PointCheck.Any, context).Point)];
            bool solved = !presolved.IsContradictory && points.All(point => point is not null);
            changed += presolved.IsUnchanged ? 0 : 1;

            if (solved ? !new AnswerCheck(problem, context).Accepts(presolved.Joined(points, isRay: false)) : BruteForce.Status(problem) is not (SolveStatus.Infeasible or SolveStatus.NoSolution))
            {
                Assert.Fail($"solved is {solved} for {RandomProblems.Describe(problem)}");
            }
        }

        Assert.InRange(changed, 10_000, 15_000);
    }

    [Theory]
    [InlineData(KnapsackForm.Form1Nsd)]
    [InlineData(KnapsackForm.Form1Indefinite)]
    [InlineData(KnapsackForm.Form2)]
    [InlineData(KnapsackForm.Form3)]
    public void EveryKnapsackFormBecomesOneEquationInBinariesHoweverItIsOrderedAndScaled(KnapsackForm form)
    {
        var random = new Random(9);
        var problem = StructuredProblems.Permuted(Knapsack.Random(20, 0.5, seed: 1).ToLcp(form), random);
        problem = StructuredProblems.Scaled(problem, () => random.Next(-9, 9), () => random.Next(-9, 9));

        var block = Assert.Single(Recipe.ForAnyPoint.Current(PairedSystem.From(problem), new SolveContext()).Blocks).Model;

        Assert.Equal((1, 20, 20), (block.Rows, block.Columns, block.Pairs.Count(pair => pair.IsBinary)));
        Assert.Equal(block.Lower[20], block.Upper[20]);
    }

    [Fact]
    public void ALongChainOfForcedSidesIsFollowedInAnyOrder()
    {
        // With wᵢ = 1 − zᵢ₋₁, a positive zᵢ forces zᵢ₋₁ = 1. The last row makes the last of them positive.
        const int length = 50_000;
        var links = Enumerable.Range(1, length - 1).Select(i => new MatrixEntry(i, i - 1, -1));
        var chain = Lcp.FromEntries([.. links, new(0, 0, -1), new(length, length - 1, 1)], [.. Enumerable.Repeat(1.0, length), -1]);
        var problem = StructuredProblems.Permuted(chain, new Random(3));
        var context = new SolveContext();

        var presolved = Recipe.ForAnyPoint.Current(PairedSystem.From(problem), context);

        Assert.Empty(presolved.Blocks);
        Assert.True(new AnswerCheck(problem, context).Accepts(presolved.Joined([], isRay: false)));
    }

    [Fact]
    public void ABoundThatIsNoDoubleStaysARow()
    {
        // w0 = 1 − 3 z0 would give z0 ≤ 1/3.
        var presolved = Recipe.ForAnyPoint.Current(PairedSystem.From(Lcp.FromRows([[-3, 0], [1, -1]], q: [1, -0.25])), new SolveContext());

        Assert.Contains(-3, Assert.Single(presolved.Blocks).Model.Matrix.Entries.Select(entry => entry.Value));
    }
}
