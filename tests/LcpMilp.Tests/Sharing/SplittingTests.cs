using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Search;
using LcpMilp.Tests.Solving;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Sharing;

public sealed class SplittingTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void ALargeTreeStartsAgainOnlyToBeSplitAndStillClosesWhole(int workers, int restarts)
    {
        var engine = new Engine(Scaling.Of(PairedSystem.From(StructuredProblems.Constrained(new Random(1), 210))), new SolveContext());
        using var root = new Vertex(engine.System);
        engine.Restore(root);
        var pool = new WorkPool();
        using var search = new SharedRefutation(engine, root, new PointCheck(_ => true), pool);
        for (int waiting = 1; waiting < workers; waiting++)
        {
            pool.Join();
        }

        int reopenings = 0;
        Outcome outcome = null;
        while (outcome is null)
        {
            double before = pool.OpenShare;
            outcome = search.Advance();
            reopenings += before < 1 && pool.OpenShare == 1 ? 1 : 0;
        }

        Assert.Equal((SolveStatus.NoSolution, restarts), (outcome.Status, reopenings));
        Assert.Equal(0, pool.OpenShare, 1e-9);
    }

    [Fact]
    public void ARankGivesAwayEveryOtherOfItsOpenNodes()
    {
        const int count = 600;
        var tree = new BestFirstTree<Node>(long.MaxValue, 1, _ => { });
        for (int bound = 0; bound < count; bound++)
        {
            tree.Add(new Node(bound));
        }

        var work = tree.AsStage(new BoundCodec(), 1, _ => { }, () => Outcome.NoSolution).Searches[0];
        var given = work.TakeSurplus().Pieces.Select(piece => (int)piece.Bound);
        var kept = work.Describe(withPieces: true).Pieces.Select(piece => (int)piece.Bound).Order();

        Assert.Equal(Enumerable.Range(0, count).Where(int.IsOddInteger), given);
        Assert.Equal(Enumerable.Range(0, count).Where(int.IsEvenInteger), kept);
    }

    [Fact]
    public void TakingTheNearestNodeKeepsTheBoundOfTheOthers()
    {
        var tree = new BestFirstTree<Node>(long.MaxValue, 1, _ => { });
        for (int bound = 1; bound <= 9; bound++)
        {
            tree.Add(new Node(bound));
        }

        Assert.True(tree.TryTake(out var nearest, node => Math.Abs((int)node.Bound - 6)));
        tree.Finish(nearest, double.PositiveInfinity);

        Assert.Equal((6, 8, 1), (nearest.Bound, tree.OpenCount, tree.Bound));
        Assert.True(tree.TryTake(out var lowest));
        Assert.Equal(1, lowest.Bound);
    }

    private sealed record Node(double Bound) : IBoundedNode;

    private sealed class BoundCodec : INodeCodec<Node>
    {
        public double[] Experience { get; set; } = [];

        public Piece[] ToPieces(IReadOnlyList<Node> nodes) => [.. nodes.Select(node => Piece.Whole with { Bound = node.Bound })];

        public IEnumerable<Node> FromPieces(Piece[] pieces) => pieces.Select(piece => new Node(piece.Bound));
    }
}
