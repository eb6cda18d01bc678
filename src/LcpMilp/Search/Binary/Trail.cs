using System.Runtime.CompilerServices;

namespace LcpMilp.Binary;

/// <summary>The literals that are true, in the order they became so. Literal 2v says that variable v is 1, and 2v + 1 that it is 0.</summary>
internal sealed class Trail(int variables)
{
    /// <summary>The reason of a decision, or of a fact. Otherwise it is a clause's offset, or −2 − the index of an inequality.</summary>
    public const int NoReason = -1;

    private readonly int[] levelStart = new int[(2 * variables) + 2];

    /// <summary>By literal: +1 true, −1 false, 0 open.</summary>
    public sbyte[] Value { get; } = new sbyte[2 * variables];

    public int[] Literals { get; } = new int[variables];

    public int[] LevelOf { get; } = new int[variables];

    public int[] PositionOf { get; } = new int[variables];

    public int[] ReasonOf { get; } = new int[variables];

    public int Count { get; private set; }

    public int Level { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        (Value[literal], Value[literal ^ 1]) = (1, -1);
        (LevelOf[literal >> 1], PositionOf[literal >> 1], ReasonOf[literal >> 1]) = (Level, Count, reason);
        Literals[Count++] = literal;
    }

    public void OpenLevel() => levelStart[Level++] = Count;

    /// <summary>The number of literals up to and including a level.</summary>
    public int CountAt(int level) => level < Level ? levelStart[level] : Count;

    public void UndoTo(int level)
    {
        for (int keep = CountAt(level); Count > keep;)
        {
            int literal = Literals[--Count];
            Value[literal] = Value[literal ^ 1] = 0;
        }

        Level = Math.Min(Level, level);
    }
}
