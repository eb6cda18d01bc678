using System.Runtime.InteropServices;

namespace LcpMilp.Backends.Cbc;

/// <summary>
/// CBC's LP solver installs its own handler of SIGINT while it works, which swallows Ctrl-C, and has no setting against that.
/// This keeps putting the process's handler back until it is disposed.
/// </summary>
internal sealed partial class InterruptKeeper : IDisposable
{
    private const int Interrupt = 2;

    /// <summary>Room for a struct sigaction on any platform. It is only saved and restored, never read.</summary>
    private const int ActionWords = 64;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(5);

    private readonly long[] action = new long[ActionWords];
    private readonly ManualResetEventSlim ended = new();
    private readonly Thread? keeper;

    /// <param name="flushesLog">Whether to flush the C library's streams as well, in which CBC's log would wait until the process ends.</param>
    public InterruptKeeper(bool flushesLog)
    {
        if (!OperatingSystem.IsWindows() && Sigaction(Interrupt, null, action) == 0)
        {
            keeper = new Thread(() => Keep(flushesLog)) { IsBackground = true };
            keeper.Start();
        }
    }

    public void Dispose()
    {
        ended.Set();
        keeper?.Join();
        ended.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial int Sigaction(int signal, [In] long[]? replacement, [Out] long[]? previous);

    [LibraryImport("libc", EntryPoint = "fflush")]
    private static partial int Flush(nint stream);

    private void Keep(bool flushesLog)
    {
        for (bool isLast = false; !isLast;)
        {
            isLast = ended.Wait(Interval);
            _ = Sigaction(Interrupt, action, null);
            _ = flushesLog ? Flush(0) : 0;
        }
    }
}
