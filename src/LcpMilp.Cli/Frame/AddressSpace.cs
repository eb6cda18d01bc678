using System.Runtime.InteropServices;

namespace LcpMilp.Cli;

/// <summary>The limit that ulimit -v sets on Linux. It counts addresses that are reserved and never used.</summary>
internal static class AddressSpace
{
    private const int Resource = 9;
    private const int MostArenasOption = -8;

    /// <summary>Above this there is room for an arena per thread, which is faster.</summary>
    private const ulong Tight = 4UL << 30;

    /// <summary>What to add to a complaint about memory. Empty without a limit.</summary>
    public static string Advice =>
        Limit is { } bytes ? $" within the {bytes >> 20} MB that ulimit -v allows; raise that limit, or set MALLOC_ARENA_MAX=1" : "";

    private static ulong? Limit =>
        OperatingSystem.IsLinux() && GetLimit(Resource, out var limits) == 0 && limits.Soft != nuint.MaxValue ? limits.Soft : null;

    /// <summary>Under a tight limit, keeps the C library from reserving 64 MB for each further thread.</summary>
    public static void Spare()
    {
        try
        {
            if (Limit <= Tight)
            {
                _ = SetAllocatorOption(MostArenasOption, 1);
            }
        }
        catch (EntryPointNotFoundException)
        {
            // Only glibc has these arenas.
        }
    }

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimit(int resource, out Limits limits);

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetAllocatorOption(int option, int value);

    private readonly record struct Limits(nuint Soft, nuint Hard);
}
