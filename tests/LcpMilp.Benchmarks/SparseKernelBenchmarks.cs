using BenchmarkDotNet.Attributes;
using LcpMilp.Numerics;

namespace LcpMilp.Benchmarks;

/// <summary>The sparse LU on the five-point Laplacian of a square grid, with a random third of its columns basic.</summary>
public class SparseKernelBenchmarks
{
    private BasisFactor factor;
    private IndexedVector vector;
    private int[] basic;
    private int next;

    [Params(100, 300)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        int n = Side * Side;
        var random = new Random(1);
        var entries = Enumerable.Range(0, n).SelectMany(i => new[] { i - Side, i - 1, i, i + 1, i + Side }
            .Where(j => j >= 0 && j < n)
            .Select(j => new MatrixEntry(i, j, i == j ? 4 : -1)));
        (factor, vector) = (new BasisFactor(ProblemMatrix.FromEntries(n, n, entries)), new IndexedVector(n));
        basic = [.. Enumerable.Range(0, n).Select(i => random.Next(3) == 0 ? i : n + i)];
        factor.Factorize(basic);
    }

    [Benchmark]
    public int Factorize() => factor.Factorize(basic);

    [Benchmark]
    public int SolveUnitVector()
    {
        next = (next + 7919) % basic.Length;
        vector.Clear();
        vector.Append(next, 1);
        factor.Solve(vector);
        return vector.Count;
    }
}
