using LcpMilp.Certify;
using LcpMilp.Engines;
using LcpMilp.Numerics;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Classical;

public class MultilevelPivotingTests
{
    private const int Side = 80;
    private const int Patience = 4;

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(0.02, false)]
    public void NeedsFarFewerExchangesThanBlockPivotingHoweverTheGridIsNumbered(double drift, bool isShuffled)
    {
        var problem = Membrane(drift, isShuffled);
        SolveContext plain = new(), multilevel = new();

        Assert.True(MultilevelPivoting.Suits(problem));
        AssertComplementary(problem, BlockPivoting.Run(problem, new AnswerCheck(problem, plain), plain, patience: 100).Point);
        AssertComplementary(problem, MultilevelPivoting.Run(problem, new AnswerCheck(problem, multilevel), multilevel, Patience).Point);
        Assert.InRange(multilevel.Pivots, 0, plain.Pivots / 4);
    }

    [Fact]
    public void CopesWithADriftThatOverRelaxationDoesNotBear()
    {
        var problem = Membrane(drift: 0.9, isShuffled: true);

        var result = LcpSolver.Solve(problem);

        AssertComplementary(problem, result.Z);
        var context = new SolveContext();
        AssertComplementary(problem, MultilevelPivoting.Run(problem, new AnswerCheck(problem, context), context, patience: 100).Point);
    }

    [Fact]
    public void TheCoarseMatrixIsTheGalerkinProduct()
    {
        var fine = Grid(9, drift: 0.3);

        var coarsening = Coarsening.Of(fine, isSymmetric: false, new SolveContext());

        var p = coarsening!.Interpolation.ToMathNet();
        Assert.InRange((p.TransposeThisAndMultiply(fine.ToMathNet() * p) - coarsening.Matrix.ToMathNet()).InfinityNorm(), 0, 1e-13);
    }

    [Fact]
    public void StopsWhenCancelled()
    {
        var context = new SolveContext { Cancellation = new CancellationToken(canceled: true) };

        Assert.Equal(StopReason.Cancelled, MultilevelPivoting.Run(Membrane(0, false), PointCheck.Any, context, Patience).Reason);
    }

    /// <summary>A membrane under an even load, between a floor and a ceiling.</summary>
    private static MixedLcp Membrane(double drift, bool isShuffled)
    {
        int[] place = [.. Enumerable.Range(0, Side * Side)];
        if (isShuffled)
        {
            new Random(1).Shuffle(place);
        }

        var entries = Grid(Side, drift).Entries.Select(e => new MatrixEntry(place[e.Row], place[e.Column], e.Value));
        return Lcp.FromEntries(entries, place.Select(_ => -7.3 / (Side * Side)))
            .WithBounds(place.Select(_ => -0.1), place.Select(_ => 0.1));
    }
}
