using LcpMilp.Enumeration;
using LcpMilp.Numerics;
using LcpMilp.Runtime;

namespace LcpMilp.Binary;

/// <summary>
/// Equations in binaries, solved over a reduced basis of their whole solutions (Aardal, Hurkens and Lenstra; Wassermann). Ever stronger
/// reductions take turns with pruned walks, which find most solutions long before a full walk would. The last walk is complete, and shared.
/// </summary>
internal sealed class LatticeSearch : ISearch
{
    public const string Method = "lattice-enumeration";

    /// <summary>With fewer variables, meeting in the middle takes only milliseconds. With more, so does each step of a reduction.</summary>
    private const int LeastVariables = 42, MostVariables = 200;
    private const int FirstBlock = 10, BlockStep = 4, LastBlock = 38, ToursPerBlock = 3;
    private const int NodesPerTurn = 1 << 13, TurnsPerReport = 64;

    /// <summary>
    /// How a pruned walk's room bulges above its even share at the middle level. Each takes a few times longer than the last.
    /// </summary>
    private const double LeastBulge = -0.24, BulgeStep = 0.04, MostBulge = 0.25;

    /// <summary>Reductions, and then guesses, go on while they have taken less than this share of what the complete walk would.</summary>
    private const double ReducingShare = 0.02, GuessingShare = 0.1;

    /// <summary>About the share of the ball's nodes that Hölder's inequality leaves.</summary>
    private const double HolderShare = 0.3;

    /// <summary>With this many corners that other rows reject, the equations are not what makes the problem hard.</summary>
    private const int MostRejected = 100_000;

    private readonly BinaryProgram program;
    private readonly WorkPool pool;
    private readonly SolveContext context;
    private readonly int stream;
    private readonly LatticeBasis basis;
    private readonly BasisReduction reduction;
    private readonly double[] centre;
    private readonly IEnumerator<Outcome?> turns;
    private CubeWalk? complete;
    private double walking;
    private double completeEffort = double.PositiveInfinity;
    private double heldShare;
    private double basisMark;
    private int block;
    private int rejected;

    /// <param name="program">The problem.</param>
    /// <param name="pool">The pieces of the complete walk.</param>
    /// <param name="context">The limits.</param>
    /// <param name="stream">Each thread and rank has its own, and makes other guesses.</param>
    public LatticeSearch(BinaryProgram program, WorkPool pool, SolveContext context, int stream)
    {
        (this.program, this.pool, this.context, this.stream) = (program, pool, context, stream);
        basis = new LatticeBasis(program.Variables);
        reduction = new BasisReduction(basis, context);
        centre = [.. Enumerable.Repeat(0.5, program.Variables)];
        turns = Turns().GetEnumerator();
    }

    public string Name => Method;

    public double Effort => reduction.Effort + walking;

    public double Remaining => completeEffort * pool.OpenShare;

    /// <summary>On another rank, or in an earlier run.</summary>
    private bool HasCompleteBegun => pool.IsShared && pool.OpenShare is > 0 and < 1;

    private double NodeEffort => 15 + (0.2 * program.Variables);

    public static bool Suits(BinaryProgram program) =>
        program.Variables is >= LeastVariables and <= MostVariables && program.Rows.Exists(row => row.IsEquation);

    /// <summary>
    /// Large weights leave few whole points, which helps here, and keep propagation weak, which hinders the other searches.
    /// </summary>
    public static bool HasLargeWeights(BinaryProgram program) =>
        program.Rows.Exists(row => row.IsEquation && CountLarge(row.Weights) > 2);

    private static int CountLarge(long[] weights)
    {
        int count = 0;
        foreach (long weight in weights)
        {
            count += Math.Abs(weight) > 2 ? 1 : 0;
        }

        return count;
    }

    /// <summary>The effort that the other searches get first, as they often need less than a reduction does.</summary>
    public static double StartFor(int variables) => 10 * Math.Pow(variables, 3);

    public Outcome? Advance()
    {
        try
        {
            return rejected < MostRejected && turns.MoveNext() ? turns.Current : Leave();
        }
        catch (OverflowException)
        {
            return Leave();
        }
    }

    public void Report()
    {
        if (heldShare > 0)
        {
            Update(given: null);
        }
    }

    public void Dispose() => turns.Dispose();

    /// <summary>A piece that it holds stays in the pool, which so never ends the search.</summary>
    private Outcome Leave() => context.Stop is null ? Outcome.Unknown(StopReason.IncompleteMethod) : context.Stopped;

    private IEnumerable<Outcome?> Turns()
    {
        foreach (var row in program.Rows.Where(row => row.IsEquation))
        {
            yield return reduction.TryRestrict(row.Variables, row.Weights, row.Least) ? null : Outcome.NoSolution;
        }

        if (basis.Rank == 0)
        {
            yield return SolutionAt(basis, []) ?? Outcome.NoSolution;
        }

        foreach (var outcome in Reductions().Concat(FreshGuesses()).Concat(CompleteWalk()))
        {
            yield return outcome;
        }
    }

