namespace LcpMilp.Tests.Building;

public class ProblemBuilderTests
{
    private const int Digits = 7;

    [Fact]
    public void AMarketEquilibrium()
    {
        var market = new ProblemBuilder();
        var price = market.AddVariable("price");
        var coal = market.AddVariable("coal");
        var gas = market.AddVariable("gas");

        // A plant runs only if the price covers its marginal cost, and the price is positive only if nothing is left over.
        market.AddComplementarity(coal, 20 + 0.5 * coal - price);
        market.AddComplementarity(gas, 60 + gas - price);
        market.AddComplementarity(price, coal + gas - (100 - price));

        var result = market.Solve();
        double revenue = result.ValueOf(price) * result.ValueOf(coal + gas);

        Assert.IsType<Lcp>(market.Build());
        Assert.Equal(140.0 / 3, result.ValueOf(price), Digits);
        Assert.Equal(0, result.ValueOf(gas));
        Assert.Equal(140.0 / 3 * 160 / 3, revenue, Digits);
        Assert.Null(result.Objective);
    }

    [Fact]
    public void ABilevelProgram()
    {
        var bilevel = new ProblemBuilder();
        var toll = bilevel.AddVariable("toll", upper: 8);
        var traffic = bilevel.AddVariable("traffic");

        // The follower minimises traffic² / 2 + (toll - 6) traffic over traffic >= 0.
        bilevel.AddComplementarity(traffic, traffic + toll - 6);
        bilevel.AddConstraint(traffic <= 5);
        bilevel.Maximize(10 + toll + 3 * traffic);

        var best = bilevel.Solve(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10) });

        Assert.Equal(SolveStatus.Optimal, best.Status);
        Assert.Equal([1, 5, 26, 26], new[] { best.ValueOf(toll), best.ValueOf(traffic), best.Objective.Value, best.Bound.Value }.Select(v => Math.Round(v, Digits)));
        bilevel.Minimize(10 + toll + (3 * traffic));
        Assert.Equal(16, bilevel.Solve().Objective.Value, Digits);
        Assert.Equal(26, best.Objective.Value, Digits);
    }

    [Fact]
    public void VariablesWithBoundsAgainstTheirFunctions()
    {
        var grid = new ProblemBuilder();
        var hydro = grid.AddVariable("hydro", upper: 30);
        var peaker = grid.AddVariable("peaker", upper: 50);
        var tariff = grid.AddVariable("tariff");

        // A plant is off below its cost, runs at capacity above it, and may run at any level in between.
        grid.AddMixedComplementarity(hydro, 10 - tariff);
        grid.AddMixedComplementarity(peaker, 20 + 0.5 * peaker - tariff);
        grid.AddComplementarity(tariff, hydro + peaker - (100 - 2 * tariff));
        var cleared = grid.Solve();
        void AssertCleared(BuilderResult result) => Assert.Equal([30, 15, 27.5], grid.Variables.Select(v => Math.Round(result.ValueOf(v), Digits)));

        Assert.IsType<MixedLcp>(grid.Build());
        AssertCleared(cleared);
        grid.AddConstraint(tariff <= 1000);
        Assert.IsType<Lpcc>(grid.Build());
        AssertCleared(grid.Solve());
    }

    [Fact]
    public void IntegersAndAQuadraticObjective()
    {
        var road = new ProblemBuilder();
        var fee = road.AddIntegerVariable("fee", upper: 8);
        var cars = road.AddVariable("cars");
        road.AddComplementarity(cars, cars + 2 * fee - 11);
        road.Maximize(fee * cars);
        var richest = road.Solve();
        Assert.Equal(SolveStatus.Optimal, richest.Status);
        Assert.Equal([3, 15, 15], new[] { richest.ValueOf(fee), richest.ValueOf(fee * cars), richest.Objective.Value }.Select(v => Math.Round(v, Digits)));

        var open = road.AddBinaryVariable("open");
        road.Minimize((2 * ((fee - 1.4) * (fee - 1.4))) + ((open - 0.7) * (open - 0.7) / 2) - open + 5);
        var nearest = road.Solve();
        Assert.Equal((1, 1), (nearest.ValueOf(fee), nearest.ValueOf(open)));
        Assert.Equal(0.32 + 0.045 + 4, nearest.Objective.Value, Digits);
    }

    [Fact]
    public void ExpressionsPrintMultipliedOut()
    {
        var builder = new ProblemBuilder();
        DecisionVariable coal = builder.AddVariable("coal"), price = builder.AddVariable("price");
        Assert.Equal("0.5 coal - price + 20", (20 - price + (0.5 * coal)).ToString());
        Assert.Equal("0", (coal - coal).ToString());
        Assert.Equal("-coal - price >= -3", (coal + price <= 3).ToString());
        Assert.Equal("2 (coal - 1) * price - price", ((2 * ((coal - 1) * price)) - price).ToString());
    }

    [Fact]
    public void FreeVariablesWithAsManyEquationsMakeAMixedLcp()
    {
        var circuit = new ProblemBuilder();
        DecisionVariable voltage = circuit.AddFreeVariable("voltage"), current = circuit.AddVariable("current");
        circuit.AddConstraint((voltage + (2 * current)).EqualTo(5));
        circuit.AddComplementarity(0.7 - voltage, current);
        Assert.IsType<MixedLcp>(circuit.Build());
        Assert.Equal(2.15, circuit.Solve().ValueOf(current), Digits);

        circuit.AddConstraint(current / 2 >= 2);
        Assert.IsType<Lpcc>(circuit.Build());
        var result = circuit.Solve();
        Assert.Equal((SolveStatus.NoSolution, false), (result.Status, result.HasValues));
        Assert.Throws<InvalidOperationException>(() => result.ValueOf(current));
    }

    [Fact]
    public void AnLcpKeepsItsStatusWhicheverKindItIsBuiltAs()
    {
        foreach (var lcp in RandomProblems.Lcps(seed: 1, count: 200, maxOrder: 4))
        {
            foreach (double factor in new[] { 1, 2 })
            {
                var builder = new ProblemBuilder();
                DecisionVariable[] z = [.. lcp.Q.Select((_, i) => builder.AddVariable($"z{i}"))];
                LinearExpression[] w = [.. lcp.Q.Select((q, i) => q + LinearExpression.Sum(z.Select(v => lcp.M[i, v.Index] * v)))];
                Array.ForEach(z, v => builder.AddComplementarity(factor * v, w[v.Index]));
                var result = builder.Solve();
                Assert.True(BruteForce.Status(lcp) == result.Status, RandomProblems.Describe(lcp));
                Assert.All(result.HasValues ? z : [], v => Assert.Equal(0, Math.Min(result.ValueOf(v), result.ValueOf(w[v.Index])), 1e-7));
            }
        }
    }

    [Fact]
    public void LongAndSharedExpressionsAreMultipliedOut()
    {
        var builder = new ProblemBuilder();
        var x = builder.AddVariable("x");
        LinearExpression chain = 0, doubled = x;
        for (int k = 0; k < 100_000; k++)
        {
            chain += x - 1;
            doubled = k < 100 ? doubled + doubled : doubled;
        }

        builder.AddComplementarity(x, chain + (-doubled * Math.ScaleB(1, -100)) + x - x);
        var lcp = Assert.IsType<Lcp>(builder.Build());
        Assert.Equal((99_999, -100_000), (lcp.M[0, 0], lcp.Q[0]));
    }

    [Fact]
    public void MistakesAreNamedAndChangeNothing()
    {
        var builder = new ProblemBuilder();
        DecisionVariable x = builder.AddVariable("x"), foreign = new ProblemBuilder().AddVariable("y");
        static void AssertRefused(string message, Action action) => Assert.Equal(message, Assert.Throws<InvalidProblemException>(action).Message);
        AssertRefused("there is already a variable named x", () => builder.AddVariable("x"));
        AssertRefused("the variable z has no value from 0 to -1", () => builder.AddVariable("z", upper: -1));
        AssertRefused("complementarity 0 uses the variable y, which is not one of this problem's", () => builder.AddComplementarity(x, foreign));
        AssertRefused("the coefficient of x in the objective is infinite", () => builder.Minimize(x / 0));
        AssertRefused("the constant of constraint 0 is NaN", () => builder.AddConstraint(x <= double.NaN));
        builder.AddComplementarity(x, x - 2);
        Assert.Equal(2, builder.Solve().ValueOf(Assert.Single(builder.Variables)), Digits);
    }
}
