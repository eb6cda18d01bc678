using LcpMilp.Modelling;

namespace LcpMilp.TestSupport;

// The back end of docs/backends.md. It lives here because this project sees only the public API.
public sealed class TryEverythingBackend : IBackend
{
    public string Name => "try-everything";

    public string Version => "1.0";

    public ModelFeatures Features => ModelFeatures.None;

    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        double[] point = [.. model.Lower];
        double[]? best = null;
        for (long nodes = 1; !cancellation.IsCancellationRequested; nodes++)
        {
            if (Holds(model, point) && (best is null || model.ObjectiveAt(point) < model.ObjectiveAt(best)))
            {
                best = [.. point];
            }

            int j = 0;
            for (; j < point.Length && ++point[j] > model.Upper[j]; j++)
            {
                point[j] = model.Lower[j];
            }

            if (j == point.Length)
            {
                return new BackendResult(best is null ? BackendStatus.Infeasible : BackendStatus.Solved) { Values = best, Nodes = nodes };
            }
        }

        return BackendResult.Stopped(StopReason.Cancelled) with { Values = best };
    }

    private static bool Holds(Model model, double[] point) => Enumerable.Range(0, model.RowCount).All(row =>
    {
        double sum = model.VariablesOf(row).ToArray().Select((j, k) => model.CoefficientsOf(row)[k] * point[j]).Sum();
        return model.RowLower[row] <= sum && sum <= model.RowUpper[row];
    });
}
