using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LcpMilp.Numerics;

/// <summary>
/// The SIMD loops of pricing and ratio tests. Every span is padded to a multiple of <see cref="Width"/> and is at least
/// as long as the first one, so no loop has a scalar tail or a bounds check.
/// </summary>
internal static class Kernels
{
    public const int Width = 4;

    public static int Padded(int length) => (length + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes At(ReadOnlySpan<double> values, int index) => Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(Span<double> values, int index, Lanes lanes) => lanes.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    /// <summary>The least and the largest magnitude among the nonzeros; infinity and zero if there are none. The span need not be padded.</summary>
    public static (double Least, double Most) MagnitudeRange(ReadOnlySpan<double> values, double below = double.NaN)
    {
        Lanes none = Vector256.Create(double.NegativeInfinity), negatedLeast = none, most = Lanes.Zero;
        Span<double> tail = [0, 0, 0, 0];
        values[(values.Length & -Width)..].CopyTo(tail);
        for (int j = 0; j < values.Length; j += Width)
        {
            var size = Vector256.Abs(j + Width <= values.Length ? At(values, j) : At(tail, 0));
            size = Vector256.AndNot(size, Vector256.GreaterThanOrEqual(size, Vector256.Create(below)));
            negatedLeast = Fast.Max(negatedLeast, Vector256.ConditionalSelect(Vector256.Equals(size, Lanes.Zero), none, -size));
            most = Fast.Max(most, size);
        }

        return (-Largest(negatedLeast), Largest(most));
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var scale = Vector256.Create(factor);
        for (int j = 0; j < target.Length; j += Width)
        {
            Put(target, j, Fast.MultiplyAdd(scale, At(source, j), At(target, j)));
        }
    }

    /// <summary>sum += factor × source, and size += its magnitude.</summary>
    public static void AddScaledWithSize(Span<double> sum, Span<double> size, double factor, ReadOnlySpan<double> source)
    {
        var scale = Vector256.Create(factor);
        for (int j = 0; j < sum.Length; j += Width)
        {
            var term = scale * At(source, j);
            Put(sum, j, At(sum, j) + term);
            Put(size, j, At(size, j) + Vector256.Abs(term));
        }
    }

    /// <summary>The slot with the largest gain² / weight, where gain is how fast a permitted move lowers the cost; −1 if none does.</summary>
    public static int SteepestSlot(ReadOnlySpan<double> cost, ReadOnlySpan<double> canRise, ReadOnlySpan<double> canFall, ReadOnlySpan<double> weight)
    {
        Lanes best = Lanes.Zero, bestSlot = Vector256.Create(-1.0), slot = Lanes.Indices;
        for (int j = 0; j < cost.Length; j += Width)
        {
            var d = At(cost, j);
            var gain = Fast.Max(-d * At(canRise, j), d * At(canFall, j));
            var score = (gain * gain / At(weight, j)) & Vector256.GreaterThan(gain, Vector256.Create(Tolerances.Optimality));
            bestSlot = Vector256.ConditionalSelect(Vector256.GreaterThan(score, best), slot, bestSlot);
            best = Fast.Max(score, best);
            slot += Vector256.Create((double)Width);
        }

        int lane = 0;
        for (int k = 1; k < Width; k++)
        {
            lane = best[k] > best[lane] ? k : lane;
        }

        return (int)bestSlot[lane];
    }

    /// <summary>One over the longest step along <paramref name="direction"/> × column at which no variable is more than the slack past a bound that it meets.</summary>
    public static double BlockingRate(
        ReadOnlySpan<double> column, double direction, ReadOnlySpan<double> value, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Lanes rate = Lanes.Zero, sign = Vector256.Create(direction);
        for (int i = 0; i < column.Length; i += Width)
        {
            Lanes change = sign * At(column, i), x = At(value, i);
            rate = Fast.Max(rate, Fast.Max(-change / Relaxed(x - At(lower, i)), change / Relaxed(At(upper, i) - x)));
        }

        return Largest(rate);
    }

    /// <summary>The scalar twin of the room that <see cref="BlockingRate"/> allows. A violated bound keeps its negative room, so it blocks on the way back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Relaxed(double room) =>
        room < -Tolerances.Feasibility ? room : Fast.Max(room + (Tolerances.Feasibility / 2), Tolerances.Feasibility / 128);

    /// <summary>One over the longest step along the column at which no value is more than the slack below zero.</summary>
    public static double FallingRate(ReadOnlySpan<double> column, ReadOnlySpan<double> value, double slack)
    {
        var rate = Lanes.Zero;
        for (int i = 0; i < column.Length; i += Width)
        {
            rate = Fast.Max(rate, -At(column, i) / (Fast.Max(At(value, i), Lanes.Zero) + Vector256.Create(slack)));
        }

        return Largest(rate);
    }

    /// <summary>Σ gain², where gain is how fast each permitted move raises <paramref name="sign"/> × the row's variable.</summary>
    public static double UsefulNorm(ReadOnlySpan<double> row, double sign, ReadOnlySpan<double> canRise, ReadOnlySpan<double> canFall)
    {
        Lanes sum = Lanes.Zero, scale = Vector256.Create(sign);
        for (int j = 0; j < row.Length; j += Width)
        {
            var entry = scale * At(row, j);
            var gain = Fast.Max(entry * At(canRise, j), -entry * At(canFall, j));
            gain = Fast.Max(gain, Lanes.Zero);
            sum = Fast.MultiplyAdd(gain, gain, sum);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>
    /// The dual ratio test's first pass: fills in each slot's gain as in <see cref="UsefulNorm"/>, and returns the largest
    /// gain / (|reduced cost| + slack), which is one over the longest dual step.
    /// </summary>
    public static double DualRate(
        ReadOnlySpan<double> row, double sign, ReadOnlySpan<double> canRise, ReadOnlySpan<double> canFall, ReadOnlySpan<double> cost, Span<double> gains)
    {
        Lanes rate = Lanes.Zero, scale = Vector256.Create(sign);
        for (int j = 0; j < row.Length; j += Width)
        {
            var entry = scale * At(row, j);
            var gain = Fast.Max(entry * At(canRise, j), -entry * At(canFall, j));
            gain &= Vector256.GreaterThan(gain, Vector256.Create(Tolerances.SmallestPivot));
            Put(gains, j, gain);
            rate = Fast.Max(rate, gain / (Vector256.Abs(At(cost, j)) + Vector256.Create(Tolerances.Optimality)));
        }

        return Largest(rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Largest(Lanes lanes) => Fast.Max(Fast.Max(lanes[0], lanes[1]), Fast.Max(lanes[2], lanes[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Relaxed(Lanes room) => Vector256.ConditionalSelect(
        Vector256.LessThan(room, Vector256.Create(-Tolerances.Feasibility)),
        room,
        Fast.Max(room + Vector256.Create(Tolerances.Feasibility / 2), Vector256.Create(Tolerances.Feasibility / 128)));
}
