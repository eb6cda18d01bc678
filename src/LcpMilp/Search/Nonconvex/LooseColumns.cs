using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>
/// The columns that are in no row and no pair. At a minimum each is at its own best value given the others, and where the objective
/// does not curve upwards along it, that may be taken to be a bound.
/// </summary>
internal sealed class LooseColumns
{
    /// <summary>The share of its terms by which a slope is widened.</summary>
    private const double Margin = 1e-13;

    private const int MostSweeps = 200;

    private readonly QuadraticProgram program;
    private readonly Integrality integers;
    private readonly int[] columns;
    private readonly bool[] isTwoValued;

    public LooseColumns(QuadraticProgram program, Integrality integers)
    {
        (this.program, this.integers) = (program, integers);
        var system = program.System;
        bool[] isTied = system.PairedVariables();
        foreach (int j in system.Matrix.Columns.AsSpan(0, system.Matrix.NonzeroCount))
        {
            isTied[j] = true;
        }

        columns =
            Array.FindAll(Indices.Below(system.Columns), j => !isTied[j] && double.IsFinite(Most(j) - Least(j)) && Least(j) < Most(j));
        isTwoValued = new bool[system.Variables];
        Array.ForEach(columns, j => isTwoValued[j] = program.Hessian[j, j] <= 0);
    }

    public bool AreAll => columns.Length == program.System.Columns;

    public bool IsTwoValued(int variable) => isTwoValued[variable];

    /// <summary>Narrows the bounds to the values that can be best. False if there are none.</summary>
    public bool Narrow(double[] lower, double[] upper)
    {
        for (int sweep = 0, changes = 1; sweep < MostSweeps && changes > 0; sweep++)
        {
            changes = 0;
            foreach (int j in columns)
            {
                var (least, most) = BestValues(j, lower, upper);
                (least, most) = (Math.Max(least, lower[j]), Math.Min(most, upper[j]));
                if (isTwoValued[j])
                {
                    (least, most) = (least > Least(j) ? Most(j) : least, most < Most(j) ? Least(j) : most);
                }

                if (least > most)
                {
                    return false;
                }

                if (most - least < 0.9 * (upper[j] - lower[j]))
                {
                    (lower[j], upper[j], changes) = (least, most, changes + 1);
                }
            }
        }

        return true;
    }

    /// <summary>Moves one column after another to its best value, until none gains.</summary>
    public void Descend(double[] x)
    {
        for (int sweep = 0, moves = 1; sweep < MostSweeps && moves > 0; sweep++)
        {
            moves = 0;
            foreach (int j in columns)
            {
                double curvature =
                    program.Hessian[j, j], slope = Residuals.Row(program.Hessian, j, program.Cost[j], x).Value - (curvature * x[j]);
                double best = Best(j, slope, curvature), step = integers.StepOf(j);
                best = step > 0 ? step * Math.Round(best / step) : best;
                moves += Math.Abs(best - x[j]) > Margin * (Most(j) - Least(j)) ? 1 : 0;
                x[j] = best;
            }
        }
    }

    private double Least(int j) => integers.Inward(Side.Lower(j), program.System.Lower[j]);

    private double Most(int j) => integers.Inward(Side.Upper(j), program.System.Upper[j]);

    /// <summary>It never rises with the slope at zero.</summary>
    private double Best(int j, double slope, double curvature)
    {
        if (curvature > 0)
        {
            return Math.Clamp(-slope / curvature, Least(j), Most(j));
        }

        return slope + (curvature * (Least(j) + Most(j)) / 2) > 0 ? Least(j) : Most(j);
    }

    private (double Least, double Most) BestValues(int j, double[] lower, double[] upper)
    {
        var hessian = program.Hessian;
        double low = program.Cost[j], high = low, size = Math.Abs(low), curvature = 0;
        for (int e = hessian.RowStart[j]; e < hessian.RowStart[j + 1]; e++)
        {
            int other = hessian.Columns[e];
            double one = hessian.Values[e] * lower[other], another = hessian.Values[e] * upper[other];
            size += Fast.Max(Math.Abs(one), Math.Abs(another));
            curvature = other == j ? hessian.Values[e] : curvature;
            (low, high) = other == j ? (low, high) : (low + Fast.Min(one, another), high + Fast.Max(one, another));
        }

        double play = (Margin * size) + double.Epsilon, step = integers.StepOf(j);
        double least = Best(j, high + play, curvature), most = Best(j, low - play, curvature);
        return step > 0 ? (step * Math.Floor(least / step), step * Math.Ceiling(most / step)) : (least, most);
    }
}
