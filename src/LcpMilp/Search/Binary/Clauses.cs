using System.Runtime.CompilerServices;

namespace LcpMilp.Binary;

/// <summary>Clauses with two watched literals each. All lie in one array as [length, glue, literals…], and are named by their offset.</summary>
internal sealed class Clauses(Trail trail)
{
    private const int Header = 2;

    /// <summary>Clauses that tie together no more levels than this are kept for good. Given clauses have glue zero.</summary>
    private const int KeptGlue = 2;

    private readonly Watch[]?[] watches = new Watch[trail.Value.Length][];
    private readonly int[] watchCount = new int[trail.Value.Length];
    private int[] arena = new int[1024];
    private int used;

    /// <summary>The watches visited so far.</summary>
    public long Visits { get; private set; }

    public long Bytes => 3L * sizeof(int) * used;

    public ReadOnlySpan<int> LiteralsOf(int clause) => arena.AsSpan(clause + Header, arena[clause]);

    /// <summary>The learned clauses, packed as they are held.</summary>
    public List<int> Learned()
    {
        List<int> packed = [];
        for (int clause = 0; clause < used; clause += Header + arena[clause])
        {
            packed.AddRange(arena.AsSpan(clause, arena[clause + 1] > 0 ? Header + arena[clause] : 0));
        }

        return packed;
    }

    /// <summary>Adds a clause of two or more literals, and watches the first two.</summary>
    public int Add(ReadOnlySpan<int> literals, int glue)
    {
        if (used + Header + literals.Length > arena.Length)
        {
            Array.Resize(ref arena, 2 * (used + Header + literals.Length));
        }

        int clause = used;
        literals.CopyTo(arena.AsSpan(clause + Header));
        (arena[clause], arena[clause + 1]) = (literals.Length, glue);
        used += Header + literals.Length;
        AddWatch(arena[clause + Header], new Watch(clause, arena[clause + Header + 1]));
        AddWatch(arena[clause + Header + 1], new Watch(clause, arena[clause + Header]));
        return clause;
    }

    /// <summary>Visits the clauses that watch a literal that became false. Returns one that is all false, or <see cref="Trail.NoReason"/>.</summary>
    public int Propagate(int falsified)
    {
        Span<Watch> list = watches[falsified].AsSpan(0, watchCount[falsified]);
        sbyte[] value = trail.Value;
        int kept = 0, conflict = Trail.NoReason;
        Visits += list.Length;
        foreach (var watch in list)
        {
            if (value[watch.Other] > 0 || conflict != Trail.NoReason)
            {
                list[kept++] = watch;
                continue;
            }

            Span<int> literals = arena.AsSpan(watch.Clause + Header, arena[watch.Clause]);
            int other = literals[0] ^ literals[1] ^ falsified, k = value[other] > 0 ? literals.Length : 2;
            while (k < literals.Length && value[literals[k]] < 0)
            {
                k++;
            }

            if (k < literals.Length)
            {
                (literals[0], literals[1], literals[k]) = (other, literals[k], falsified);
                AddWatch(literals[1], new Watch(watch.Clause, other));
                continue;
            }

            list[kept++] = new Watch(watch.Clause, other);
            if (value[other] < 0)
            {
                conflict = watch.Clause;
            }
            else if (value[other] == 0)
            {
                trail.Assign(other, watch.Clause);
            }
        }

        watchCount[falsified] = kept;
        return conflict;
    }

    /// <summary>Drops the half of the learned clauses with the most glue, the older first. Offsets change, so the trail must be at level zero.</summary>
    public void Reduce()
    {
        List<long> ranks = [];
        for (int clause = 0; clause < used; clause += Header + arena[clause])
        {
            if (arena[clause + 1] > KeptGlue)
            {
                ranks.Add(Rank(clause));
            }
        }

        ranks.Sort();
        long worstKept = ranks.Count > 0 ? ranks[ranks.Count / 2] : 0;
        int end = used;
        used = 0;
        watchCount.AsSpan().Clear();
        for (int clause = 0, length; clause < end; clause += Header + length)
        {
            length = arena[clause];
            if (arena[clause + 1] <= KeptGlue || Rank(clause) < worstKept)
            {
                Add(LiteralsOf(clause), arena[clause + 1]);
            }
        }
    }

    private long Rank(int clause) => ((long)arena[clause + 1] << 32) - clause;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddWatch(int literal, Watch watch)
    {
        var list = watches[literal];
        if (list is null || watchCount[literal] == list.Length)
        {
            Array.Resize(ref list, (2 * watchCount[literal]) + 4);
            watches[literal] = list;
        }

        list[watchCount[literal]++] = watch;
    }

    /// <summary>While <paramref name="Other"/> is true the clause need not be read.</summary>
    private readonly record struct Watch(int Clause, int Other);
}
