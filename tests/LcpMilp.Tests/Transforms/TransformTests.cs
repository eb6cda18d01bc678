using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Runtime;
using LcpMilp.Tests.Solving;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Transforms;

/// <summary>For each transform: solve what it gives, undo that, and the point, the ray or the multipliers hold on the source.</summary>
public sealed class TransformTests
{
    private const int Draws = 500;

    private static readonly Dictionary<string, (Func<Random, Lpcc> Draw, Func<PairedSystem, Transform> Apply)> OnModels = new()
    {
        ["equal rows"] = (random => Drawn(random).WithTwoSides().Build(), model => EqualRows.Of(model, new SolveContext())),
        ["big-M pairs"] = (random => Drawn(random).WithBigM(random.Next(2, 9)).Build(), BigMPairs.Of),
        ["big-M on rows"] = (LcpAsMilp, BigMPairs.Of),
        ["binary pairs"] = (Binaries, BinaryPairs.Of),
        ["objective rows"] = (random => Drawn(random).WithCostRow(isEquation: random.Next(2) == 0).Build(), ObjectiveRows.Of),
        ["reporting columns"] = (random => Drawn(random).WithReport(random).Build(), ReportingColumns.Of),
        ["copies"] = (random => Drawn(random).WithDefined(random, terms: 1).Build(), DefinedColumns.Copies),
        ["defined columns"] = (random => Drawn(random).WithDefined(random, terms: 2).Build(), DefinedColumns.All),
        ["own equations"] = (random => Drawn(random).WithDefined(random, terms: 2).Build(), DefinedColumns.OwnEquations),
        ["unused columns"] = (random => Drawn(random).Append(Unused(random)).Build(), UnusedColumns.Of),
        ["slacks in check rows"] = (random => InRows(random).WithCheckRow(random).Build(), DefinedColumns.SharedSlacks),
        ["shared slacks"] = (random => InRows(random).WithSlackRow(random).Build(), DefinedColumns.SharedSlacks),
        ["slack columns"] = (random => InRows(random).Build(), model => SlackColumns.Of(model)),
        ["functions as slacks"] = (random => InRows(random).Shuffled(random).Build(), model => SlackColumns.Of(model, SlackChoice.FunctionsFirst)),
        ["unpaired slacks"] = (random => Drawn(random).WithReport(random).Build(), model => SlackColumns.Of(model, SlackChoice.Unpaired)),
        ["opposite columns"] = (random => Drawn(random).WithReport(random).WithSplitFreeVariables().Build(), OppositeColumns.Of),
        ["absolute values"] = (random => Drawn(random).WithDistance(random).Build(), AbsoluteValues.Of),
        ["needless for an optimum"] = (Reducible, model => NeedlessParts.KeepingAnOptimum(model, new SolveContext())),
        ["needless for any point"] = (random => Reducible(random).WithLinearObjective(null), model => NeedlessParts.KeepingSomePoint(model, new(), out _)),
    };

    private static readonly Dictionary<string, Func<Random, (PairedSystem Source, Problem Result, Undo Undo)?>> ToSquare = new()
    {
        ["square core"] = random => PairedSystem.From(new Rewrite(Mixed(random)).Shuffled(random).Build()) is var model
            && SquareCore.Of(model, out _) is { RowsSetAside: 0, BoundsSetAside: 0, HasAllPairs: true, Transform: var (result, undo) }
            ? (model, result, undo)
            : null,
        ["square scaling"] = random => Mixed(random) is var mixed
            && Array.ConvertAll([.. mixed.Q], _ => random.Next(2) == 0 ? 0.25 : -8) is var units
            && SquareScaling.Of(mixed, units, Array.ConvertAll(units, unit => Math.ScaleB(unit, random.Next(3)))) is var (result, undo)
            ? (PairedSystem.From(mixed), result, undo)
            : null,
        ["natural units"] = random => StructuredProblems.Scaled(StructuredProblems.Monotone(random, 5, 2), () => random.Next(-5, 5), () => random.Next(-5, 5))
            is var lcp && NaturalUnits.Of(lcp.AsMixed(), out _) is var (result, undo)
            ? (PairedSystem.From(lcp), result, undo)
            : null,
        ["plain form"] = random => Mixed(random) is var mixed && new MixedAsLcp(mixed) is var plain
            ? (PairedSystem.From(mixed), plain.Plain, plain.Undo)
            : null,
        ["monotone presolve"] = random => Skew(random) is var mixed && ReducedLcp.Of(mixed) is { HasReductions: true, Conflict: null } reduced
            ? (PairedSystem.From(mixed), reduced.Problem, reduced.Undo)
            : null,
    };

