using System.Text.Json;

namespace LcpMilp.Cli.Tests;

/// <summary>The answers that docs/examples.md derives by hand.</summary>
public class ExampleTests
{
    [Theory]
    [InlineData("knapsack.json", new double[] { 1, 1, 0, 1, 0, 0, 0 }, new double[] { 0, 0, 1, 0, 1, 0, 0 })]
    [InlineData("contact.json", new double[] { 12, 0 }, new double[] { 0, 4 })]
    [InlineData("diode.json", new[] { 0.7, 4.125, 0 }, new[] { 0, 0, 1.4 })]
    [InlineData("market.json", new[] { 30, 15, 0, 27.5 }, new[] { -17.5, 0, 12.5, 0 })]
    public void TheLcpHasItsSolution(string model, double[] z, double[] w)
    {
        var json = Solve(model).Json;
        Assert.Equal(z, Rounded(json, "z"));
        Assert.Equal(w, Rounded(json, "w"));
    }

    [Fact]
    public void TheLeaderPassesOverTheLocalMinimum()
    {
        var run = Solve("bilevel.json");
        Assert.Equal("optimal", run.Status);
        Assert.Equal([3, 1, 3, 0, 0, 1], Rounded(run.Json, "x"));
        Assert.Equal(2, run.Json.GetProperty("objective").GetDouble(), 9);
        Assert.Equal(2, run.Json.GetProperty("bound").GetDouble(), 5);
    }

    [Fact]
    public void TheStagHuntHasThreeEquilibria()
    {
        var equilibria = Solve("game.json", "--all").Json.GetProperty("equilibria").EnumerateArray();
        Assert.Equal(
            [(0, 0, 2), (0.666666667, 0.666666667, 2.666666667), (1, 1, 4)],
            equilibria.Select(each => (Rounded(each, "x")[0], Rounded(each, "y")[0], Rounded(each, "payoffs")[1])).Order());
    }

    [Fact]
    public void TheUnsolvableExampleIsFeasible() => Assert.Equal("no-solution", Solve("no-solution.json").Status);

    [Fact]
    public void AnAnswerOrAListServesAsAStartOrACoveringVector()
    {
        using var folder = new ScratchFolder();
        Solve("contact.json", "--output", folder.PathOf("z.csv"));
        Assert.Equal([12, 0], Rounded(Solve("contact.json", "--start", folder.PathOf("z.csv")).Json, "z"));
        Assert.Equal([12, 0], Rounded(Solve("contact.json", "--method", "lemke", "--covering", "2,1").Json, "z"));
        Solve("contact.json", "--start", "1,2,3").AssertRefused("3 entries");
        Solve("contact.json", "--method", "lemke", "--covering", "1,-1").AssertRefused("covering[1] is not positive");
    }

    private static CliRun Solve(string model, params string[] options) => CliRun.Of(["solve", Repository.Model(model), "--json", .. options]);

    private static double[] Rounded(JsonElement json, string name) => [.. json.GetProperty(name).EnumerateArray().Select(value => Math.Round(value.GetDouble(), 9))];
}
