using System.Collections.Concurrent;
using LcpMilp.Runtime;

namespace LcpMilp.Tests.Sharing;

/// <summary>Ranks as threads of this process.</summary>
internal sealed class ThreadRanks(int own, ConcurrentQueue<(int, byte[])>[] inboxes) : IRanks
{
    public int Rank => own;

    public int Count => inboxes.Length;

    /// <summary>Runs a solve on every rank, and returns rank 0's result. The others have no limits and no files, as under MPI.</summary>
    public static T Run<T>(int count, SolveOptions options, Func<SolveOptions, T> solve)
    {
        ConcurrentQueue<(int, byte[])>[] inboxes = [.. Enumerable.Range(0, count).Select(_ => new ConcurrentQueue<(int, byte[])>())];
        string proof = options.ProofPath is null ? null : "/dev/null";
        var helping = options with { NodeLimit = null, PivotLimit = null, CheckpointPath = null, ProofPath = proof };
        Task<T>[] ranks = [.. Enumerable.Range(0, count).Select(rank => Task.Factory.StartNew(
            () => solve((rank == 0 ? options : helping) with { Ranks = new ThreadRanks(rank, inboxes) }), TaskCreationOptions.LongRunning))];
        Assert.True(Task.WaitAll(ranks, TimeSpan.FromMinutes(5)), "a rank did not end");
        return ranks[0].Result;
    }

    public void Send(int rank, byte[] message) => inboxes[rank].Enqueue((own, message));

    public (int Rank, byte[] Message)? Receive() => inboxes[own].TryDequeue(out var message) ? message : null;
}
