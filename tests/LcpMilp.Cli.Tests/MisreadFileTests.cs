namespace LcpMilp.Cli.Tests;

/// <summary>Outside files that are easy to misread, each with its right result.</summary>
public class MisreadFileTests
{
    [SkippableTheory]
    [InlineData("q-first-unit.csv", 12, 0)]
    [InlineData("ub-sheet.xlsx", 5, 0)]
    [InlineData("ub.npz", 5, 0)]
    [InlineData("matlab-M.txt matlab-q.txt", 0.012, 0)]
    [InlineData("unfinished-stream.mat", 12, 0)]
    [InlineData("sparse-logical.mat sparse-logical-q.json --m-name=sparse_logical", 1, 1)]
    [InlineData("repeated-booleans.npz repeated-booleans-q.npy", 1, 2)]
    [InlineData("relay.dat", 0.5, -0.5)]
    [InlineData("cp932.json", 2.839695173566381, 1.0230947631302671)]
    public void IsSolved(string arguments, double first, double second)
    {
        var z = Solve(arguments).Json.GetProperty("z");
        Assert.Equal(first, z[0].GetDouble(), 1e-12);
        Assert.Equal(second, z[1].GetDouble(), 1e-12);
    }

    [SkippableTheory]
    [InlineData("noq-upper.csv", "no q")]
    [InlineData("div0.xlsx", "'#DIV/0!'")]
    [InlineData("total-row.csv", "row of totals")]
    [InlineData("backend-limits.json --method=big-m:cbc --backend-option=maxIterations=5", "maxIterations")]
    public void IsRefused(string arguments, string cause) => Solve(arguments).AssertRefused(cause);

    [SkippableTheory]
    [InlineData("--method=big-m:highs --backend-option=mip_rel_gap=0.5")]
    [InlineData("--method=sos1:scip --backend-option=limits/gap=0.5")]
    public void AGapOptionStopsWithTheBestPoint(string options)
    {
        var json = Solve($"gap-option.json {options}").Json;
        Assert.Equal(("solved", "gap-limit"), (json.GetProperty("status").GetString(), json.GetProperty("reason").GetString()));
        Assert.InRange(-247.02103, json.GetProperty("bound").GetDouble(), json.GetProperty("objective").GetDouble() + 1e-5);
    }

    [SkippableFact]
    public void ADenseProblemWithoutSolutionsHasAnEmptyCompleteList()
    {
        var run = Solve("all-slow.json.gz --all");
        Assert.Equal(("no-solution", true), (run.Status, run.Json.GetProperty("complete").GetBoolean()));
    }

    [SkippableFact]
    public void ModelFilesOfOtherProgramsHaveTheirOptimum()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(File.ReadLines(Repository.Shared("data/model-files/expected.tsv")).Skip(1).Select(line => line.Split('\t')), cells =>
        {
            var run = CliRun.Of("solve", Repository.Shared($"data/model-files/{cells[0]}"), "--json", "--threads", "1");
            double optimum = double.Parse(cells[2], System.Globalization.CultureInfo.InvariantCulture);
            Assert.Equal(cells[1], run.Status);
            Assert.Equal(optimum, run.Json.GetProperty("objective").GetDouble(), 1e-7);
        });
    }

    [Theory]
    [InlineData("""{"M": {"entries": [[0, 0, 1], [1, 1, 1]]}, "q": [1, 1]}""", "[1, 1, -1]", "M is of order 2")]
    [InlineData("""{"entries": [[0, 0, 1], [1, 1, 1]]}""", "[1, 1, 1, 1, -1]", "reach order 2, but q has 5 entries")]
    public void ASparseMatrixDoesNotStretchToAnyQ(string first, string second, string cause)
    {
        using var folder = new ScratchFolder();
        CliRun.Of("solve", folder.Write("A.json", first), folder.Write("B.json", second)).AssertRefused(cause);
    }

    private static CliRun Solve(string arguments)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var words = arguments.Split(' ').Select(word => word.StartsWith('-') ? word : Repository.Shared($"data/misread/{word}"));
        return CliRun.Of(["solve", .. words, "--json", "--threads", "1"]);
    }
}
