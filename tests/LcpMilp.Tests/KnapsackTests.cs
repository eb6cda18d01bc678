namespace LcpMilp.Tests;

public class KnapsackTests
{
    public static TheoryData<KnapsackForm> Forms => [.. Enum.GetValues<KnapsackForm>()];

    [Theory]
    [MemberData(nameof(Forms))]
    public void TheLcpIsSolvableExactlyWhereSomeItemsReachTheTarget(KnapsackForm form)
    {
        int[] weights = [1, 5, 7, 7];
        int[] reachable = [0, 1, 5, 6, 7, 8, 12, 13, 14, 15, 19, 20];
        for (int target = 0; target <= 21; target++)
        {
            var knapsack = Knapsack.FromWeights(weights, target);
            var result = LcpSolver.Solve(knapsack.ToLcp(form));
            Assert.Equal(reachable.Contains(target) ? SolveStatus.Solved : target > 20 ? SolveStatus.Infeasible : SolveStatus.NoSolution, result.Status);
            if (result.Status == SolveStatus.Solved)
            {
                Assert.Equal(target, knapsack.ChosenItems(form, result.Z).Sum(item => weights[item]));
            }
        }
    }

    [Fact]
    public void Form2IsTheSymmetricMatrixOfItsDefinition()
    {
        var lcp = Knapsack.FromWeights([3, 5], 8).ToLcp(KnapsackForm.Form2);
        Assert.Equal(ProblemMatrix.FromRows([[-1, 0, 1, -1], [0, -1, 1, -1], [1, 1, -4, 0], [-1, -1, 0, -4]]).Entries, lcp.M.Entries);
        Assert.Equal([3, 5, -8, 8], lcp.Q.ToArray());
    }

    [Fact]
    public void TheTargetOfARandomKnapsackFollowsTheFill()
    {
        var full = Knapsack.Random(200, fill: 1, seed: 5);
        Assert.Equal((1, 50, full.Weights.Sum()), (full.Weights.Min(), full.Weights.Max(), full.Target));
        Assert.InRange(Knapsack.Random(200, fill: 0.25, seed: 5).Target, 0.2 * full.Target, 0.3 * full.Target);
    }

    [Fact]
    public void TheManualsExampleChoosesItsItems()
    {
        var knapsack = Knapsack.FromWeights([3, 5, 7, 11, 13], target: 19);
        var result = LcpSolver.Solve(knapsack.ToLcp(KnapsackForm.Form2));
        var items = knapsack.ChosenItems(KnapsackForm.Form2, result.Z); // 0, 1 and 3
        Assert.Equal([0, 1, 3], items.ToArray());
        Assert.Throws<ArgumentException>(() => knapsack.ChosenItems(KnapsackForm.Form2, new double[7]));
        Assert.Throws<ArgumentException>(() => knapsack.ChosenItems(KnapsackForm.Form3, result.Z));
    }
}