    public static TheoryData<string> ModelNames => [.. OnModels.Keys];

    public static TheoryData<string> SquareNames => [.. ToSquare.Keys];

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void PointsAndRaysHoldOnTheSource(string name) => AssertMostlyApplies(Draws, random =>
    {
        var problem = OnModels[name].Draw(random);
        var source = PairedSystem.From(problem);
        if (OnModels[name].Apply(source) is not var (result, undo))
        {
            return false;
        }

        Outcome expected = Search(source), found = Search(result);
        Assert.Equal(expected.Status, found.Status);
        if (found.Point is { } point)
        {
            double[] x = undo.Point(point);
            Assert.True(Verifier.CheckPoint(problem, x).Holds);
            Assert.True(found.Ray is null || Verifier.CheckRay(problem, x, undo.Ray(found.Ray)).Holds);
            Assert.Equal(found.Ray is null ? source.ObjectiveAt(expected.Point) : 0, found.Ray is null ? source.ObjectiveAt(x) : 0, 1e-8);
            Assert.Equal(result.ObjectiveAt(point), source.ObjectiveAt(x), found.Ray is null ? 1e-8 : double.MaxValue);
        }

        return true;
    });

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void MultipliersHoldOnTheSource(string name) => AssertMostlyApplies(2 * Draws, random =>
    {
        // Presolve draws conclusions from pairs that no multipliers can show.
        var source = PairedSystem.From(OnModels[name].Draw(random));
        source = name.StartsWith("needless", StringComparison.Ordinal) ? source with { Pairs = [] } : source;
        return OnModels[name].Apply(source) is var (result, undo) && KeepsBound(source, result, undo);
    });

    [Theory]
    [MemberData(nameof(SquareNames))]
    public void ASquareResultLeadsBackToAPointOrAContradiction(string name) => AssertMostlyApplies(2 * Draws, random =>
    {
        if (ToSquare[name](random) is not var (source, square, undo))
        {
            return false;
        }

        var result = PairedSystem.From(square);
        Outcome expected = Search(source), found = Search(result);
        Assert.Equal(expected.Status, found.Status);
        if (found.Point is { } point)
        {
            double[] x = undo.Point(point);
            Assert.True(new AnswerCheck(source, new SolveContext()).Accepts(WithExtraColumns(source, x)));
        }

        KeepsBound(source, result, undo);
        return true;
    });

    [Theory]
    [InlineData(Follower.Linear)]
    [InlineData(Follower.Curved)]
    [InlineData(Follower.PriceWrittenOut)]
    public void AnObjectiveWithoutItsProductsIsTheSameAtEveryPoint(Follower follower) => AssertMostlyApplies(Draws / 5, random =>
    {
        var source = PairedSystem.From(LeaderProblems.Next(random, follower, goods: random.Next(2, 5), isNoisy: random.Next(2) == 0));
        var (result, undo) = ProductObjective.Of(source, new SolveContext());
        Assert.True(follower == Follower.Linear ? result.Quadratic is null : Convexity.Holds(result.Quadratic, new SolveContext()));
        if (Search(result with { Cost = [.. result.Cost.Select(_ => random.NextDouble())], Quadratic = null }).Point is not { } point)
        {
            return false;
        }

        Assert.Equal(source.ObjectiveAt(undo.Point(point)), result.ObjectiveAt(point), 1e-9);
        return true;
    });

    [Fact]
    public void AChoiceAmongPathsKeepsTheOptimumOfTollSetting() => AssertMostlyApplies(2 * Draws, random =>
    {
        var stated = new Rewrite(TollProblems.Small(random)).Shuffled(random)
            .InUnits(() => random.Next(3) == 0 ? random.Next(1, 30) / 10.0 : 1);
        var source = SlackColumns.Of(PairedSystem.From(stated.Build()), SlackChoice.ReducedCosts).Result;
        if (PathChoices.Of(source, new SolveContext()) is not var (result, undo))
        {
            return false;
        }

        Outcome expected = Search(source), found = Search(result);
        double[] x = undo.Point(found.Point), ray = found.Ray is null ? new double[x.Length] : undo.Ray(found.Ray);
        Assert.Equal(expected.Status, found.Status);
        Assert.True(new AnswerCheck(source, new SolveContext()).Accepts(x));
        Assert.True(new AnswerCheck(source, new SolveContext()).Accepts([.. x.Zip(ray, (from, step) => from + step)]));
        double difference = source.ObjectiveAt(expected.Point) - source.ObjectiveAt(x);
        Assert.True(found.Ray is null ? Math.Abs(difference) < 1e-7 : source.ObjectiveAt(ray) < 0);
        return true;
    });

