namespace LcpMilp.Backends.Scip;

/// <summary>A call into SCIP returned an error. It never leaves the back end, which reports it as a result.</summary>
internal sealed class ScipException(string message) : InvalidOperationException(message)
{
    public static void ThrowIfFailed(int code)
    {
        if (code != ScipApi.Okay)
        {
            throw new ScipException($"SCIP failed with code {code}{ScipMessages.FirstError}");
        }
    }
}
