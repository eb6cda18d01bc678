using System.Diagnostics.CodeAnalysis;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Pivoting;

/// <summary>The answer of a <see cref="LinearProgram"/>, in original units.</summary>
/// <param name="Status">Optimal, infeasible, unbounded, or stopped by a limit or by a problem too large to settle exactly.</param>
/// <param name="Values">Every variable at a vertex; empty unless optimal or unbounded.</param>
/// <param name="Conflict">When infeasible, the fixed sides that the ray needs.</param>
/// <param name="Objective">The cost at <paramref name="Values"/>.</param>
internal sealed record LpAnswer(LpStatus Status, double[] Values, Side[] Conflict, double Objective);

/// <summary>A system's rows and bounds without its pairs. Each solve starts from the basis of the one before.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Disposing a vertex only hands a buffer back to a pool.")]
internal sealed class LinearProgram
{
    private const double Rounding = 1e-13;
    private const int ExactIsCheap = 200;
    private const int ExactOptimumIsCheap = 48;

    /// <summary>The effort to spend on confirming a point that holds within the tolerance.</summary>
    private static readonly Budget ConfirmingBudget = Budget.Milliseconds(100);

    private readonly Engine engine;
    private readonly Vertex vertex;
    private Side[] held = [];

    public LinearProgram(PairedSystem system, SolveContext context)
    {
        engine = new Engine(Scaling.Of(system), context);
        vertex = new Vertex(engine.System);
    }

    /// <summary>Finds a vertex with the given sides holding, that minimises the cost (by variable, columns then rows) if there is one.</summary>
    public LpAnswer Solve(ReadOnlySpan<Side> fixedSides, ReadOnlySpan<double> cost = default)
    {
        foreach (var side in held)
        {
            vertex.Release(side.Variable);
        }

        held = fixedSides.ToArray();
        foreach (var side in held)
        {
            if (vertex.IsExcluded(side))
            {
                return new LpAnswer(LpStatus.Infeasible, [], [new Side(side.Code ^ 1), side], 0);
            }

            vertex.Fix(side);
        }

        double[] scaledCost = engine.Scaling.ScaleCost(cost, out double costUnit);
        var status = engine.Restore(vertex);
        if (status == LpStatus.Optimal)
        {
            vertex.Refine();
            status = engine.Primal.Run(vertex, scaledCost);
        }

        return status switch
        {
            LpStatus.Infeasible => new LpAnswer(status, [], Array.FindAll(held, engine.Farkas.Needs), 0),
            LpStatus.Optimal or LpStatus.Unbounded when !cost.IsEmpty && IsFragile => SolveExactly(scaledCost, costUnit, cost),
            LpStatus.Optimal or LpStatus.Unbounded => At(status, VertexValues(), cost),
            LpStatus.Trouble => SolveExactly(scaledCost, costUnit, cost),
            _ => new LpAnswer(LpStatus.Stopped, [], [], 0),
        };
    }

    /// <summary>Whether the rows and bounds have a point: optimal, infeasible or stopped. One found only within the tolerance is confirmed exactly.</summary>
    public LpStatus DecideFeasibility()
    {
        var status = Solve([]).Status;
        if (status != LpStatus.Optimal)
        {
            return status;
        }

        // On a small system exact arithmetic is cheap, so a variable that merely seems to be on its bound is doubted too.
        double doubted = engine.System.Variables <= ExactIsCheap ? -Rounding : Rounding;
        bool isClose = Enumerable.Range(0, engine.System.Rows)
            .Any(i => Math.Max(vertex.RowLower[i] - vertex.RowValue[i], vertex.RowValue[i] - vertex.RowUpper[i]) is var outside && outside > doubted && outside != 0);
        bool isFar = Kernels.MagnitudeRange(vertex.RowValue).Most > Tolerances.FarBound;
        bool isDoubtful = isClose || isFar || engine.System.Rounding.NeedsEveryDigit;
        return isDoubtful && engine.SettleExactly(vertex, budget: ConfirmingBudget).Ray is not null ? LpStatus.Infeasible : status;
    }

    /// <summary>Whether an optimum in floating point may be off, on a system small enough to do better.</summary>
    private bool IsFragile => engine.System.Variables <= ExactOptimumIsCheap
        && (engine.System.Rounding.HasWideRange || Kernels.MagnitudeRange(vertex.RowValue).Most > Tolerances.FarBound);

    private LpAnswer At(LpStatus status, double[] scaledValues, ReadOnlySpan<double> cost)
    {
        double[] values = engine.Scaling.Unscale(scaledValues);
        double objective = 0;
        for (int v = 0; v < cost.Length; v++)
        {
            objective += cost[v] * values[v];
        }

        return new LpAnswer(status, values, [], objective);
    }

    private double[] VertexValues()
    {
        vertex.Refine();
        double[] values = new double[engine.System.Variables];
        for (int v = 0; v < values.Length; v++)
        {
            double x = vertex.ValueOf(v);
            values[v] = x <= vertex.Lower[v] + Rounding ? vertex.Lower[v] : x >= vertex.Upper[v] - Rounding ? vertex.Upper[v] : x;
        }

        return values;
    }

    private LpAnswer SolveExactly(double[] scaledCost, double costUnit, ReadOnlySpan<double> cost)
    {
        var verdict = engine.SettleExactly(vertex, scaledCost, costUnit);
        return verdict.Values is { } exact
            ? At(verdict.IsUnbounded ? LpStatus.Unbounded : LpStatus.Optimal, Array.ConvertAll(exact, value => value.ToDouble()), cost)
            : verdict.Ray is null ? new LpAnswer(LpStatus.Stopped, [], [], 0) : new LpAnswer(LpStatus.Infeasible, [], held, 0);
    }
}
