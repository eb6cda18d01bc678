using System.Runtime.InteropServices;

namespace LcpMilp.Backends.Scip;

/// <summary>The part of SCIP's C API that is used. The numbers are those of version 10, which renumbered the statuses.</summary>
internal static unsafe partial class ScipApi
{
    public const int Okay = 1;
    public const double Infinity = 1e20;

    private const string Library = NativeLibraries.Scip;
    private const int SupportedVersion = 10;

    public enum Status
    {
        Optimal = 1,
        Infeasible = 2,
        Unbounded = 3,
        InfeasibleOrUnbounded = 4,
        UserInterrupt = 10,
        NodeLimit = 20,
        TotalNodeLimit = 21,
        StallNodeLimit = 22,
        TimeLimit = 23,
        MemoryLimit = 24,
        GapLimit = 25,
        PrimalLimit = 26,
        DualLimit = 27,
        SolutionLimit = 28,
        BestSolutionLimit = 29,
        RestartLimit = 30,
    }

    public enum VariableType
    {
        Binary = 0,
        Integer = 1,
        Continuous = 3,
    }

    public enum ParameterType
    {
        Bool,
        Int,
        Long,
        Real,
        Char,
        String,
    }

    public static string Load()
    {
        NativeLibraries.Require(Library, nameof(SCIPcreateConsBasicQuadraticNonlinear));
        string version = $"{SCIPmajorVersion()}.{SCIPminorVersion()}.{SCIPtechVersion()}";
        return SCIPmajorVersion() == SupportedVersion ? version : throw new UnsupportedSolveException($"this SCIP library is version {version}; use version {SupportedVersion}");
    }

    public static NativeHandle Create()
    {
        Load();
        ScipException.ThrowIfFailed(SCIPcreate(out nint scip));
        return new NativeHandle(scip, instance => _ = SCIPfree(ref instance));
    }

    [LibraryImport(Library)]
    public static partial int SCIPincludeDefaultPlugins(NativeHandle scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateProbBasic(NativeHandle scip, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateVarBasic(NativeHandle scip, out nint variable, string name, double lower, double upper, double cost, VariableType type);

    [LibraryImport(Library)]
    public static partial int SCIPaddVar(NativeHandle scip, nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseVar(NativeHandle scip, ref nint variable);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicLinear(
        NativeHandle scip, out nint constraint, string name, int count, ReadOnlySpan<nint> variables, ReadOnlySpan<double> values, double lower, double upper);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicSOS1(NativeHandle scip, out nint constraint, string name, int count, ReadOnlySpan<nint> variables, ReadOnlySpan<double> weights);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicQuadraticNonlinear(
        NativeHandle scip, out nint constraint, string name, int linearCount, ReadOnlySpan<nint> linearVariables, ReadOnlySpan<double> linearValues,
        int productCount, ReadOnlySpan<nint> firsts, ReadOnlySpan<nint> seconds, ReadOnlySpan<double> productValues, double lower, double upper);

    [LibraryImport(Library)]
    public static partial int SCIPaddCons(NativeHandle scip, nint constraint);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseCons(NativeHandle scip, ref nint constraint);

    [LibraryImport(Library)]
    public static partial int SCIPsolve(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial int SCIPinterruptSolve(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial Status SCIPgetStatus(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial nint SCIPgetBestSol(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetSolVal(NativeHandle scip, nint solution, nint variable);

    [LibraryImport(Library)]
    public static partial double SCIPgetDualbound(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial long SCIPgetNTotalNodes(NativeHandle scip);

    [LibraryImport(Library)]
    public static partial long SCIPgetNLPIterations(NativeHandle scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SCIPgetParam(NativeHandle scip, string name);

    [LibraryImport(Library)]
    public static partial ParameterType SCIPparamGetType(nint parameter);

    [LibraryImport(Library)]
    public static partial int SCIPchgBoolParam(NativeHandle scip, nint parameter, uint value);

    [LibraryImport(Library)]
    public static partial int SCIPchgIntParam(NativeHandle scip, nint parameter, int value);

    [LibraryImport(Library)]
    public static partial int SCIPchgLongintParam(NativeHandle scip, nint parameter, long value);

    [LibraryImport(Library)]
    public static partial int SCIPchgRealParam(NativeHandle scip, nint parameter, double value);

    [LibraryImport(Library)]
    public static partial int SCIPchgCharParam(NativeHandle scip, nint parameter, byte value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPchgStringParam(NativeHandle scip, nint parameter, string value);

    [LibraryImport(Library)]
    public static partial int SCIPmessagehdlrCreate(
        out nint handler, uint isBuffered, nint logFile, uint isQuiet, delegate* unmanaged<nint, nint, nint, void> warning,
        delegate* unmanaged<nint, nint, nint, void> dialog, delegate* unmanaged<nint, nint, nint, void> info, nint free, nint data);

    [LibraryImport(Library)]
    public static partial nint SCIPmessagehdlrGetData(nint handler);

    [LibraryImport(Library)]
    public static partial int SCIPmessagehdlrRelease(ref nint handler);

    [LibraryImport(Library)]
    public static partial int SCIPsetMessagehdlr(NativeHandle scip, nint handler);

    [LibraryImport(Library)]
    public static partial void SCIPmessageSetErrorPrinting(delegate* unmanaged<nint, nint, nint, void> print, nint data);

    [LibraryImport(Library)]
    private static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPmajorVersion();

    [LibraryImport(Library)]
    private static partial int SCIPminorVersion();

    [LibraryImport(Library)]
    private static partial int SCIPtechVersion();
}
