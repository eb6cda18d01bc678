namespace LcpMilp.Numerics;

/// <summary>
/// The whole solutions of some equations, as Origin + Σ zₖ Vectors[k] for all whole z. Every step is unimodular and done in integers, so
/// that stays exact whatever guides the steps. Arithmetic that would overflow throws <see cref="OverflowException"/>.
/// </summary>
internal sealed class LatticeBasis
{
    /// <summary>All whole points, before any equation.</summary>
    public LatticeBasis(int length)
    {
        Origin = new long[length];
        for (int k = 0; k < length; k++)
        {
            Vectors.Add(new long[length]);
            Vectors[k][k] = 1;
        }
    }

    private LatticeBasis(LatticeBasis other) =>
        (Origin, Vectors) = ([.. other.Origin], other.Vectors.ConvertAll(vector => (long[])[.. vector]));

    public long[] Origin { get; }

    public List<long[]> Vectors { get; } = [];

    public int Rank => Vectors.Count;

    public long LargestEntry => Vectors.Count == 0 ? 0 : Vectors.Max(vector => Math.Max(vector.Max(), -vector.Min()));

    /// <summary>target += factor × source.</summary>
    public static void Add(long[] target, long factor, long[] source)
    {
        for (int j = 0; j < target.Length && factor != 0; j++)
        {
            target[j] = checked(target[j] + (factor * source[j]));
        }
    }

    public LatticeBasis Shuffled(SplitMix random)
    {
        var copy = new LatticeBasis(this);
        for (int k = Rank - 1; k > 0; k--)
        {
            int other = random.Next(k + 1);
            (copy.Vectors[k], copy.Vectors[other]) = (copy.Vectors[other], copy.Vectors[k]);
        }

        return copy;
    }

    public long[] PointAt(ReadOnlySpan<int> coefficients)
    {
        long[] point = [.. Origin];
        for (int k = 0; k < Rank; k++)
        {
            Add(point, coefficients[k], Vectors[k]);
        }

        return point;
    }

    /// <summary>
    /// Keeps the points that satisfy one more equation; false if there are none. Euclid's algorithm runs on the equation's values at the
    /// vectors until one is left. Reducing the largest by the next largest, as Brun did, keeps the entries small.
    /// </summary>
    public bool TryRestrict(int[] variables, long[] weights, long rightSide)
    {
        Int128 ValueAt(long[] vector)
        {
            Int128 sum = 0;
            for (int k = 0; k < variables.Length; k++)
            {
                sum = checked(sum + ((Int128)weights[k] * vector[variables[k]]));
            }

            return sum;
        }

        var missing = checked(rightSide - ValueAt(Origin));
        PriorityQueue<(long[] Vector, Int128 Value), Int128> largestFirst = new();
        foreach (long[] vector in Vectors)
        {
            if (ValueAt(vector) is var value && value != 0)
            {
                largestFirst.Enqueue((vector, value), -Int128.Abs(value));
            }
        }

        while (largestFirst.TryDequeue(out var largest, out _))
        {
            long steps = NearestQuotient(missing, largest.Value);
            Add(Origin, steps, largest.Vector);
            missing -= steps * largest.Value;
            if (!largestFirst.TryPeek(out var next, out _))
            {
                Vectors.Remove(largest.Vector);
                break;
            }

            long times = NearestQuotient(largest.Value, next.Value);
            Add(largest.Vector, -times, next.Vector);
            if (largest.Value - (times * next.Value) is var rest && rest != 0)
            {
                largestFirst.Enqueue((largest.Vector, rest), -Int128.Abs(rest));
            }
        }

        return missing == 0;
    }

    private static long NearestQuotient(Int128 dividend, Int128 divisor)
    {
        var (quotient, remainder) = Int128.DivRem(dividend, divisor);
        bool isFar = Int128.Abs(remainder) > Int128.Abs(divisor) / 2;
        return checked((long)(isFar ? quotient + (Int128.Sign(remainder) * Int128.Sign(divisor)) : quotient));
    }
}
