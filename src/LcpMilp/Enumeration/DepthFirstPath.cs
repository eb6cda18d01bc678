using System.Runtime.CompilerServices;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// The branches from the root to the current node, and the vertex with their sides fixed. While memory allows, each branch keeps a
/// copy of its dense vertex, so that its second side starts from the parent's basis; otherwise that goes on from the last leaf's.
/// </summary>
internal sealed class DepthFirstPath : IDisposable
{
    /// <summary>Copies beyond this size would leave the cache, and cost more than the pivots that they save.</summary>
    private const long MostBytesInCopies = 128L << 20;

    private readonly long copiesAllowed;
    private Level[] levels = new Level[16];
    private ulong[] conflict = new ulong[1];

    public DepthFirstPath(Vertex start, long memoryLimit)
    {
        Vertex = start;
        long bytes = sizeof(double) * (start.System.Rows + 8L) * (start.System.Columns + 8L);
        copiesAllowed = start.Tableau is DenseTableau ? Math.Min(memoryLimit, MostBytesInCopies) / bytes : 0;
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
            for (int d = 0; d < Depth; d++, half /= 2)
            {
                closed += levels[d].HasOtherSide ? 0 : half;
            }

            return closed;
        }
    }

    public void Descend(Side side, Side otherSide)
    {
        if (Depth == levels.Length)
        {
            Array.Resize(ref levels, 2 * Depth);
            Array.Resize(ref conflict, (levels.Length + 63) / 64);
        }

        var level = levels[Depth] ??= new Level();
        if (Depth < copiesAllowed)
        {
            level.Copy?.CopyFrom(Vertex);
            level.Copy ??= Vertex.NewTwin();
        }

        (level.OtherSide, level.HasOtherSide, level.CanEnterOtherSide) = (otherSide, true, !Vertex.IsExcluded(otherSide));
        Depth++;
        Enter(level, side);
    }

    /// <summary>Leaves a closed node for the next open one. False if there is none.</summary>
    /// <param name="ray">The check that closed the node, or null to blame every branch.</param>
    [MethodImpl(Kernels.Hot)]
    public bool Backtrack(FarkasCheck? ray)
    {
        conflict.AsSpan().Clear();
        for (int d = 0; d < Depth; d++)
        {
            conflict[d >> 6] |= (ray is null || ray.Needs(levels[d].Side) ? 1UL : 0) << d;
        }

        int closedAt = Depth;
        for (; Depth > 0; Depth--)
        {
            int d = Depth - 1;
            var level = levels[d];
            if ((conflict[d >> 6] >> d & 1) == 0)
            {
                continue;
            }

            Span<ulong> above = conflict.AsSpan(0, (d >> 6) + 1);
            if (level.HasOtherSide)
            {
                level.Remember(above);
                Rewind(d, closedAt);
                level.HasOtherSide = false;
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

    /// <summary>Gives up the open side nearest the root, and returns the sides that lead to it.</summary>
    public Side[]? SplitOff()
    {
        for (int d = 0; d < Depth; d++)
        {
            var level = levels[d];
            if (level.HasOtherSide && level.CanEnterOtherSide)
            {
                // Whoever takes it may lean on any branch above.
                level.HasOtherSide = false;
                level.Remember([.. Enumerable.Repeat(ulong.MaxValue, (d >> 6) + 1)]);
                return [.. levels.Take(d).Select(above => above.Side), level.OtherSide];
            }
        }

        return null;
    }

    public void Dispose()
    {
        Vertex.Dispose();
        foreach (var level in levels)
        {
            level?.Copy?.Dispose();
        }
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

        public bool CanEnterOtherSide { get; set; }

        public bool ChangedBounds { get; set; }

        public Vertex? Copy { get; set; }

        /// <summary>The levels that the refutation of the first side leaned on, one bit each.</summary>
        public ulong[] FirstConflict { get; private set; } = [];

        public void Remember(ReadOnlySpan<ulong> conflict)
        {
            FirstConflict = FirstConflict.Length == conflict.Length ? FirstConflict : new ulong[conflict.Length];
            conflict.CopyTo(FirstConflict);
        }
    }
}
