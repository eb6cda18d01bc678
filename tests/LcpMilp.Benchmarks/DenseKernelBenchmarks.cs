using BenchmarkDotNet.Attributes;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Benchmarks;

/// <summary>The parts of one pivot, at a feasible vertex of a full random matrix.</summary>
public class DenseKernelBenchmarks
{
    private Vertex vertex;
    private DenseTableau tableau;
    private DenseEdgeScan scan;
    private double[] weights;
    private int pivotRow;

    [Params(50, 150)]
    public int Order { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, Order).Select(_ => Enumerable.Range(0, Order).Select(_ => random.NextDouble() - 0.5).ToArray())];
        var engine = new Engine(Scaling.Of(PairedSystem.From(Lcp.FromRows(rows, rows.Select(row => 0.1 - row.Sum())))), new SolveContext());
        (vertex, scan) = (new Vertex(engine.System), new DenseEdgeScan(engine.System));
        engine.Restore(vertex);
        tableau = (DenseTableau)vertex.Tableau;
        weights = new double[tableau.PaddedSlots];
        vertex.LoadColumn(0);
        pivotRow = Enumerable.Range(0, Order).MaxBy(i => Math.Abs(vertex.Column.Values[i]));
    }

    /// <summary>Exchanging the same row and slot twice restores the tableau, so the numbers stay bounded.</summary>
    [Benchmark(OperationsPerInvoke = 2)]
    public void RankOneUpdate()
    {
        for (int k = 0; k < 2; k++)
        {
            vertex.LoadColumn(0);
            tableau.Exchange(pivotRow, 0, vertex.Column);
        }
    }

    [Benchmark]
    public int SteepestEdgePricing()
    {
        tableau.EdgeWeights(weights);
        return Kernels.SteepestSlot(tableau.Row(pivotRow), vertex.CanRise, vertex.CanFall, weights);
    }

    [Benchmark]
    public int RatioTestOfOneEdge() => RatioTest.Follow(vertex, 0, 1).Row;

    [Benchmark]
    public int StepTestOfAllEdges() => scan.Best(vertex, tableau, 0).Slot;
}
