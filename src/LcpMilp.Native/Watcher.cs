using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_progress</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CProgress(double Seconds, long Pivots, long Nodes, double Objective, double Bound);

/// <summary>Passes the progress to the caller's callback, and cancels the solve when that asks for it.</summary>
internal sealed unsafe class Watcher : ICallerProgress, IDisposable
{
    private CancellationTokenSource source = new();
    private delegate* unmanaged<void*, CProgress*, int> callback;
    private void* userData;
    private int callingThread;

    public Watcher(in COptions options) => Begin(options);

    public bool IsOnCallingThread => Environment.CurrentManagedThreadId == callingThread;

    public CancellationToken Cancellation => source.Token;

    /// <summary>Gets ready for a solve on this thread.</summary>
    public void Begin(in COptions options)
    {
        callback = options.Callback;
        userData = options.UserData;
        callingThread = Environment.CurrentManagedThreadId;
        if (source.IsCancellationRequested)
        {
            source.Dispose();
            source = new CancellationTokenSource();
        }
    }

    public void Report(SolveProgress value)
    {
        var progress = new CProgress(
            value.Elapsed.TotalSeconds, value.Pivots, value.Nodes, value.Objective ?? double.NaN, value.Bound ?? double.NaN);
        if (callback is not null && !source.IsCancellationRequested && callback(userData, &progress) != 0)
        {
            source.Cancel();
        }
    }

    public void Dispose() => source.Dispose();
}
