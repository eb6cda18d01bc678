using LcpMilp.Binary;
using LcpMilp.Numerics;
using LcpMilp.Runtime;
using LcpMilp.Tests.Sharing;
using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Binary;

public sealed class LatticeTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    /// <summary>
    /// Guesses would hide a complete walk that skips corners, so this counts them all, while the walk is cut up again and again.
    /// </summary>
    [Fact]
    public void TheWalkMeetsEveryCornerOnceHoweverItIsSplit()
    {
        var (random, context, corners) = (new Random(1), new SolveContext(), 0);
        for (int k = 0; k < 150; k++)
        {
            int n = random.Next(5, 13);
            long range = new[] { 2, 10, 100, 1L << 40 }[k % 4];
            long[][] rows = [.. Enumerable.Range(0, range > 100 ? 1 : random.Next(1, 4)).Select(_ =>
                Numbers(n, () => random.NextInt64(-range / 2, range)))];
            long Sum(long[] row, int bits) => row.Where((_, j) => (bits >> j & 1) == 1).Sum();
            int planted = random.Next(1 << n);
            long[] sides = [.. rows.Select(row => Sum(row, planted) + (k % 5 == 0 ? 1 : 0))];
            int[] expected = [.. Enumerable.Range(0, 1 << n).Where(bits => rows.Select(row => Sum(row, bits)).SequenceEqual(sides))];
            var basis = new LatticeBasis(n);
            var reduction = new BasisReduction(basis, context);
            bool hasPoints = rows.Zip(sides).All(row => reduction.TryRestrict([.. Enumerable.Range(0, n)], row.First, row.Second));
            reduction.Reduce();
            reduction.Tour(6);
            reduction.MoveOriginNear([.. Enumerable.Repeat(0.5, n)]);

            Assert.Equal(expected, hasPoints ? Corners(basis, random).Order() : []);
            corners += expected.Length;
        }

        Assert.True(corners > 500);
    }

    /// <summary>A basis of only some of the solutions would span a larger volume than the length of the equation.</summary>
    [Fact]
    public void ReductionKeepsEverySolutionInTheLattice()
    {
        var (random, context) = (new Random(4), new SolveContext());
        long[] row = [1, .. Numbers(59, () => random.NextInt64(1L << 44))];
        var basis = new LatticeBasis(row.Length);
        var reduction = new BasisReduction(basis, context);
        Assert.True(reduction.TryRestrict([.. Enumerable.Range(0, row.Length)], row, rightSide: 1L << 48));
        reduction.Reduce();

        reduction.Tour(20);

        double logVolume = LatticeFrame.Exact(basis, context).Squares[..^1].Sum(Math.Log);
        Assert.Equal(Math.Log(row.Sum(weight => (double)weight * weight)), logVolume, 1e-9);
        Assert.All(basis.Vectors, vector => Assert.Equal(0, vector.Zip(row, (entry, weight) => entry * weight).Sum()));
        Assert.InRange(basis.LargestEntry, 1, 5);
    }

    [Theory]
    [InlineData(6, 50, 100)]
    [InlineData(4, 400, 1000)]
    [InlineData(1, 64, 1 << 30)]
    public void PlantedEquationsAreSolvedAsIntegers(int rows, int columns, int range)
    {
        var random = new Random(2);
        long[] planted = Numbers(columns, () => random.Next(2));
        double[][] matrix = [.. Enumerable.Range(0, rows).Select(_ => planted.Select(_ => (double)random.Next(range)).ToArray())];
        double[] SidesAt(IEnumerable<double> x) => [.. matrix.Select(row => row.Zip(x, (weight, value) => weight * value).Sum())];
        double[] sides = SidesAt(planted.Select(bit => (double)bit));
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows(matrix), sides, sides, [], upper: planted.Select(_ => 1.0));

        var result = LcpSolver.Solve(problem.WithIntegers(Enumerable.Range(0, columns)), OneThread with { NodeLimit = 20_000_000 });

        Assert.Equal(SolveStatus.Solved, result.Status);
        Assert.Equal(sides, SidesAt(result.X));
    }

    [Fact]
    public void ACompleteWalkResumesOnThreadsAndRanks()
    {
        using var folder = new ScratchFolder();
        var random = new Random(3);
        var problem = Split(rows: 7, columns: 58, () => random.Next(200));
        var whole = LcpSolver.Solve(problem, OneThread);
        var options = OneThread with { CheckpointPath = folder.PathOf("state") };

        var stopped = LcpSolver.Solve(problem, options with { NodeLimit = whole.Nodes * 9 / 10 });
        using (var checkpoint = Checkpoint.At(options.CheckpointPath, problem, listsAll: false))
        {
            Assert.True(checkpoint.Open.Searches[^1].Pieces.Length > 1);
        }

        var resumed = ThreadRanks.Run(2, options with { Threads = 2 }, each => LcpSolver.Solve(problem, each));

        Assert.Equal((SolveStatus.NoSolution, LatticeSearch.Method, StopReason.NodeLimit), (whole.Status, whole.Method, stopped.Reason));
        Assert.Equal((SolveStatus.NoSolution, null), (resumed.Status, resumed.Detail));
    }

    [Fact]
    public void ACheckpointFromBeforeThisSearchGoesOn()
    {
        using var folder = new ScratchFolder();
        string state = folder.PathOf("state");
        File.Copy(Path.Combine(Repository.Root, "tests", "LcpMilp.Tests", "Sharing", "Stored", "meeting-wide.checkpoint"), state);
        long lehmer = 1;
        var problem = Split(rows: 6, columns: 50, () => ((lehmer = lehmer * 48271 % int.MaxValue) % 200) + 1);

        var resumed = LcpSolver.Solve(problem, OneThread with { CheckpointPath = state });

        using var checkpoint = Checkpoint.At(state, problem, listsAll: false);
        Assert.Equal((SolveStatus.NoSolution, null, 1), (resumed.Status, resumed.Detail, checkpoint.Ended.Count));
    }

    private static long[] Numbers(int count, Func<long> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private static Lcp Split(int rows, int columns, Func<long> nextWeight) => StructuredProblems.Binaries(columns, [
        .. from weights in Enumerable.Range(0, rows).Select(_ => Numbers(columns, nextWeight))
           from sign in (int[])[1, -1]
           select (Array.ConvertAll(weights, weight => sign * (int)weight), -sign * (int)(weights.Sum() / 2))]);

    private static List<int> Corners(LatticeBasis basis, Random random)
    {
        List<int> corners = [];
        var walk = new CubeWalk(LatticeFrame.Exact(basis, new SolveContext()), basis.Origin.Length, _ => 1);
        Stack<Piece> pieces = new([Piece.Whole]);
        while (pieces.TryPop(out var piece))
        {
            walk.Begin(piece);
            for (bool goesOn = true; goesOn && !walk.IsDone; goesOn = random.Next(8) > 0)
            {
                if (walk.Advance(random.Next(1, 20)) && basis.PointAt(walk.Coefficients) is var point
                    && point.All(entry => entry is 0 or 1))
                {
                    corners.Add((int)point.Select((bit, j) => bit << j).Sum());
                }

                if (random.Next(4) == 0 && walk.Rest().FirstOrDefault() is { } given)
                {
                    walk.GiveUp(given);
                    pieces.Push(given);
                }
            }

            walk.Rest().ToList().ForEach(pieces.Push);
        }

        Assert.False(walk.HasSkipped);
        return corners;
    }
}
