using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Looks for a complementary point by following the local minima of f + Σ ρₖ × (product of pair k's gaps) as the weights ρ grow.
/// Each step minimises f plus the tangent of the products, and goes towards that minimum as far as it pays.
/// </summary>
internal sealed class PenaltyDescent(QuadraticProgram program, SearchSystem search, SplitMix random) : IDisposable
{
    private const int MostSteps = 300;
    private const int StepsPerWeight = 3;
    private const double Growth = 1.5;

    /// <summary>The first penalty, as a share of the objective's size.</summary>
    private const double FirstShare = 0.01;

    /// <summary>A pair whose smaller gap is below this has chosen its side.</summary>
    private const double Chosen = 1e-7;

    private readonly KktPoint point = new(program, search.Settings.NewTableau);
    private readonly PairedSystem system = program.System;
    private ActiveSet? solver;
    private Hold[]? rootBasis;

    /// <summary>The values at which the descent ends, by variable; null if the relaxation has no optimum.</summary>
    public double[]? Run()
    {
        point.Restore(rootBasis ?? point.Save());
        if (Minimise(new double[point.Count]) is not { } values)
        {
            return null;
        }

        rootBasis ??= point.Save();
        double products = system.Pairs.Sum(pair => Gap(values, pair.First) * Gap(values, pair.Second));
        double first = FirstShare * Math.Max(Math.Abs(point.Objective), Chosen) / Math.Max(products, Chosen);
        double[] weights = Array.ConvertAll(system.Pairs, _ => first * (0.5 + random.NextDouble()));
        for (int step = 1; step <= MostSteps && Array.Exists(system.Pairs, pair => IsViolated(values, pair)); step++)
        {
            if (Minimise(Tangent(values, weights)) is not { } target)
            {
                break;
            }

            double length = StepLength(values, target, weights);
            for (int v = 0; v < values.Length; v++)
            {
                values[v] += length * (target[v] - values[v]);
            }

            for (int k = 0; k < weights.Length && step % StepsPerWeight == 0; k++)
            {
                weights[k] *= IsViolated(values, system.Pairs[k]) ? Growth : 1;
            }
        }

        point.SetExtraCost(new double[point.Count]);
        return values;
    }

    public void Dispose() => point.Dispose();

    private double Gap(double[] values, Side side) => Math.Max(0, side.Sign * (values[side.Variable] - system.Anchor(side)));

    private bool IsViolated(double[] values, Pair pair) => Math.Min(Gap(values, pair.First), Gap(values, pair.Second)) > Chosen;

    private double[]? Minimise(double[] extraCost)
    {
        point.SetExtraCost(extraCost);
        solver ??= new ActiveSet(point, search.Context, random);
        return solver.Run(double.PositiveInfinity) == LpStatus.Optimal ? point.Values() : null;
    }

    private double[] Tangent(double[] values, double[] weights)
    {
        double[] cost = new double[point.Count];
        foreach (var (k, (first, second)) in system.Pairs.Index())
        {
            cost[first.Variable] += weights[k] * first.Sign * Gap(values, second);
            cost[second.Variable] += weights[k] * second.Sign * Gap(values, first);
        }

        return cost;
    }

    /// <summary>The share of the way to the target at which the penalised objective is least.</summary>
    private double StepLength(double[] values, double[] target, double[] weights)
    {
        double[] move = [.. target.Zip(values, (to, from) => to - from)];
        double slope = Tangent(values, weights).Zip(move, (cost, change) => cost * change).Sum(), curvature = 0;
        for (int j = 0; j < system.Columns; j++)
        {
            double bend = Residuals.Row(program.Hessian, j, 0, move).Value;
            slope += (program.Cost[j] * move[j]) + (bend * values[j]);
            curvature += bend * move[j];
        }

        foreach (var (k, (first, second)) in system.Pairs.Index())
        {
            curvature += 2 * weights[k] * first.Sign * move[first.Variable] * second.Sign * move[second.Variable];
        }

        return curvature > Math.Abs(slope) ? Math.Max(0, -slope / curvature) : 1;
    }
}
