using LcpMilp.Modelling;

namespace LcpMilp.Backends.Commercial;

/// <summary>
/// A MILP solver that OR-Tools loads where it is installed. <see cref="BackendCatalog"/> makes those for Gurobi and Xpress.
/// </summary>
internal sealed class LinearSolverBackend(LinearSolverDialect dialect, BackendSettings? settings) : IBackend
{
    public string Name => dialect.Name;

    public string Version => BackendSupport.WithOrTools(() => LinearSolverRun.Version(dialect));

    public ModelFeatures Features => ModelFeatures.Continuous;

    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation) =>
        BackendSupport.AnswerAtOnce(this, model, request, cancellation)
        ?? BackendSupport.WithOrTools(() => LinearSolverRun.Solve(dialect, model, request, settings ?? new(), cancellation));
}
