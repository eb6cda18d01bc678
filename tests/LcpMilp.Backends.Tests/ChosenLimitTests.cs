using LcpMilp.Formats;

namespace LcpMilp.Backends.Tests;

/// <summary>big-m with the user's own M, and the user's names in what it says and writes.</summary>
public sealed class ChosenLimitTests : IDisposable
{
    /// <summary>The optimum, −100, has the multiplier 1000. Within M = 200 the best is −20.</summary>
    private const string Model = """
        Minimize
         cost: - 0.1 price[a,1] - s0
        Subject To
         cap: price[a,1] + 200 s0 <= 1000
         objective: end + s0 >= 0
        SOS
         one: S1:: price[a,1]:1 s0:2
        End
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(200, true, -20)]
    [InlineData(1000, false, -100)]
    public void AnMThatCutsOffTheOptimumIsNamed(double limit, bool isCutOff, double claimed)
    {
        var result = Solve(Read(Model), limit);
        Assert.Equal((SolveStatus.Optimal, isCutOff), (result.Status, result.SecondOpinion.Overruled));
        Assert.Equal(-100, ((LpccResult)result).Objective.Value, 1e-9);
        Assert.Equal(claimed, result.SecondOpinion.BackendObjective.Value, 1e-6);
        Assert.Equal(isCutOff ? "M = 200 cuts off the optimum that auto finds, where 'price[a,1]' is 1000" : null, result.Detail);
    }

    [Fact]
    public void NoMChangesAnAnswer()
    {
        int cutOff = 0;
        IEnumerable<Problem> problems =
            [.. RandomProblems.Lpccs(seed: 4, count: 60), .. RandomProblems.Lcps(4, 30, maxOrder: 4),
                .. RandomProblems.MixedLcps(4, 30, maxOrder: 4)];
        Assert.All(problems, (problem, k) =>
        {
            var result = Solve(problem, k % 2 == 0 ? 0.7 : 1000);
            var (status, objective) = problem is Lpcc lpcc ? BruteForce.Optimum(lpcc) : (BruteForce.Status(problem), null);
            Assert.Equal(status, result.Status);
            Assert.Equal(objective ?? 0, (result as LpccResult)?.Objective ?? 0, 1e-6);
            Assert.DoesNotContain("smaller M", result.Detail ?? "", StringComparison.Ordinal);
            cutOff += result.Detail?.Contains("cuts off", StringComparison.Ordinal) == true ? 1 : 0;
        });
        Assert.InRange(cutOff, 5, 60);
    }

    [Theory]
    [InlineData("model.lp")]
    [InlineData("model.mps")]
    public void AnExportedModelKeepsTheNamesAndTheM(string name)
    {
        string path = folder.PathOf(name);
        ModelFile.Write(Formulation.BigMOf(200).ToModel(Read(Model)), path);
        Assert.Equal(["price(a,1)", "s0", "_end", "s0_3"], ModelFile.Read(path).VariableNames.ToArray());
        Assert.Contains(" cap", File.ReadAllText(path), StringComparison.Ordinal);
        Assert.Equal(-20, OutsideReaders.SolveWithHighs(path).Value, 1e-6);
        Assert.Equal(-20, OutsideReaders.SolveWithScip(path).Value, 1e-6);
    }

    [Fact]
    public void AMissingBoundNamesItsPair()
    {
        var problem = Read(Model.Replace("+ 200 s0 <= 1000", ">= 0", StringComparison.Ordinal));
        string message = Assert.Throws<UnsupportedSolveException>(() => Formulation.BigM.ToModel(problem)).Message;
        Assert.Contains("of 'price[a,1]' and 's0'", message, StringComparison.Ordinal);
    }

    private static SolveResult Solve(Problem problem, double limit) =>
        LcpSolver.Solve(problem, new SolveOptions { Method = Method.Milp(Formulation.BigMOf(limit), new HighsBackend()), Threads = 1 });

    private Problem Read(string text) => ModelFile.Read(folder.Write("source.lp", text)).Problem;
}
