using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace LcpMilp.Backends;

/// <summary>Finds the solvers' shared libraries: the one that an environment variable names, or else the one in the OR-Tools package.</summary>
internal static class NativeLibraries
{
    public const string Highs = "HIGHS";
    public const string Scip = "SCIP";
    public const string Cbc = "CBC";

    private static readonly ConcurrentDictionary<string, nint> Loaded = new();

    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) => Loaded.GetValueOrDefault(name));

    /// <summary>Returns a library's handle. Must come before the first call into it.</summary>
    /// <param name="library">One of this class's constants.</param>
    /// <param name="export">A function that only a recent enough version has.</param>
    public static nint Require(string library, string export) => Loaded.GetOrAdd(library, _ =>
    {
        string variable = $"LCPMILP_{library}_LIBRARY";
        string file = Environment.GetEnvironmentVariable(variable) is { Length: > 0 } named ? named : PackagedName(library);
        string? fault = !NativeLibrary.TryLoad(file, typeof(NativeLibraries).Assembly, null, out nint handle) ? "cannot be loaded"
            : !NativeLibrary.TryGetExport(handle, export, out nint _) ? $"has no {export}"
            : null;
        return fault is null ? handle : throw new UnsupportedSolveException($"the library {file} {fault}; set {variable} to the path of one that works, or use another back end");
    });

    private static string PackagedName(string library)
    {
        var (windows, macOs, linux) = library switch
        {
            Highs => ("highs.dll", "libhighs.1.dylib", "libhighs.so.1"),
            Scip => ("libscip.dll", "libscip.10.0.dylib", "libscip.so.10.0"),
            _ => ("CbcSolver.dll", "libCbcSolver.2.dylib", "libCbcSolver.so.2"),
        };
        return OperatingSystem.IsWindows() ? windows : OperatingSystem.IsMacOS() ? macOs : linux;
    }
}
