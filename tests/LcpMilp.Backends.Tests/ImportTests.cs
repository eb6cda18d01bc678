using LcpMilp.Formats;

namespace LcpMilp.Backends.Tests;

/// <summary>A random LP or MPS file has the same optimum here as when HiGHS or SCIP reads and solves it.</summary>
public sealed class ImportTests
{
    [Theory]
    [InlineData("highs", 150, false, false, false)]
    [InlineData("highs", 90, true, false, false)]
    [InlineData("highs", 90, false, false, true)]
    [InlineData("scip", 60, false, true, false)]
    [InlineData("scip", 30, true, true, false)]
    [InlineData("scip", 90, false, true, false, true)]
    public void RandomModelsAgree(string reader, int count, bool hasIntegers, bool hasSets, bool isQuadratic, bool hasSwitches = false)
    {
        using var folder = new ScratchFolder();
        int solved = 0;
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            var written = new RandomModelFile(seed, hasIntegers, hasSets, isQuadratic, hasSwitches);
            string text = string.Join('\n', seed % 3 == 0 ? written.Lp() : written.Mps(isFixed: seed % 3 == 1)) + "\n";
            string path = folder.Write(seed % 3 == 0 ? "model.lp" : "model.mps", text);
            var model = ModelFile.Read(path);
            var result = LcpSolver.Solve(model.Problem, new SolveOptions { Threads = 1 });
            double? ours = model.ObjectiveOf(result);
            double? theirs = reader == "highs" ? OutsideReaders.SolveWithHighs(path) : OutsideReaders.SolveWithScip(path);
            bool agree = theirs is { } value
                ? result.Status == SolveStatus.Optimal && Math.Abs(value - ours.Value) <= 1e-5 * Math.Max(1, Math.Abs(value))
                : result.Status is SolveStatus.Infeasible or SolveStatus.NoSolution;
            Assert.True(agree, $"{result.Status} with {ours}, not {theirs}:\n{text}");
            solved += theirs is null ? 0 : 1;
        });
        Assert.InRange(solved, count / 3, count);
    }
}
