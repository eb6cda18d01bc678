using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Optimisation;

/// <summary>No bound and no cut may lose a solution, optimal or not, and each kind must find some cut.</summary>
public sealed class CutValidityTests
{
    [Theory]
    [InlineData("bound", "network")]
    [InlineData("clique", "overlapping")]
    [InlineData("McCormick", "network")]
    [InlineData("McCormick", "box")]
    [InlineData("odd cycle", "box")]
    [InlineData("square", "box")]
    [InlineData("gap", "bilevel")]
    [InlineData("disjunctive", "slacks")]
    [InlineData("disjunctive", "box")]
    public void EverySolutionSatisfiesEveryCut(string kind, string family)
    {
        int found = 0;
        foreach (var problem in StructuredLpccs.Many(family, seed: 7, count: 45))
        {
            var (search, relaxation, solutions) = Prepare(problem, lifts: family == "box");
            foreach (double[] point in solutions)
            {
                Assert.All(point.Index(),
                    x => Assert.InRange(x.Item, relaxation.Lower[x.Index] - 1e-12, relaxation.Upper[x.Index] + 1e-12));
            }

            using var lp = new NodeLp(search, relaxation, stream: 0);
            if (lp.Engine.Restore(lp.Vertex) != LpStatus.Optimal || lp.Engine.Primal.Run(lp.Vertex, lp.Solver.Cost) != LpStatus.Optimal)
            {
                continue;
            }

            // Squares are violated only once the products lie within McCormick's bounds.
            var result = new NodeResult(NodeKind.Violated, 0);
            using var site = new CutLoop(search, [Named("McCormick")]).Run(lp, ref result, rounds: kind == "square" ? 5 : 0);
            var builder = new CutBuilder(site.System, site.Vertex);
            Named(kind).Make(search)?.Separate(site, builder);
            found += builder.Found.Count;
            Assert.All(builder.Found,
                entry => Assert.All(solutions, point => Assert.True(entry.Cut.Constant + entry.Cut.Dot(point) >= -1e-12)));
        }

        Assert.True(found >= 5, $"only {found} cuts");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    public void LeaderCutsKeepEverySolutionThatBeatsTheIncumbent(double unit)
    {
        int raised = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var (search, relaxation, solutions) = Prepare(StructuredLpccs.LedMonotone(new Random(seed), unit), lifts: false);
            double Cost(double[] point) => search.System.ObjectiveAt(point);
            if (solutions.Count > 0 && seed % 3 > 0)
            {
                search.Incumbent.Accepts(search.Scaling.Unscale(solutions.OrderBy(Cost).ElementAt(solutions.Count / 2)));
            }

            using var lp = new NodeLp(search, relaxation, stream: 0);
            var result = lp.Solve();
            double before = result.Bound;
            using var cut = LeaderCuts.For(search)?.Run(lp, ref result) ?? lp;
            var better = solutions.Where(point => Cost(point) <= search.CostLimit);
            Assert.All(cut.Relaxation.Cuts, each => Assert.All(better, point => Assert.True(each.Constant + each.Dot(point) >= -1e-12)));
            raised += result.Bound > before + 1e-6 ? 1 : 0;
        }

        Assert.InRange(raised, 15, 60);
    }

    [Fact]
    public void BoundsPassThroughThePairs()
    {
        // on − off = 3x − 1 with on ⊥ off and −1 ≤ x ≤ 2. Without the pair neither has a bound.
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[1, -1, -3]]), [-1], [-1], [new(0, 1)],
            lower: [0, 0, -1], upper: [double.PositiveInfinity, double.PositiveInfinity, 2]);
        var bounds = new BoundPropagation(PairedSystem.From(problem));
        Assert.True(bounds.Run(rounds: 3));
        Assert.Equal([5, 4], bounds.Upper[..2]);
    }

    [Fact]
    public void RoundingAloneClosesNothing()
    {
        // In doubles 0.1 × 0.9 is above 0.09.
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[0.1]]), [0.09], [0.09], [], lower: [0.9]);
        Assert.True(new BoundPropagation(PairedSystem.From(problem)).Run(rounds: 3));
    }

    /// <summary>The vertices of each piece that minimise a few random costs.</summary>
    private static List<double[]> SolutionsOnEveryPiece(PairedSystem system, SolveContext context)
    {
        var (program, random) = (new LinearProgram(system, context), new Random(8));
        List<double[]> solutions = [];
        for (int k = 0; k < 4 << system.Pairs.Length; k++)
        {
            Side[] piece = [.. system.Pairs.Select((pair, p) => ((k >> (p + 2)) & 1) == 0 ? pair.First : pair.Second)];
            var answer = program.Solve(piece, [.. system.Lower.Select(_ => random.NextDouble() - 0.5)]);
            if (answer.Values.Length > 0)
            {
                solutions.Add(answer.Values[..system.Columns]);
            }
        }

        return solutions;
    }

    private static CutKind Named(string name) => Array.Find(CutKind.All, kind => kind.Name == name);

    /// <summary>The propagated root of a problem, and solutions as its columns.</summary>
    private static (SearchSystem Search, Relaxation Relaxation, List<double[]> Solutions) Prepare(Lpcc problem, bool lifts)
    {
        var context = new SolveContext();
        var model = PairedSystem.From(problem);
        var incumbent = new Incumbent(model, FirstRecipes.ForLinearCost(model, context), 1e-9, PointCheck.Any, context);
        var search = new SearchSystem(Scaling.Of(incumbent.System), incumbent, context, new SearchSettings { ForcesCuts = true });
        var solutions = SolutionsOnEveryPiece(search.System, context);
        var bounds = search.NewPropagation();
        Assert.True(bounds.Run(rounds: 10) || solutions.Count == 0);
        var relaxation = Relaxation.Of(search.System).With(bounds, search.Integers, all: true);
        if (lifts && Lifting.Of(search, relaxation) is var (lifted, carried))
        {
            return (lifted, carried, solutions.ConvertAll(x => x.Concat(lifted.Products.Select(p => x[p.First] * x[p.Second])).ToArray()));
        }

        return (search, relaxation, solutions);
    }
}
