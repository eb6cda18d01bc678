using System.Runtime.InteropServices;
using static LcpMilp.Backends.Scip.ScipApi;

namespace LcpMilp.Backends.Scip;

/// <summary>Sends SCIP's messages to a log, and keeps its errors, which it would print even when quiet, for the result.</summary>
internal static unsafe class ScipMessages
{
    private const string ErrorHeaderEnd = "ERROR: ";

    [ThreadStatic]
    private static string? firstError;

    /// <summary>The first error on this thread since <see cref="Route"/>, after a colon; or nothing.</summary>
    public static string FirstError => firstError is null ? "" : $": {firstError}";

    /// <summary>The log's handle must outlive the instance.</summary>
    public static void Route(NativeHandle scip, GCHandle<TextWriter?> log)
    {
        firstError = null;
        SCIPmessageSetErrorPrinting(&OnError, 0);
        uint isQuiet = log.Target is null ? 1u : 0u;
        ScipException.ThrowIfFailed(SCIPmessagehdlrCreate(out nint handler, 1, 0, isQuiet, &OnMessage, &OnMessage, &OnMessage, 0, GCHandle<TextWriter?>.ToIntPtr(log)));
        int code = SCIPsetMessagehdlr(scip, handler);
        _ = SCIPmessagehdlrRelease(ref handler);
        ScipException.ThrowIfFailed(code);
    }

    [UnmanagedCallersOnly]
    private static void OnMessage(nint handler, nint file, nint message) =>
        BackendSupport.TryLog(GCHandle<TextWriter?>.FromIntPtr(SCIPmessagehdlrGetData(handler)).Target, Marshal.PtrToStringUTF8(message));

    [UnmanagedCallersOnly]
    private static void OnError(nint data, nint file, nint message)
    {
        if (Marshal.PtrToStringUTF8(message) is { } text && !text.EndsWith(ErrorHeaderEnd, StringComparison.Ordinal))
        {
            firstError ??= text.Trim();
        }
    }
}
