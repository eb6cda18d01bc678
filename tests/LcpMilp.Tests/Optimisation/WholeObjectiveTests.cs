using LcpMilp.Formats;
using LcpMilp.Models;
using LcpMilp.Search;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Objectives that move in steps, and rows that are binaries themselves.</summary>
public sealed class WholeObjectiveTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(1, 0)]
    [InlineData(10, 0.37)]
    [InlineData(1e-3, -1e7)]
    [InlineData(1e6, 5)]
    [InlineData(7, 0)]
    public void AnAssignmentGetsTheOptimumOfEnumeration(double divisor, double constant)
    {
        const int items = 5, bins = 3;
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var draft = new LpccDraft();
            int[] all = [.. Enumerable.Range(0, items * bins).Select(_ => draft.AddVariable(cost: -2 * random.Next(1, 9) / divisor))];
            int[] weights = Array.ConvertAll(all, _ => random.Next(2, 9)), room = [.. all[..bins].Select(_ => random.Next(4, 12))];
            double sign = seed % 2 == 0 ? 0.5 : -3, far = sign * double.NegativeInfinity;
            draft.AddVariable(1, 1, constant);
            foreach (int[] choices in all.Chunk(bins))
            {
                draft.AddRow(choices.Select(j => (j, sign)), Math.Min(sign, far), Math.Max(sign, far));
            }

            IEnumerable<int> InBin(IEnumerable<int> columns, int bin) => columns.Where(j => j % bins == bin);
            Array.ForEach(all[..bins], bin => draft.AddRow(InBin(all, bin).Select(j => (j, weights[j] / 10.0)), 0, room[bin] / 10.0));
            double least = Enumerable.Range(0, 1 << (2 * items))
                .Select(code => Array.FindAll(all, j => ((code >> (2 * (j / bins))) & 3) == j % bins))
                .Where(chosen => all[..bins].All(bin => InBin(chosen, bin).Sum(j => weights[j]) <= room[bin]))
                .Min(chosen => constant + chosen.Sum(j => draft.Cost[j]));
            var problem = draft.Build().WithIntegers(all);
            var result = LcpSolver.Solve(problem, OneThread);

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(least, result.Objective.Value, 1e-8);
            Assert.False(LcpSolver.Solve(problem, OneThread with { NodeLimit = 2 }).Bound > least + 1e-8);
        }
    }

    [Theory]
    [InlineData(37.29, 37.5)]
    [InlineData(37.5 + 1e-8, 37.5 + 1e-8)]
    [InlineData(-0.6, -0.5)]
    [InlineData(1e12 + 0.7, 1e12 + 0.7)]
    [InlineData(double.NegativeInfinity, double.NegativeInfinity)]
    public void ABoundIsRoundedUpUnlessItMayBeRounding(double bound, double rounded) =>
        Assert.Equal(rounded, new ObjectiveGrid(Offset: 0.5, Step: 1).RoundedUp(bound));

    [SkippableTheory]
    [InlineData("cutting-stock-whole-objective.lp", 38)]
    [InlineData("farm-100.lp", 681908.863)]
    public void OutsideProgramsTakeFewNodes(string name, double optimum)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var model = ModelFile.Read(Repository.Shared($"data/trackers/{name}"));
        var result = LcpSolver.Solve(model.Problem, OneThread with { NodeLimit = 20_000 });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, model.ObjectiveOf(result).Value, 1e-3);
    }
}