    [Fact]
    public void WithoutFarBoundsAnOptimumThatMeetsThemIsTheOptimum() => AssertMostlyApplies(Draws, random =>
    {
        var plain = Drawn(random).Build();
        var source = PairedSystem.From(new Rewrite(plain).WithFarBounds().Build());
        if (FarBounds.Of(source) is not var (result, undo))
        {
            return false;
        }

        Assert.Equal(PairedSystem.From(plain).Fingerprint(), result.Fingerprint());
        Assert.True(Search(result) is not { Point: { } point, Ray: null } || new AnswerCheck(source, new SolveContext()).Accepts(undo.Point(point)));
        KeepsBound(source, result, undo);
        return true;
    });

    [Fact]
    public void WithoutLinkingRowsTheBlocksGiveABoundAndOftenTheOptimum() => AssertMostlyApplies(Draws / 10, random =>
    {
        Lpcc Part() => new Rewrite(StructuredProblems.Monotone(random, 12, rank: 14).AsMixed()).WithCosts(_ => 1).Build();
        var source = PairedSystem.From(new Rewrite(Part()).Append(Part()).WithRow([(0, 1), (24, 1)], 0, random.Next(1, 30)).Build());
        var (result, undo) = LinkingRows.Of(source);
        Assert.Equal((source.Rows - 1, 2), (result.Rows, Blocks.Finest(result).Length));
        Assert.True(KeepsBound(source, result, undo));

        Outcome whole = Search(source), relaxed = Search(result);
        bool holds = new AnswerCheck(source, new SolveContext()).Accepts(undo.Point(relaxed.Point));
        Assert.True(holds ? Math.Abs(whole.Bound.Value - relaxed.Bound.Value) < 1e-6 : whole.Point is null);
        return holds;
    });

    [Fact]
    public void TheFaceOfAMonotoneProblemHoldsItsOptimum() => AssertMostlyApplies(Draws, random =>
    {
        var square = Skew(random);
        var source = PairedSystem.From(new Rewrite(square).WithCosts(_ => random.Next(-1, 4)).Build());
        if (Search(source with { Cost = null }).Point is not { } some)
        {
            return false;
        }

        Assert.True(Monotonicity.Holds(square.M, new SolveContext()));
        var (face, undo) = SolutionFace.Of(source, some);
        Outcome expected = Search(source), found = Search(face);
        Assert.Equal((expected.Status, Math.Round(expected.Bound ?? 0, 6)), (found.Status, Math.Round(found.Bound ?? 0, 6)));
        Assert.True(new AnswerCheck(source, new SolveContext()).Accepts(undo.Point(found.Point)));
        return true;
    });

    [Fact]
    public void BlocksThatShareAFixedColumnAddUpToTheWhole() => AssertMostlyApplies(Draws, random =>
    {
        var problem = Drawn(random).Append(Drawn(random).Build()).WithParameter(random).WithCosts(_ => random.Next(4)).Shuffled(random).Build();
        var source = PairedSystem.From(problem);
        var split = new TransformStack(source, new()).In(Blocks.WorthSolvingApart(source, leastSize: 0, new SolveContext()));
        Outcome[] parts = Array.ConvertAll(split.Blocks, block => Search(block.Model));
        if (!Array.TrueForAll(parts, part => part.Status == SolveStatus.Optimal))
        {
            Assert.NotEqual(SolveStatus.Optimal, Search(source).Status);
            return false;
        }

        Assert.True(Verifier.CheckPoint(problem, split.Joined(Array.ConvertAll(parts, part => part.Point), isRay: false)).Holds);
        Assert.Equal(Search(source).Bound.Value, parts.Sum(part => part.Bound.Value), 1e-7);
        return parts.Length > 1;
    });

    private static void AssertMostlyApplies(int draws, Func<Random, bool> property)
    {
        int applied = 0;
        for (int seed = 0; seed < draws; seed++)
        {
            var failure = Record.Exception(() => applied += property(new Random(seed)) ? 1 : 0);
            Assert.True(failure is null, $"seed {seed}: {failure}");
        }

        Assert.InRange(applied, draws / 8, draws);
    }

