using System.Runtime.InteropServices;

namespace LcpMilp.Backends.Highs;

/// <summary>The part of highs_c_api.h that is used, for a build with 32-bit indices.</summary>
internal static unsafe partial class HighsApi
{
    public const int Error = -1;
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int FeasibleSolution = 2;

    private const string Library = NativeLibraries.Highs;

    public enum Callback
    {
        Logging = 0,
        SimplexInterrupt = 1,
        IpmInterrupt = 2,
        MipInterrupt = 6,
    }

    public enum ModelStatus
    {
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        Unbounded = 10,
        ObjectiveBound = 11,
        ObjectiveTarget = 12,
        TimeLimit = 13,
        IterationLimit = 14,
        SolutionLimit = 16,
        Interrupt = 17,
    }

    public static NativeHandle Create()
    {
        NativeLibraries.Require(Library, nameof(Highs_getCallbackDataOutItem));
        var highs = new NativeHandle(Highs_create(), Highs_destroy);
        if (Highs_getSizeofHighsInt(highs) != sizeof(int))
        {
            highs.Dispose();
            throw new UnsupportedSolveException("this HiGHS library has 64-bit indices; use one built without HIGHSINT64");
        }

        return highs;
    }

    [LibraryImport(Library)]
    public static partial nint Highs_version();

    [LibraryImport(Library)]
    public static partial int Highs_passMip(
        NativeHandle highs, int columns, int rows, int entries, int format, int sense, double offset,
        ReadOnlySpan<double> cost, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values, ReadOnlySpan<int> integrality);

    /// <summary>Parses the text as the type of the option, whichever that is.</summary>
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(NativeHandle highs, string option, string value);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(NativeHandle highs, delegate* unmanaged<Callback, nint, nint, int*, nint, void> callback, nint data);

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(NativeHandle highs, Callback type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long* Highs_getCallbackDataOutItem(nint data, string item);

    [LibraryImport(Library)]
    public static partial int Highs_run(NativeHandle highs);

    [LibraryImport(Library)]
    public static partial ModelStatus Highs_getModelStatus(NativeHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(NativeHandle highs, Span<double> values, nint columnDuals, nint rowValues, nint rowDuals);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(NativeHandle highs, string info, out int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getInt64InfoValue(NativeHandle highs, string info, out long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(NativeHandle highs, string info, out double value);

    /// <summary>Ends the workers of the calling thread, whose number is otherwise fixed by its first solve.</summary>
    [LibraryImport(Library)]
    public static partial void Highs_resetGlobalScheduler(int blocking);

    [LibraryImport(Library)]
    private static partial nint Highs_create();

    [LibraryImport(Library)]
    private static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getSizeofHighsInt(NativeHandle highs);
}
