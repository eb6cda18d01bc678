using System.Runtime.InteropServices;

namespace LcpMilp.Cli;

/// <summary>SIGXFSZ, which ends a process that passes the limit on a file's size.</summary>
internal static class FileSizeSignal
{
    private const int Number = 25;
    private const nint Ignored = 1;

    /// <summary>The write then fails instead, so that it can be reported and its draft removed.</summary>
    public static void Ignore()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetHandler(Number, Ignored);
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);
}
