using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Transforms;

public sealed class PathChoicesTests
{
    public static TheoryData<string> Statements => ["nothing", "shuffled", "units", "two sides", "far bounds", "cost row", "pair twice"];

    [Theory]
    [MemberData(nameof(Statements))]
    public void EachStatementOfTollSettingTakesFewNodes(string statement)
    {
        var plain = TollProblems.Grid(new Random(3), side: 6, travellers: 6);
        var options = new SolveOptions { Threads = 1, NodeLimit = 300 };
        var expected = LcpSolver.Solve(plain, options);
        var log = new StringWriter();
        var found = LcpSolver.Solve(Rewrite.Harmless[statement](new Rewrite(plain), new Random(1)).Build(), options with { Log = log });
        Assert.Contains("paths of followers", log.ToString(), StringComparison.Ordinal);
        Assert.Equal(SolveStatus.Optimal, found.Status);
        Assert.InRange(expected.Objective.Value, double.MinValue, -1);
        Assert.Equal(expected.Objective.Value, found.Objective.Value, 1e-6);
    }

    [Fact]
    public void ATravellerWhoseFlowOrPotentialMattersElsewhereIsLeftAlone()
    {
        var plain = TollProblems.Grid(new Random(3), side: 4, travellers: 1);
        int flow = plain.Pairs[0].First, potential = plain.Lower.ToList().IndexOf(double.NegativeInfinity) + 5;
        static int Travellers(Rewrite rewrite) => TravellerReader.In(SlackColumns.Of(PairedSystem.From(rewrite.Build())).Result).Count();
        Assert.Equal(1, Travellers(new Rewrite(plain)));
        Assert.Equal(0, Travellers(new Rewrite(plain).WithRow([(flow, 1), (0, 1)], 0, 5)));
        Assert.Equal(0, Travellers(new Rewrite(plain).WithRow([(potential, 1), (0, 1)], 0, 5)));
        Assert.Equal(0, Travellers(new Rewrite(plain).WithCosts(j => j == potential ? 1 : plain.Objective.Value[j])));
    }
}