    /// <summary>
    /// What is done to the basis depends on nothing but the program, as every thread, rank and later run must come to the same one.
    /// </summary>
    private IEnumerable<Outcome?> Reductions()
    {
        reduction.Reduce();
        for (block = FirstBlock; ; block += BlockStep)
        {
            double before = reduction.Effort;
            for (int tour = 0; tour < ToursPerBlock; tour++)
            {
                reduction.Tour(block);
                yield return null;
            }

            var frame = reduction.FrameAround(centre);
            double nodes = HolderShare * frame.NodesWithin(program.Variables / 4.0);
            completeEffort = (NodeEffort * nodes) + LatticeFrame.ExactEffort(basis.Rank, program.Variables);
            foreach (var outcome in Guesses(basis, frame, reduction.Effort - before))
            {
                yield return outcome;
            }

            if (block >= LastBlock || reduction.Effort > ReducingShare * completeEffort)
            {
                yield break;
            }
        }
    }

    /// <summary>
    /// Which solutions a pruned walk misses depends on the basis, so short walks on many bases beat a long one (Gama, Nguyen and Regev).
    /// </summary>
    private IEnumerable<Outcome?> FreshGuesses()
    {
        var random = new SplitMix(((long)stream << 32) + context.Seed);
        for (int attempt = 0; walking < GuessingShare * completeEffort && !HasCompleteBegun; attempt++)
        {
            var other = basis.Shuffled(random);
            var reducer = new BasisReduction(other, context);
            reducer.Reduce();
            for (double size = FirstBlock, counted = 0; size <= block; size += BlockStep / 2)
            {
                reducer.Tour((int)size);
                (walking, counted) = (walking + reducer.Effort - counted, reducer.Effort);
                yield return null;
            }

            foreach (var outcome in Guesses(other, reducer.FrameAround(centre), reducer.Effort * (1 + Math.Sqrt(attempt))))
            {
                yield return outcome;
            }
        }
    }

    /// <summary>Pruned walks with ever more room, for so much effort.</summary>
    private IEnumerable<Outcome?> Guesses(LatticeBasis walked, LatticeFrame frame, double effort)
    {
        double end = walking + effort;
        bool GoesOn() => walking < end && !HasCompleteBegun;
        for (double bulge = LeastBulge; bulge < MostBulge && GoesOn(); bulge += BulgeStep)
        {
            var walk = new CubeWalk(frame, program.Variables, done => done + (4 * bulge * done * (1 - done)));
            walk.Begin(Piece.Whole);
            while (!walk.IsDone && GoesOn())
            {
                yield return Step(walk, walked);
            }
        }
    }

    private IEnumerable<Outcome?> CompleteWalk()
    {
        if (LatticeFrame.Exact(basis, context) is not { } frame)
        {
            yield break;
        }

        walking += LatticeFrame.ExactEffort(basis.Rank, program.Variables);
        var digest = basis.Vectors.Append(basis.Origin).SelectMany(vector => vector)
            .Aggregate(default(Digest), (sum, entry) => sum.With(entry));
        (complete, basisMark) = (new CubeWalk(frame, program.Variables, _ => 1), digest.Value >> 12);
        pool.Join();
        for (int turn = 1; !pool.IsExhausted; turn++)
        {
            if (heldShare == 0 && !TryBegin(complete))
            {
                walking += NodeEffort * NodesPerTurn;
                yield return null;
                continue;
            }

            if (Step(complete, basis) is { } outcome)
            {
                yield return outcome;
            }

            if (complete.HasSkipped)
            {
                yield break;
            }

            if (complete.IsDone || pool.IsHungry || turn % TurnsPerReport == 0)
            {
                Update(pool.IsHungry && complete.Rest().Skip(1).Any() ? complete.Rest().First() : null);
            }

            yield return null;
        }

        yield return Outcome.NoSolution;
    }

    /// <summary>A piece that names another basis, as one from another release may, can only be covered by starting from the root.</summary>
    private bool TryBegin(CubeWalk walk)
    {
        if (!pool.TryTake(this, out var piece))
        {
            return false;
        }

        heldShare = Math.Max(piece.Share, double.Epsilon);
        walk.Begin(piece.Values is [_, _, var mark] && mark == basisMark ? piece : Piece.Whole with { Share = piece.Share });
        return true;
    }

    private void Update(Piece? given)
    {
        Piece Marked(Piece piece) => piece with { Values = [.. piece.Values, basisMark] };
        if (complete is not { HasSkipped: false })
        {
            return;
        }

        if (given is not null)
        {
            complete.GiveUp(given);
        }

        Piece[] left = [.. complete.Rest().Select(Marked)];
        double share = left.Length == 0 ? 0 : Math.Max(left.Sum(piece => piece.Share), double.Epsilon);
        pool.AddClosed(heldShare - share - (given?.Share ?? 0));
        pool.Update(this, left, given is null ? null : Marked(given));
        heldShare = share;
    }

    private Outcome? Step(CubeWalk walk, LatticeBasis walked)
    {
        long before = walk.Nodes;
        bool isAtPoint = walk.Advance(NodesPerTurn);
        walking += (NodeEffort * (walk.Nodes - before + 1)) + (isAtPoint ? program.Variables * program.Variables : 0);
        context.TryNode((int)(walk.Nodes - before));
        return isAtPoint ? SolutionAt(walked, walk.Coefficients) : null;
    }

    private Outcome? SolutionAt(LatticeBasis walked, int[] coefficients)
    {
        long[] point = walked.PointAt(coefficients);
        bool[] bits = Array.ConvertAll(point, entry => entry == 1);
        rejected++;
        return Array.TrueForAll(point, entry => entry is 0 or 1) && program.IsSatisfiedBy(bits) ? program.Solution(bits) : null;
    }
}
