using LcpMilp.Backends.CpSat;
using LcpMilp.Modelling;

namespace LcpMilp.Backends;

/// <summary>The CP-SAT solver of OR-Tools. It works in integer arithmetic, and takes all-integer models only. Its nodes are its conflicts.</summary>
/// <param name="settings">Options by the names in sat_parameters.proto, such as <c>linearization_level</c>, and a log.</param>
public sealed class CpSatBackend(BackendSettings? settings = null) : IBackend
{
    /// <inheritdoc/>
    public string Name => "cp-sat";

    /// <inheritdoc/>
    public string Version => WithOrTools(CpSatRun.Version);

    /// <inheritdoc/>
    public ModelFeatures Features => ModelFeatures.None;

    /// <inheritdoc/>
    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(request);
        BackendSupport.RefuseIterationLimit(this, request);
        return BackendSupport.AnswerAtOnce(this, model, request, cancellation) ?? WithOrTools(() => CpSatRun.Solve(model, request, settings ?? new(), cancellation));
    }

    private static T WithOrTools<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or FileNotFoundException)
        {
            throw new UnsupportedSolveException("the OR-Tools library for this platform cannot be loaded; use another back end");
        }
    }
}
