using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LcpMilp.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation. Asking again a moment later ends the process at once.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>A parent that passes a signal on makes one key press arrive twice.</summary>
    private static readonly TimeSpan SamePress = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private long firstSignal;

    public Interrupts()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public CancellationToken Token => source.Token;

    /// <summary>The source is left alone, as a handler may still be running.</summary>
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = Stopwatch.GetElapsedTime(firstSignal) < SamePress;
        source.Cancel();
    }
}
