using System.Runtime.Intrinsics;
using LcpMilp.Numerics;
using LcpMilp.Runtime;

namespace LcpMilp.Binary;

/// <summary>
/// Walks depth first through the lattice points that may be corners of the unit cube, choosing the coefficients from the last to the first.
/// Those chosen fix the projection w of x − ½ on the last axes. A corner has |w|² ≤ n/4, and by Hölder's inequality |w|² = w · (x − ½) ≤
/// |w|₁/2 (Wassermann). Both tests have a margin that covers all rounding, so on an exact frame no corner is missed. A piece is the
/// coefficients that are chosen, and a range for the next.
/// </summary>
internal sealed class CubeWalk
{
    /// <summary>The margin holds for coefficients up to this size. A reduced basis needs far smaller ones.</summary>
    private const int LargestCoefficient = 1 << 12;

    private readonly LatticeFrame frame;
    private readonly int rank;
    private readonly int stride;
    private readonly double margin;
    private readonly Level[] levels;

    /// <summary>By level: w, once that level's coefficient is chosen.</summary>
    private readonly double[] projections;

    /// <summary>Entry (t, k) is the coefficient on axis t of the origin and the vectors from k on.</summary>
    private readonly double[] partialSums;

    /// <summary>Entry (t, k) is the coefficient of vector k on axis t.</summary>
    private readonly double[] muByAxis;
    private int level;
    private int top;
    private double pieceShare;

    /// <param name="frame">Around the cube's centre.</param>
    /// <param name="length">The cube's dimension.</param>
    /// <param name="shareOfRoom">
    /// Maps the share of the levels that are done to the share of n/4 that they may use. Below one it guesses.
    /// </param>
    public CubeWalk(LatticeFrame frame, int length, Func<double, double> shareOfRoom)
    {
        (this.frame, rank, stride) = (frame, frame.Rank, frame.Axes[0].Length);
        (levels, Coefficients, projections) = (new Level[rank + 1], new int[rank], new double[(rank + 1) * stride]);
        (partialSums, muByAxis) = (new double[rank * (rank + 1)], new double[rank * (rank + 1)]);
        margin = MarginFor(frame, length);
        frame.Axes[rank].CopyTo(projections, rank * stride);
        double square = (length / 4.0) + margin, fixedPart = levels[rank].Used = frame.Squares[rank];
        for (int t = 0; t < rank; t++)
        {
            double share = shareOfRoom((double)(rank - t) / rank);
            levels[t] = new Level { Square = frame.Squares[t], Limit = share < 1 ? fixedPart + (share * (square - fixedPart)) : square };
            partialSums[(t * (rank + 1)) + rank] = frame.Mu[rank][t];
            for (int k = t + 1; k < rank; k++)
            {
                muByAxis[(t * (rank + 1)) + k] = frame.Mu[k][t];
            }
        }

        (level, top) = (rank, rank - 1);
    }

    public int[] Coefficients { get; }

    public bool IsDone => level > top;

    /// <summary>Whether it has passed over coefficients that were too large, so that its end proves nothing.</summary>
    public bool HasSkipped { get; private set; }

    public long Nodes { get; private set; }

    public void Begin(Piece piece)
    {
        (top, pieceShare) = (rank - 1 - piece.Codes.Length, piece.Share);
        for (level = rank - 1; level >= 0; level--)
        {
            levels[level].Stale = rank - 1;
        }

        for (level = rank - 1; level > top; level--)
        {
            Open(level);
            Choose(level, piece.Codes[rank - 1 - level]);
        }

        Open(top);
        if (piece.Values is [var from, var to, ..])
        {
            ref var own = ref levels[top];
            (own.Least, own.Most) = (Math.Max(own.Least, (int)from), Math.Min(own.Most, (int)to));
            (own.Up, own.Down, own.Count) = (Math.Max(own.Up, own.Least), Math.Min(own.Down, own.Most), own.Most - own.Least + 1);
        }
    }

    /// <summary>Goes on for at most so many nodes. True if it stopped at a point, which the <see cref="Coefficients"/> then give.</summary>
    public bool Advance(int nodes)
    {
        int t = level, left = nodes;
        bool isAtPoint = false;
        while (t <= top && left > 0 && !isAtPoint)
        {
            ref var own = ref levels[t];
            bool canRise = own.Up <= own.Most, canFall = own.Down >= own.Least;
            if (!canRise && !canFall)
            {
                t++;
                continue;
            }

            left--;
            bool rises = canRise && (!canFall || own.Up - own.Centre <= own.Centre - own.Down);
            if (!Choose(t, rises ? own.Up++ : own.Down--))
            {
                // The same w rules out all that lies further from the centre.
                (own.Up, own.Down) = rises ? (own.Most + 1, own.Down) : (own.Up, own.Least - 1);
            }
            else if (t == 0)
            {
                isAtPoint = true;
            }
            else
            {
                Open(--t);
            }
        }

        (level, Nodes) = (t, Nodes + nodes - left);
        return isAtPoint;
    }

