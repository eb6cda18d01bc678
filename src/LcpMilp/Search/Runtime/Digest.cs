using System.Runtime.InteropServices;

namespace LcpMilp.Runtime;

/// <summary>A 64-bit hash against accidents, not attacks. Checkpoints hold it, so it must never change.</summary>
internal readonly record struct Digest(ulong Value)
{
    public Digest With(long word)
    {
        ulong mixed = (Value ^ (ulong)word) + 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new Digest(mixed ^ (mixed >> 31));
    }

    public Digest With(ReadOnlySpan<byte> bytes)
    {
        var digest = With(bytes.Length);
        foreach (long word in MemoryMarshal.Cast<byte, long>(bytes))
        {
            digest = digest.With(word);
        }

        foreach (byte rest in bytes[(bytes.Length & -sizeof(long))..])
        {
            digest = digest.With(rest);
        }

        return digest;
    }

    /// <summary>Zero counts the same with either sign, as a file need not keep that.</summary>
    public Digest With(ReadOnlySpan<double> numbers)
    {
        var digest = With(numbers.Length);
        foreach (double number in numbers)
        {
            digest = digest.With(BitConverter.DoubleToInt64Bits(number + 0.0));
        }

        return digest;
    }

    public Digest With(ReadOnlySpan<int> numbers) => With(MemoryMarshal.AsBytes(numbers));

    public Digest With(ProblemMatrix matrix) => With(matrix.ColumnCount)
        .With(matrix.RowStart.AsSpan(0, matrix.RowCount + 1))
        .With(matrix.Columns.AsSpan(0, matrix.NonzeroCount))
        .With(matrix.Values.AsSpan(0, matrix.NonzeroCount));

    public Digest With(Problem problem) => problem switch
    {
        Lcp lcp => With(1).With(lcp.M).With(lcp.Q.AsSpan()),
        FrictionLcp friction => With(new Transforms.FrictionAsLcp(friction).Restated),
        MixedLcp mixed => With(2).With(mixed.M).With(mixed.Q.AsSpan()).With(mixed.Lower.AsSpan()).With(mixed.Upper.AsSpan()),
        BimatrixGame game => With(3).With(game.A).With(game.B),
        Lpcc lpcc => WithLpcc(lpcc),
        _ => throw new ArgumentException("Unknown kind of problem.", nameof(problem)),
    };

    private Digest WithLpcc(Lpcc lpcc)
    {
        int[] pairs = [.. lpcc.Pairs.SelectMany(pair => (int[])[pair.First, pair.Second])];
        var digest = With(4).With(lpcc.Constraints).With(lpcc.RowLower.AsSpan()).With(lpcc.RowUpper.AsSpan());
        digest = digest.With(lpcc.Lower.AsSpan()).With(lpcc.Upper.AsSpan()).With(pairs).With(lpcc.Integers.AsSpan());
        digest = digest.With((lpcc.Objective ?? []).AsSpan());
        return lpcc.Quadratic is { } quadratic ? digest.With(quadratic) : digest;
    }
}
