using LcpMilp.Formats;
using static System.FormattableString;

namespace LcpMilp.Benchmarks;

/// <summary>Prints the simulated efficiency of a refutation on many ranks, as it was recorded and as 128 copies.</summary>
internal static class ScalingReport
{
    private const double Latency = 50e-6;

    public static void Print(string path)
    {
        var tree = RecordedTree.Of(ProblemFile.Read(path));
        Console.WriteLine(Invariant($"{tree.Seconds.Count} nodes in {tree.Seconds.Sum():F1} s; a piece takes {1e3 * tree.PieceSeconds:F2} ms to start\n"));
        Console.WriteLine("| One rank, s | Ranks | Efficiency | Starting pieces | Idle | Rank 0 on messages | Pieces |\n|---|---|---|---|---|---|---|");
        foreach (int copies in new[] { 1, 128 })
        {
            foreach (int ranks in new[] { 16, 128, 1024 })
            {
                var (efficiency, starting, coordinating, pieces) = new SimulatedJob(tree, copies, ranks, Latency).Run();
                Console.WriteLine(Invariant(
                    $"| {copies * tree.Seconds.Sum():F0} | {ranks} | {efficiency:P0} | {starting:P0} | {1 - efficiency - starting:P0} | {coordinating:P0} | {pieces} |"));
            }
        }
    }
}