    /// <summary>What is left of the piece, the largest parts first.</summary>
    public IEnumerable<Piece> Rest()
    {
        double share = pieceShare;
        for (int t = top; t >= level; t--)
        {
            var own = levels[t];
            share /= Math.Max(1, own.Count);
            foreach (var (from, to) in ((int, int)[])[(own.Up, own.Most), (own.Least, own.Down)])
            {
                if (from <= to)
                {
                    int[] chosen = [.. Enumerable.Reverse(Coefficients[(t + 1)..])];
                    yield return new Piece(chosen, share * (to - from + 1)) { Values = [from, to] };
                }
            }
        }
    }

    /// <summary>Leaves out the first piece of the <see cref="Rest"/>.</summary>
    public void GiveUp(Piece piece)
    {
        ref var own = ref levels[rank - 1 - piece.Codes.Length];
        (own.Up, own.Down) = own.Up <= own.Most ? (own.Most + 1, own.Down) : (own.Up, own.Least - 1);
    }

    /// <summary>
    /// A coefficient on an axis is a sum of at most rank + 1 products, and is wrong by at most that many roundings of their sizes. That
    /// bounds the error of w, and with |w| ≤ √n/2 the errors of |w|² and |w|₁/2. The factor covers the roundings of w's own sums.
    /// </summary>
    private static double MarginFor(LatticeFrame frame, int length)
    {
        double error = Math.Sqrt(length);
        for (int t = 0; t < frame.Rank; t++)
        {
            double size = Math.Abs(frame.Mu[^1][t]) + (LargestCoefficient * (1 + frame.Mu[(t + 1)..^1].Sum(row => Math.Abs(row[t]))));
            error += size * Math.Sqrt(frame.Squares[t]);
        }

        error *= (length + 4) * Tolerances.Epsilon;
        return 4 * error * (Math.Sqrt(length) + error);
    }

    /// <summary>Finds the range of a level's coefficient. Only the sums that later choices have changed are made again.</summary>
    private void Open(int t)
    {
        ref var own = ref levels[t];
        int row = t * (rank + 1);
        double sum = partialSums[row + own.Stale + 1];
        for (int k = own.Stale; k > t; k--)
        {
            partialSums[row + k] = sum += Coefficients[k] * muByAxis[row + k];
        }

        if (t > 0)
        {
            levels[t - 1].Stale = Math.Max(levels[t - 1].Stale, own.Stale);
        }

        (own.Stale, own.Centre) = (Math.Min(t + 1, rank - 1), -sum);
        double room = own.Limit - levels[t + 1].Used, reach = room >= 0 ? Math.Sqrt(room / own.Square) : -1;
        if (!(Math.Abs(sum) + reach < LargestCoefficient))
        {
            (HasSkipped, sum, reach) = (true, 0, -1);
        }

        (own.Least, own.Most) = ((int)Math.Ceiling(-sum - reach), (int)Math.Floor(reach - sum));
        own.Up = (int)Math.Ceiling(-sum);
        (own.Down, own.Count) = (own.Up - 1, own.Most - own.Least + 1);
    }

    /// <summary>False if Hölder's inequality rules the choice out.</summary>
    private bool Choose(int t, int coefficient)
    {
        ref var own = ref levels[t];
        double step = coefficient - own.Centre;
        (Coefficients[t], own.Used) = (coefficient, levels[t + 1].Used + (step * step * own.Square));
        Span<double> both = projections.AsSpan(t * stride, 2 * stride), axis = frame.Axes[t];
        Vector256<double> steps = Vector256.Create(step), sizes = default;
        for (int j = 0; j < axis.Length; j += Kernels.Width)
        {
            var entries = Fast.MultiplyAdd(steps, Kernels.At(axis, j), Kernels.At(both, axis.Length + j));
            Kernels.Put(both, j, entries);
            sizes += Vector256.Abs(entries);
        }

        return own.Used <= (Vector256.Sum(sizes) / 2) + margin;
    }

    private struct Level
    {
        /// <summary>The squared length of its axis, and the most that |w|² may be here.</summary>
        public double Square, Limit;

        /// <summary>The coefficient that would add nothing to w, and |w|² with the chosen one.</summary>
        public double Centre, Used;

        /// <summary>The coefficients from Least to Down and from Up to Most are still to be tried, of Count in all.</summary>
        public int Least, Down, Up, Most, Count;

        /// <summary>The last vector whose coefficient may have changed since this level's sums were made.</summary>
        public int Stale;
    }
}
