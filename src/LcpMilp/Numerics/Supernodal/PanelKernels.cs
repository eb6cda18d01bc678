using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static LcpMilp.Numerics.Fast;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LcpMilp.Numerics;

/// <summary>Four rows that a kernel works on at once. Rows beyond a panel's end point at a spare one.</summary>
internal unsafe struct FourRows
{
    public double* A, B, C, D;

    /// <summary>Rows a stride apart, of which <paramref name="count"/> exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourRows(double* first, nint stride, nint count, double* spare)
    {
        A = first;
        B = count > 1 ? first + stride : spare;
        C = count > 2 ? first + (2 * stride) : spare;
        D = count > 3 ? first + (3 * stride) : spare;
    }
}

/// <summary>
/// The SIMD loops of the sparse factorisation. The small operand is <i>packed</i>: negated, and in rows <see cref="Pitch"/> apart.
/// Widths are whole vectors.
/// </summary>
internal static unsafe class PanelKernels
{
    public const int Pitch = Panel.MostWidth;

    /// <summary>target += left × packed, where left has <paramref name="depth"/> columns.</summary>
    public static void AddProduct(in FourRows target, in FourRows left, double* packed, nint depth, nint width)
    {
        nint j = 0;
        for (; j + 12 <= width; j += 12)
        {
            AddTile(target, left, packed, depth, j, vectors: 3);
        }

        if (j + 8 <= width)
        {
            AddTile(target, left, packed, depth, j, vectors: 2);
        }
        else if (j < width)
        {
            AddTile(target, left, packed, depth, j, vectors: 1);
        }
    }

    /// <summary>Turns the first columns of four rows into the factor's, by substitution with the panel's finished square.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="packed">The square's other factor, times the pivots except within the 4 × 4 blocks on its diagonal.</param>
    /// <param name="inverses">One over each pivot.</param>
    /// <param name="width">How many columns.</param>
    public static void Substitute(in FourRows rows, double* packed, double* inverses, nint width)
    {
        double* a = rows.A, b = rows.B, c = rows.C, d = rows.D;
        for (nint j = 0; j < width; j += 4)
        {
            Lanes ya = Vector256.Load(a + j), yb = Vector256.Load(b + j), yc = Vector256.Load(c + j), yd = Vector256.Load(d + j);
            double* right = packed + j;
            for (nint k = 0; k < j; k++, right += Pitch)
            {
                var u = Vector256.Load(right);
                ya = MultiplyAdd(Vector256.Create(a[k]), u, ya);
                yb = MultiplyAdd(Vector256.Create(b[k]), u, yb);
                yc = MultiplyAdd(Vector256.Create(c[k]), u, yc);
                yd = MultiplyAdd(Vector256.Create(d[k]), u, yd);
            }

            Lanes u0 = Vector256.Load(right), u1 = Vector256.Load(right + Pitch), u2 = Vector256.Load(right + (2 * Pitch));
            var scale = Vector256.Load(inverses + j);
            (WithinBlock(ya, u0, u1, u2) * scale).Store(a + j);
            (WithinBlock(yb, u0, u1, u2) * scale).Store(b + j);
            (WithinBlock(yc, u0, u1, u2) * scale).Store(c + j);
            (WithinBlock(yd, u0, u1, u2) * scale).Store(d + j);
        }
    }

    /// <summary>The sum of each of four vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sums(Lanes a, Lanes b, Lanes c, Lanes d)
    {
        if (!Avx.IsSupported)
        {
            return Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        }

        Lanes ab = Avx.HorizontalAdd(a, b), cd = Avx.HorizontalAdd(c, d);
        return Vector256.Create(ab.GetLower() + ab.GetUpper(), cd.GetLower() + cd.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes WithinBlock(Lanes y, Lanes u0, Lanes u1, Lanes u2)
    {
        y = MultiplyAdd(Vector256.Shuffle(y, Vector256.Create(0L)), u0, y);
        y = MultiplyAdd(Vector256.Shuffle(y, Vector256.Create(1L)), u1, y);
        return MultiplyAdd(Vector256.Shuffle(y, Vector256.Create(2L)), u2, y);
    }

    /// <summary>Inlined for each constant number of vectors. Three fill all sixteen registers: twelve products for seven loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTile(in FourRows target, in FourRows left, double* packed, nint depth, nint j, int vectors)
    {
        Lanes a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        Lanes c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        double* a = left.A, b = left.B, c = left.C, d = left.D, right = packed + j;
        for (nint k = 0; k < depth; k++, right += Pitch)
        {
            var u0 = Vector256.Load(right);
            var u1 = vectors > 1 ? Vector256.Load(right + 4) : default;
            var u2 = vectors > 2 ? Vector256.Load(right + 8) : default;
            Accumulate(Vector256.Create(a[k]), u0, u1, u2, ref a0, ref a1, ref a2, vectors);
            Accumulate(Vector256.Create(b[k]), u0, u1, u2, ref b0, ref b1, ref b2, vectors);
            Accumulate(Vector256.Create(c[k]), u0, u1, u2, ref c0, ref c1, ref c2, vectors);
            Accumulate(Vector256.Create(d[k]), u0, u1, u2, ref d0, ref d1, ref d2, vectors);
        }

        AddTo(target.A + j, a0, a1, a2, vectors);
        AddTo(target.B + j, b0, b1, b2, vectors);
        AddTo(target.C + j, c0, c1, c2, vectors);
        AddTo(target.D + j, d0, d1, d2, vectors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Lanes factor, Lanes u0, Lanes u1, Lanes u2, ref Lanes s0, ref Lanes s1, ref Lanes s2, int vectors)
    {
        s0 = MultiplyAdd(factor, u0, s0);
        if (vectors > 1)
        {
            s1 = MultiplyAdd(factor, u1, s1);
        }

        if (vectors > 2)
        {
            s2 = MultiplyAdd(factor, u2, s2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* row, Lanes s0, Lanes s1, Lanes s2, int vectors)
    {
        (Vector256.Load(row) + s0).Store(row);
        if (vectors > 1)
        {
            (Vector256.Load(row + 4) + s1).Store(row + 4);
        }

        if (vectors > 2)
        {
            (Vector256.Load(row + 8) + s2).Store(row + 8);
        }
    }
}
