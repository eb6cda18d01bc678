using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using LcpMilp.Numerics;

namespace LcpMilp.Benchmarks;

/// <summary>Our half of <c>bench/factor.py</c>: times the sparse factorisation of one matrix, and prints JSON.</summary>
internal static class FactorTiming
{
    /// <param name="path">The order, row starts and columns as 32-bit integers, then the values and a right-hand side as doubles.</param>
    /// <param name="repeats">The least time of this many counts.</param>
    /// <param name="threads">The number of threads.</param>
    public static void Run(string path, int repeats, int threads)
    {
        using var file = File.OpenRead(path);
        int n = Read<int>(file, 1)[0];
        int[] start = Read<int>(file, n + 1), columns = Read<int>(file, start[n]);
        var matrix = new ProblemMatrix(n, start, columns, Read<double>(file, start[n]));
        double[] rhs = Read<double>(file, n), x = [];
        bool symmetric = SquareMatrices.IsSymmetric(matrix);
        var context = new SolveContext { Threads = threads };
        double first = double.MaxValue, again = first, solve = first;
        SparseAnalysis? analysis = null;
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            // As in lcp solve --repeat, a run reuses the last one's memory.
            analysis = null;
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            analysis = SparseAnalysis.Of(matrix, context, factorisations: 1)!;
            var factor = new SparseFactor(analysis, symmetric, context);
            bool isDone = factor.Factorize(matrix.Values, [], default);
            first = Math.Min(first, Lap(ref began));
            isDone &= factor.Factorize(matrix.Values, [], default);
            again = Math.Min(again, Lap(ref began));
            factor.Solve(x = isDone ? [.. rhs] : throw new InvalidDataException("a pivot is not positive"));
            solve = Math.Min(solve, Lap(ref began));
        }

        File.WriteAllBytes(path + ".x", MemoryMarshal.AsBytes(x.AsSpan()));
        Console.WriteLine(JsonSerializer.Serialize(new { first, again, solve, entries = analysis?.Entries, work = analysis?.Work }));
    }

    private static double Lap(ref long began)
    {
        long before = began;
        return Stopwatch.GetElapsedTime(before, began = Stopwatch.GetTimestamp()).TotalSeconds;
    }

    private static T[] Read<T>(Stream stream, int count)
        where T : struct
    {
        var items = new T[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }
}
