using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Transforms;

/// <summary>Multipliers of a model's rows and bounds, and what they prove.</summary>
internal static class LpEvidence
{
    /// <summary>Optimal multipliers, or a Farkas ray; null if the cost is unbounded.</summary>
    public static (double[] Multipliers, bool IsFarkas)? Of(PairedSystem model)
    {
        var engine = new Engine(Scaling.With(model, [.. Enumerable.Repeat(1.0, model.Variables)]), new SolveContext());
        using var vertex = new Vertex(engine.System);
        double[] cost = [.. model.Cost ?? new double[model.Columns], .. new double[model.Rows]], reduced = new double[vertex.Tableau.PaddedSlots];
        var status = engine.Restore(vertex);
        if (status == LpStatus.Infeasible)
        {
            return (engine.Farkas.Ray.Values[..model.Rows], true);
        }

        if (status != LpStatus.Optimal || engine.Primal.Run(vertex, cost) != LpStatus.Optimal)
        {
            return null;
        }

        Simplex.ReducedCosts(vertex, cost, new IndexedVector(model.Rows), reduced);
        return ([.. vertex.Tableau.Place[model.Columns..].Select(place => place < 0 ? reduced[~place] : 0)], false);
    }

    /// <summary>The least that the cost can be, by these multipliers. Without the cost, a positive value shows that there is no point.</summary>
    public static double Bound(PairedSystem model, double[] multipliers, bool isFarkas)
    {
        double[] weights = [.. (isFarkas ? null : model.Cost) ?? new double[model.Columns], .. multipliers];
        foreach (var (row, column, value) in model.Matrix.Entries)
        {
            weights[column] -= value * multipliers[row];
        }

        return weights.Select((weight, v) => Math.Abs(weight) < 1e-11 ? 0 : weight * (weight > 0 ? model.Lower : model.Upper)[v]).Sum()
            - multipliers.Zip(model.Constant, (y, constant) => y * constant).Sum();
    }
}