    /// <summary>False if the result has no multipliers.</summary>
    private static bool KeepsBound(PairedSystem source, PairedSystem result, Undo undo)
    {
        if (LpEvidence.Of(result) is not var (multipliers, isFarkas))
        {
            return false;
        }

        double bound = LpEvidence.Bound(result, multipliers, isFarkas);
        Assert.True(double.IsFinite(bound) && (bound > 0 || !isFarkas));
        Assert.InRange(LpEvidence.Bound(source, undo.Multipliers(multipliers, isFarkas), isFarkas), bound - 1e-8, double.MaxValue);
        return true;
    }

    /// <summary>Branch and cut with no transform at all.</summary>
    private static Outcome Search(PairedSystem model)
    {
        var context = new SolveContext();
        var asItIs = new TransformStack(model, context).In([Block.Whole(model) with { Units = Scaling.UnitsOf(model) }]);
        return BranchAndBound.Solve(model, asItIs, known: null, new AnswerCheck(model, context), context);
    }

    /// <summary>The model of a mixed LCP has a further column for each boxed variable, which takes up a negative w.</summary>
    private static double[] WithExtraColumns(PairedSystem model, double[] point)
    {
        double[] columns = [.. point, .. new double[model.Columns - point.Length]];
        foreach (var (row, extra, _) in model.Matrix.Entries.Where(entry => entry.Column >= point.Length))
        {
            double w = Residuals.Row(model.Matrix, row, model.Constant[row], columns).Value;
            columns[extra] = w < -1e-12 ? -w : 0;
        }

        return columns;
    }

    private static Rewrite Drawn(Random random) => new(RandomProblems.NextLpcc(random, random.Next(1, 4)));

    private static MixedLcp Mixed(Random random) => RandomProblems.NextMixedLcp(random, random.Next(1, 6));

    private static Rewrite InRows(Random random) => new Rewrite(Mixed(random)).WithCosts(j => j < 2 ? random.Next(-2, 3) : 0);

    private static Lpcc Reducible(Random random) =>
        new Rewrite(RandomProblems.NextLpcc(random, 2)).WithRow([(random.Next(4), 2)], random.Next(-2, 2), random.Next(2, 6))
            .WithRow([(0, 1), (2, 1)], double.NegativeInfinity, random.Next(2)).WithTwoSides().Build();

    /// <summary>The conditions of a sparse linear program, whose solutions are often many.</summary>
    private static MixedLcp Skew(Random random)
    {
        var bounded = Mixed(random);
        var upper = bounded.M.Entries.Where(entry => entry.Row < entry.Column && random.Next(2) == 0).ToArray();
        return Lcp.FromEntries([.. upper, .. upper.Select(e => new MatrixEntry(e.Column, e.Row, -e.Value))], bounded.Q.Select(q => q % 3))
            .WithBounds(bounded.Lower, bounded.Upper);
    }

    private static Lpcc Unused(Random random) =>
        Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, 1, []), null, null, [], [random.Next(-2, 3)], [-1], [random.Next(2, 5)]);

    private static Lpcc Binaries(Random random) => Lpcc.FromMatrix(
        ProblemMatrix.FromRows([[random.Next(1, 5), random.Next(1, 5), random.Next(-4, 5), 0], [1, 1, 1, 1]]),
        [random.Next(5), 2],
        [4, 2],
        [],
        lower: [0, -1, 0, 0],
        upper: [1, 0, 1, 9]).WithIntegers([0, 1, 2]);

    /// <summary>0 ≤ z ≤ 8b and 0 ≤ q + Mz ≤ 8(1 − b), in tenths.</summary>
    private static Lpcc LcpAsMilp(Random random)
    {
        var lcp = RandomProblems.NextLcp(random, 3);
        var model = new Rewrite(Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, 6, []), null, null, [], [1, -1, 2, 0, 0, 0], upper: [9, 9, 9, 1, 1, 1]));
        for (int i = 0; i < 3; i++)
        {
            var terms = LpccDraft.Terms(lcp.M, i).Select(term => (term.Variable, term.Factor / 10)).ToArray();
            model.WithRow(terms, -lcp.Q[i] / 10, double.PositiveInfinity)
                .WithRow([.. terms, (3 + i, 8)], double.NegativeInfinity, (80 - lcp.Q[i]) / 10)
                .WithRow([(i, 1), (3 + i, -8)], double.NegativeInfinity, 0);
        }

        return model.Build().WithIntegers([3, 4, 5]);
    }
}
