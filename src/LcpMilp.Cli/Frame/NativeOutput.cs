using System.Runtime.InteropServices;

namespace LcpMilp.Cli;

/// <summary>Keeps what native solvers print, even when told to be quiet, out of the program's own output.</summary>
internal static class NativeOutput
{
    private const int StandardOutput = 1;
    private const int StandardError = 2;

    /// <summary>Points the C library's standard output at standard error. A stream that is already open keeps the real one.</summary>
    /// <param name="args">The command line. If it names standard output as a file, that must stay what it is.</param>
    public static void Divert(string[] args)
    {
        static bool NamesOutput(string arg) => arg.EndsWith("/dev/stdout", StringComparison.Ordinal) || arg.EndsWith("/fd/1", StringComparison.Ordinal);
        if (!OperatingSystem.IsWindows() && !Array.Exists(args, NamesOutput))
        {
            _ = Duplicate(StandardError, StandardOutput);
        }
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Duplicate(int from, int to);
}
