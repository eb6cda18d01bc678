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
    public string Version => BackendSupport.WithOrTools(CpSatRun.Version);

    /// <inheritdoc/>
    public ModelFeatures Features => ModelFeatures.None;

    /// <inheritdoc/>
    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(request);
        BackendSupport.RefuseIterationLimit(this, request);
        return BackendSupport.AnswerAtOnce(this, model, request, cancellation)
            ?? BackendSupport.WithOrTools(() => CpSatRun.Solve(model, request, settings ?? new(), cancellation));
    }
}
