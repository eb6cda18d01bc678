using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary>Reads what a caller's pointers lead to.</summary>
internal static unsafe class Input
{
    /// <summary>No struct of any release is near this size, so a larger one was never set.</summary>
    private const int LargestStruct = 4096;

    public static InvalidProblemException Missing(string name) => new($"{name} is NULL");

    public static ReadOnlySpan<T> Required<T>(T* items, int count, string name)
        where T : unmanaged
    {
        if (count < 0)
        {
            throw new InvalidProblemException($"{name} has the negative length {count}");
        }

        return items is not null || count == 0 ? new ReadOnlySpan<T>(items, count) : throw Missing(name);
    }

    /// <summary>The numbers, or an empty span for NULL.</summary>
    public static ReadOnlySpan<double> Optional(double* items, int count) => new(items, items is null ? 0 : count);

    public static double[]? CopyOrNull(double* items, int count) => items is null ? null : Optional(items, count).ToArray();

    public static string? TextOrNull(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    /// <summary>Reads a struct that begins with its size, as a program of any release compiled it.</summary>
    /// <param name="given">The caller's struct.</param>
    /// <param name="defaults">The values of the fields that it lacks.</param>
    /// <param name="firstSize">The size in the first release.</param>
    /// <param name="name">The struct's name, for messages.</param>
    public static T Sized<T>(T* given, T defaults, int firstSize, string name)
        where T : unmanaged
    {
        nuint size = given is null ? throw Missing(name) : *(nuint*)given;
        if (size < (nuint)firstSize || size > LargestStruct)
        {
            throw new InvalidProblemException(
                $"{name}.size is {size}, which is not the size of the struct; see lcpmilp.h for how to begin one");
        }

        var bytes = new ReadOnlySpan<byte>(given, (int)size);
        int known = Math.Min(bytes.Length, sizeof(T));
        if (bytes[known..].ContainsAnyExcept((byte)0))
        {
            throw new UnsupportedSolveException($"{name} sets a field that this release of the library does not have");
        }

        bytes[..known].CopyTo(new Span<byte>(&defaults, known));
        return defaults;
    }

    /// <summary>A plain LCP if neither bound is given, or else a mixed one.</summary>
    public static Problem ReadLcp(CMatrix* m, double* q, double* lower, double* upper)
    {
        var plain = ReadLcp(m, q);
        return lower is null && upper is null ? plain : plain.WithBounds(CopyOrNull(lower, plain.Order), CopyOrNull(upper, plain.Order));
    }

    public static Lcp ReadLcp(CMatrix* m, double* q)
    {
        var matrix = CMatrix.Read(m, "M");
        return Lcp.FromMatrix(matrix, Required(q, matrix.RowCount, "q").ToArray());
    }

    public static BimatrixGame ReadGame(CMatrix* a, CMatrix* b) => BimatrixGame.FromMatrices(CMatrix.Read(a, "A"), CMatrix.Read(b, "B"));
}
