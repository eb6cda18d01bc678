using System.Runtime.InteropServices;

namespace LcpMilp.Backends.Cbc;

/// <summary>The part of Cbc_C_Interface.h, version 2.10, that is used.</summary>
internal static unsafe partial class CbcApi
{
    private const string Library = NativeLibraries.Cbc;

    public static string Load()
    {
        NativeLibraries.Require(Library, nameof(Cbc_addCutCallback));
        string version = Marshal.PtrToStringUTF8(Cbc_getVersion())!;
        return version.StartsWith("2.10", StringComparison.Ordinal) ? version : throw new UnsupportedSolveException($"this CBC library is version {version}; use version 2.10");
    }

    public static NativeHandle Create()
    {
        Load();
        return new NativeHandle(Cbc_newModel(), Cbc_deleteModel);
    }

    [LibraryImport(Library)]
    public static partial void Cbc_loadProblem(
        NativeHandle cbc, int columns, int rows, ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values,
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> cost, ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper);

    [LibraryImport(Library)]
    public static partial void Cbc_setInteger(NativeHandle cbc, int column);

    [LibraryImport(Library)]
    public static partial void Cbc_setLogLevel(NativeHandle cbc, int level);

    /// <summary>Adds "-name value" to the command line that the solve runs.</summary>
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void Cbc_setParameter(NativeHandle cbc, string name, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void Cbc_addCutCallback(NativeHandle cbc, delegate* unmanaged<nint, nint, nint, void> callback, string name, nint data);

    [LibraryImport(Library)]
    public static partial void OsiCuts_addRowCut(nint cuts, int count, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, byte sense, double bound);

    [LibraryImport(Library)]
    public static partial int Cbc_solve(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isProvenOptimal(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isProvenInfeasible(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isContinuousUnbounded(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isAbandoned(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isNodeLimitReached(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isSecondsLimitReached(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_isSolutionLimitReached(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial double* Cbc_bestSolution(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial double Cbc_getBestPossibleObjValue(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_getIterationCount(NativeHandle cbc);

    [LibraryImport(Library)]
    public static partial int Cbc_getNodeCount(NativeHandle cbc);

    [LibraryImport(Library)]
    private static partial nint Cbc_getVersion();

    [LibraryImport(Library)]
    private static partial nint Cbc_newModel();

    [LibraryImport(Library)]
    private static partial void Cbc_deleteModel(nint cbc);
}
