using LcpMilp.Tests.Classical;

namespace LcpMilp.Tests.Inspection;

public class ProblemInspectionTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromMinutes(5);

    [Theory]
    [InlineData(KnapsackForm.Form1Nsd, Definiteness.NegativeDefinite, false, false)]
    [InlineData(KnapsackForm.Form1Indefinite, Definiteness.Indefinite, false, false)]
    [InlineData(KnapsackForm.Form2, Definiteness.NegativeSemidefinite, true, false)]
    [InlineData(KnapsackForm.Form3, Definiteness.Indefinite, false, true)]
    public void ClassifiesTheKnapsackForms(KnapsackForm form, Definiteness definiteness, bool symmetric, bool p0)
    {
        foreach (int order in new[] { 10, 22, 102, 1002 })
        {
            var facts = Inspect(Knapsack.Random(Knapsack.ItemCount(form, order), 0.5, seed: order).ToLcp(form));
            Assert.Equal((definiteness, symmetric, false, p0, true), (facts.Definiteness, facts.IsSymmetric, facts.IsP, facts.IsP0, facts.IsFeasible));
            Assert.DoesNotContain(facts.SureMethods, sure => sure.Method is "lemke" or "interior");
        }
    }

    [Fact]
    public void TheExampleOfTheManual()
    {
        var facts = ProblemInspection.Of(Lcp.FromRows([[1, -3], [0, 1]], q: [-1, -1]));
        bool hasOneSolution = facts.IsP == true;
        Assert.True(hasOneSolution);
        Assert.Equal((Definiteness.Indefinite, 0.75, (1, 3), "lemke"), (facts.Definiteness, facts.Density, facts.MatrixRange, facts.SureMethods[0].Method));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(210)]
    public void TellsDefiniteFromSemidefiniteAndIndefinite(int order)
    {
        Definiteness Of(int ridge) => ProblemInspection.Of(WithOnes(MonotoneProblems.Gram(new Random(1), order, order / 2, ridge, skew: 50)), Ample).Definiteness;
        Assert.Equal([Definiteness.PositiveDefinite, Definiteness.PositiveSemidefinite, Definiteness.Indefinite], [Of(1), Of(0), Of(-1)]);
    }

    [Theory]
    [InlineData(Curvature.None, ProblemStructure.LinearProgram)]
    [InlineData(Curvature.Symmetric, ProblemStructure.ConvexQuadraticProgram)]
    public void SeesAStructureThroughScaledRows(Curvature curvature, ProblemStructure structure)
    {
        foreach (bool scalesRows in new[] { false, true })
        {
            var facts = Inspect(new PlantedProgram(new Random(3), variables: 30, curvature) { ScalesRows = scalesRows }.Solvable());
            Assert.Equal((structure, scalesRows), (facts.Structure, facts.NeedsRowScaling));
            Assert.Contains(facts.SureMethods, sure => sure.Method == "interior");
        }
    }

    [Fact]
    public void SeesAMarketThroughScaledRows()
    {
        // Three firms that weigh each other differently, two of them under one capacity, with the rows in four units.
        var facts = Inspect(Lcp.FromRows([[2, 1, 0, 1], [70, 200, 90, 100], [0, 0.01, 0.02, 0], [-0.3, -0.3, 0, 0]], q: [-1, -1, -1, 1]));
        Assert.Equal((Definiteness.Indefinite, ProblemStructure.Monotone, true), (facts.Definiteness, facts.Structure, facts.NeedsRowScaling));
    }

    [Fact]
    public void ClassifiesSparseMatrices()
    {
        ProblemInspection definite = Inspect(WithOnes(MonotoneProblems.Grid(30))), singular = Inspect(WithOnes(MonotoneProblems.Grid(30, hasBoundary: false)));
        Assert.Equal((Definiteness.PositiveDefinite, true, false), (definite.Definiteness, definite.IsP, definite.IsBounded));
        Assert.Equal((Definiteness.PositiveSemidefinite, false, true), (singular.Definiteness, singular.IsP, singular.IsP0));
    }

    [Theory]
    [InlineData(-0.5, true)]
    [InlineData(-2, false)]
    [InlineData(2, null)]
    public void DecidesALongCycleWhereDominanceCan(double product, bool? isP)
    {
        // The only minor that is not one is the determinant, 1 + product.
        const int Order = 21;
        var entries = Enumerable.Range(0, Order).SelectMany(i => new MatrixEntry[] { new(i, i, 1), new(i, (i + 1) % Order, i == 0 ? 8 * product : i == 1 ? -0.125 : -1) });
        Assert.Equal(isP, Inspect(WithOnes(ProblemMatrix.FromEntries(Order, Order, entries))).IsP);
    }

    [Fact]
    public void MinorsAgreeWithDeterminantsAloneAndInsideABlockTriangularMatrix()
    {
        var random = new Random(2);
        var seen = new HashSet<(bool?, bool?)>();
        for (int trial = 0; trial < 300; trial++)
        {
            int n = random.Next(1, 5);
            MatrixEntry[] block = [.. Enumerable.Range(0, n * n).Select(k => new MatrixEntry(k / n, k % n, random.Next(k / n == k % n ? 0 : -2, 3)))];
            var dense = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build;
            double least = Enumerable.Range(1, (1 << n) - 1)
                .Select(subset => Enumerable.Range(0, n).Where(i => ((subset >> i) & 1) != 0).ToArray())
                .Min(rows => Math.Round(dense.Dense(rows.Length, rows.Length, (i, j) => block[(rows[i] * n) + rows[j]].Value).Determinant()));
            var border = Enumerable.Range(n, 12).SelectMany(i => new MatrixEntry[] { new(i, i, 1), new(i, random.Next(i), 9) });
            foreach (var matrix in new[] { ProblemMatrix.FromEntries(n, n, block), ProblemMatrix.FromEntries(n + 12, n + 12, block.Concat(border)) })
            {
                var facts = Inspect(WithOnes(matrix));
                Assert.Equal((least > 0, least >= 0), (facts.IsP, facts.IsP0));
                seen.Add((facts.IsP, facts.IsP0));
            }
        }

        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void TheFeasibleSetAgreesWithBruteForce()
    {
        foreach (var problem in RandomProblems.Lcps(seed: 3, count: 500, maxOrder: 6).Concat<Problem>(RandomProblems.Lpccs(seed: 4, count: 300)))
        {
            var facts = Inspect(problem);
            bool agrees = facts.IsFeasible == (BruteForce.Status(problem) != SolveStatus.Infeasible) && facts.IsBounded == BruteForce.IsBounded(problem);
            Assert.True(agrees, RandomProblems.Describe(problem));
        }
    }

    [Fact]
    public void TheClassicalMethodsSettleWhatTheyAreSaidToBeSureOf()
    {
        Problem[] problems = [.. RandomProblems.Lcps(seed: 5, count: 1500, maxOrder: 3), .. RandomProblems.MixedLcps(seed: 6, count: 1000, maxOrder: 3)];
        foreach (var method in new[] { Method.Lemke(), Method.Interior })
        {
            var sure = Array.FindAll(problems, problem => Inspect(problem).SureMethods.Any(each => each.Method == method.Name));
            Assert.InRange(sure.Length, 100, problems.Length);
            Assert.All(sure, problem => Assert.True(LcpSolver.Solve(problem, new() { Method = method }).Status == BruteForce.Status(problem), RandomProblems.Describe(problem)));
        }
    }

    [Fact]
    public void WithoutTimeTheCostlyQuestionsStayOpen()
    {
        var facts = ProblemInspection.Of(MonotoneProblems.WithRandomQ(new Random(7), MonotoneProblems.Grid(20)), TimeSpan.Zero);
        Assert.Equal((true, Definiteness.NotDecided, null, null, null), (facts.IsSymmetric, facts.Definiteness, facts.IsP, facts.IsP0, facts.IsFeasible));
    }

    [Fact]
    public void TakesOrderZero() => Assert.Equal((0, true, true), Inspect(Lcp.FromRows([], [])) is var facts ? (facts.Density, facts.IsFeasible, facts.IsBounded) : default);

    private static ProblemInspection Inspect(Problem problem) => ProblemInspection.Of(problem, Ample);

    private static Lcp WithOnes(ProblemMatrix matrix) => Lcp.FromMatrix(matrix, Enumerable.Repeat(1.0, matrix.RowCount));
}
