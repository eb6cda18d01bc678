using System.Runtime.InteropServices;
using System.Text;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_progress</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CProgress(double Seconds, long Pivots, long Nodes, double Objective, double Bound);

/// <summary>Passes the progress and the log to the caller's functions, and cancels the solve when one asks for it.</summary>
internal sealed unsafe class Watcher : ICallerProgress, IDisposable
{
    private CancellationTokenSource source = new();
    private delegate* unmanaged<void*, CProgress*, int> callback;
    private delegate* unmanaged<void*, byte*, int> log;
    private void* userData;
    private void* logData;
    private int callingThread;

    public Watcher(in COptions options) => Begin(options);

    public bool IsOnCallingThread => Environment.CurrentManagedThreadId == callingThread;

    public CancellationToken Cancellation => source.Token;

    public TextWriter Log => new LineWriter(this);

    /// <summary>Gets ready for a solve on this thread.</summary>
    public void Begin(in COptions options)
    {
        callback = options.Callback;
        userData = options.UserData;
        log = options.Log;
        logData = options.LogData;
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

    private void Pass(string line)
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(line + '\0'))
        {
            if (log is not null && log(logData, text) != 0)
            {
                source.Cancel();
            }
        }
    }

    /// <summary>The log is written in whole lines only.</summary>
    private sealed class LineWriter(Watcher watcher) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void WriteLine(string? value) => watcher.Pass(value ?? "");
    }
}
