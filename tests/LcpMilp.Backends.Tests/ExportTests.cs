using LcpMilp.Formats;
using LcpMilp.Modelling;
using static LcpMilp.Backends.Tests.OutsideReaders;

namespace LcpMilp.Backends.Tests;

/// <summary>HiGHS and SCIP read an exported file with their own readers, and reach the optimum of the model in memory.</summary>
public sealed class ExportTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Problem[] Problems =
    [
        Knapsack.FromWeights([3, 5, 7], 12).ToLcp(KnapsackForm.Form2),
        Knapsack.FromWeights([3, 5, 7], 11).ToLcp(KnapsackForm.Form1Nsd),
        Lcp.FromRows([[2, 0.1, 0], [1, 3, 1], [0, 1, 2]], [-1, 4, -2.5]).WithBounds([-1, -Infinity, 0.5], [2, Infinity, 0.5]),
        Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[1, 1, 1, 0, 0], [1, -1, 0, 1, 0], [0, 0, 0, 0, 0]]), [1, -2, -1], [4, 1.0 / 3, 1], [new(0, 1)],
            objective: [-1, -2, 0.5, 1, 0], lower: [0, 0, -3, -Infinity, 0], upper: [4, 3, -1, 7, Infinity]),
    ];

    [Theory]
    [InlineData("highs", "model.lp")]
    [InlineData("highs", "model.mps")]
    [InlineData("scip", "model.lp")]
    [InlineData("scip", "model.mps")]
    public void ReadsBackToTheSameOptimum(string reader, string file)
    {
        using var folder = new ScratchFolder();
        var backend = BackendCatalog.Create(reader);
        var optima = new HashSet<double?>();
        foreach (var problem in Problems)
        {
            foreach (var formulation in Formulation.All.Where(each => each.RunsOn(backend) && (problem is not Lpcc || each.TakesLpcc)))
            {
                var model = formulation.ToModel(problem, backend);
                ModelFile.Write(model, folder.PathOf(file));
                var direct = backend.Solve(model, new BackendRequest(), CancellationToken.None);
                double? expected = direct.Status == BackendStatus.Infeasible ? null : model.ObjectiveAt(direct.Values);
                double? read = reader == "highs" ? SolveWithHighs(folder.PathOf(file)) : SolveWithScip(folder.PathOf(file));
                Assert.True(expected == read || Math.Abs(expected.Value - read.Value) < 1e-5, $"{formulation}: {read}, not {expected}");
                optima.Add(read);
            }
        }

        Assert.True(optima.Contains(null) && optima.Any(value => value > 0.01) && optima.Any(value => value < -1));
    }

    [Theory]
    [InlineData("model.lp")]
    [InlineData("model.mps")]
    public void OurOwnReaderGetsTheSameModelBack(string file)
    {
        using var folder = new ScratchFolder();
        var random = new Random(1);
        var models = Problems.SelectMany(problem =>
            Formulation.All.Where(each => problem is not Lpcc || each.TakesLpcc).Select(each => each.ToModel(problem)));
        foreach (var model in models)
        {
            ModelFile.Write(model, folder.PathOf(file));
            var read = ModelFile.Read(folder.PathOf(file));
            Assert.Equal(Enumerable.Range(0, model.VariableCount).Select(model.VariableName).Order(), read.VariableNames.Order());
            if (model.Products.IsEmpty)
            {
                var direct = BackendCatalog.Create("scip").Solve(model, new BackendRequest(), CancellationToken.None);
                double? expected = direct.Status == BackendStatus.Infeasible ? null : model.ObjectiveAt(direct.Values);
                Assert.Equal(expected ?? Infinity, read.ObjectiveOf(LcpSolver.Solve(read.Problem)) ?? Infinity, 1e-5);
                continue;
            }

            // The products are not convex, so the two objectives are compared at a point.
            var x = read.VariableNames.ToDictionary(name => name, _ => random.NextDouble());
            double[] ours = [.. Enumerable.Range(0, model.VariableCount).Select(j => x[model.VariableName(j)])];
            Assert.Equal(model.ObjectiveAt(ours), ((Lpcc)read.Problem).ObjectiveAt([.. read.VariableNames.Select(name => x[name])]), 1e-9);
        }
    }

    [Fact]
    public void NamesAreUnique() => Assert.All(Formulation.All.Select(formulation => formulation.ToModel(Problems[2])), model =>
    {
        Assert.Distinct(Enumerable.Range(0, model.VariableCount).Select(model.VariableName));
        Assert.Distinct(Enumerable.Range(0, model.RowCount).Select(model.RowName));
    });

    [Fact]
    public void ACancelledExportLeavesTheOldFile()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("model.lp", "old");
        Assert.Throws<OperationCanceledException>(() => ModelFile.Write(Formulation.Rlt.ToModel(Problems[0]), path, new CancellationToken(canceled: true)));
        Assert.Equal("old", File.ReadAllText(path));
    }
}
