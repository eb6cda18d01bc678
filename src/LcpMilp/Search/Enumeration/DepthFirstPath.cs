using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Enumeration;

/// <summary>
/// The branches from the root to the current node, and the vertex with their sides fixed. While memory allows, each branch keeps a
/// copy of its dense vertex, so that its second side starts from the parent's basis; otherwise that goes on from the last leaf's.
/// </summary>
internal sealed class DepthFirstPath : IDisposable
{
    /// <summary>Copies beyond this size would leave the cache, and cost more than the pivots that they save.</summary>
    private const long MostBytesInCopies = 128L << 20;

    /// <summary>The conflict of a side that was closed elsewhere, which may have leaned on any branch above.</summary>
    private const ulong BlameAll = ulong.MaxValue;

    private long copiesLeft;
    private Level[] levels = new Level[16];
    private Side[] blamed = new Side[16];
    private ulong[] conflict = new ulong[1];

    public DepthFirstPath(Vertex start, long memoryLimit)
    {
        Vertex = start;
        long bytes = sizeof(double) * (start.System.Rows + 8L) * (start.System.Columns + 8L);
        copiesLeft = start.Tableau is DenseTableau ? Math.Min(memoryLimit, MostBytesInCopies) / bytes : 0;
    }

    public Vertex Vertex { get; private set; }

    public int Depth { get; private set; }

    /// <summary>Whether the last side could not be fixed, because its variable is fixed at its other bound.</summary>
    public bool IsContradictory { get; private set; }

    public double ClosedShare
    {
        get
        {
            double closed = 0, half = 0.5;
            for (int d = 0; d < Depth; half /= levels[d++].IsImplied ? 1 : 2)
            {
                closed += levels[d].HasOtherSide || levels[d].IsImplied ? 0 : half;
            }

            return closed;
        }
    }

    public void Descend(Side side, Side otherSide)
    {
        var level = NextLevel(isImplied: false);
        level.Copy?.CopyFrom(Vertex);
        level.Copy ??= copiesLeft-- > 0 ? Vertex.NewTwin() : null;

        (level.OtherSide, level.HasOtherSide, level.CanEnterOtherSide) = (otherSide, true, !Vertex.IsExcluded(otherSide));
        Enter(level, side);
    }

    /// <summary>Fixes a side that the branches so far imply.</summary>
    public void Imply(Side side)
    {
        var level = NextLevel(isImplied: true);
        level.CloseSide(Depth - 1).Fill(BlameAll);
        Enter(level, side);
    }

    /// <summary>Notes which sides closed the node, and returns them.</summary>
    /// <param name="ray">The check that closed the node, or null to blame every side.</param>
    public ReadOnlySpan<Side> Blame(FarkasCheck? ray)
    {
        conflict.AsSpan().Clear();
        int count = 0;
        for (int d = 0; d < Depth; d++)
        {
            if (ray is null || ray.Needs(levels[d].Side))
            {
                conflict[d >> 6] |= 1UL << d;
                blamed[count++] = levels[d].Side;
            }
        }

        return blamed.AsSpan(0, count);
    }

    /// <summary>Leaves a closed node, after <see cref="Blame"/>, for the next open one. False if there is none.</summary>
    /// <param name="mayJump">Whether to skip the other side of a branch that is not to blame.</param>
    public bool Backtrack(bool mayJump)
    {
        int closedAt = Depth;
        for (; Depth > 0; Depth--)
        {
            int d = Depth - 1;
            var level = levels[d];
            if (mayJump && (conflict[d >> 6] >> d & 1) == 0)
            {
                continue;
            }

            Span<ulong> above = conflict.AsSpan(0, (d >> 6) + 1);
            if (level.HasOtherSide)
            {
                above.CopyTo(level.CloseSide(d));
                Rewind(d, closedAt);
                Enter(level, level.OtherSide);
                return true;
            }

            for (int k = 0; k < above.Length; k++)
            {
                above[k] |= level.FirstConflict[k];
            }
        }

        return false;
    }

    /// <summary>Gives up the open side nearest the root.</summary>
    public Piece? SplitOff()
    {
        for (int d = 0; d < Depth; d++)
        {
            var level = levels[d];
            if (level.HasOtherSide && level.CanEnterOtherSide)
            {
                level.CloseSide(d).Fill(BlameAll);
                return Below(d, level.OtherSide, 0.5);
            }
        }

        return null;
    }

    /// <summary>All that is still to be searched, in its order: the current node, then the other sides from the deepest up.</summary>
    public IEnumerable<Piece> OpenParts()
    {
        yield return Below(Depth, null, 1);
        for (int d = Depth - 1; d >= 0; d--)
        {
            if (levels[d].HasOtherSide)
            {
                yield return Below(d, levels[d].OtherSide, 0.5);
            }
        }
    }

    public void Dispose()
    {
        Vertex.Dispose();
        foreach (var level in levels)
        {
            level?.Copy?.Dispose();
        }
    }

    private Piece Below(int depth, Side? last, double share)
    {
        var above = levels.Take(depth);
        int[] codes = [.. above.Select(level => level.Side.Code), .. last is { } side ? (int[])[side.Code] : []];
        return new Piece(codes, Math.ScaleB(share, -above.Count(level => !level.IsImplied)));
    }

    private Level NextLevel(bool isImplied)
    {
        if (Depth == levels.Length)
        {
            Array.Resize(ref levels, 2 * Depth);
            Array.Resize(ref blamed, levels.Length);
            Array.Resize(ref conflict, (levels.Length + 63) / 64);
        }

        var level = levels[Depth++] ??= new Level();
        level.IsImplied = isImplied;
        return level;
    }

    private void Enter(Level level, Side side)
    {
        level.Side = side;
        IsContradictory = Vertex.IsExcluded(side);
        level.ChangedBounds = !IsContradictory;
        if (level.ChangedBounds)
        {
            Vertex.Fix(side);
        }
    }

    private void Rewind(int depth, int from)
    {
        if (levels[depth].Copy is { } copy)
        {
            (levels[depth].Copy, Vertex) = (Vertex, copy);
            return;
        }

        for (int d = from - 1; d >= depth; d--)
        {
            if (levels[d].ChangedBounds)
            {
                Vertex.Release(levels[d].Side.Variable);
            }
        }
    }

    private sealed class Level
    {
        public Side Side { get; set; }

        public Side OtherSide { get; set; }

        public bool HasOtherSide { get; set; }

        public bool IsImplied { get; set; }

        public bool CanEnterOtherSide { get; set; }

        public bool ChangedBounds { get; set; }

        public Vertex? Copy { get; set; }

        /// <summary>The levels that the refutation of the first side leaned on, one bit each.</summary>
        public ulong[] FirstConflict { get; private set; } = [];

        /// <summary>Closes the first side of the level at this depth, and returns the words that are to hold its conflict.</summary>
        public Span<ulong> CloseSide(int depth)
        {
            HasOtherSide = false;
            return FirstConflict = FirstConflict.Length > 0 ? FirstConflict : new ulong[(depth >> 6) + 1];
        }
    }
}
