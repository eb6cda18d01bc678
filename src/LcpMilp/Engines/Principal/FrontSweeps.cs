using System.Runtime.InteropServices;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Projected over-relaxation in a band around some variables, with all others held. A misplaced edge of the contact region changes
/// the solution elsewhere only to second order, so this moves the edge nearly to its place for a small part of a factorisation's cost.
/// </summary>
internal sealed class FrontSweeps(MixedLcp problem, SolveContext context)
{
    /// <summary>How far the band reaches to each side. The relaxation and the sweeps suit a grid of that width.</summary>
    private const int Layers = 12;

    private const int Sweeps = 40;
    private const double Relaxation = 1.75;

    /// <summary>Steps that grow this much show that the matrix does not bear over-relaxation.</summary>
    private const double Diverging = 10;

    private readonly double[] q = problem.Q.Raw(), lower = problem.Lower.Raw(), upper = problem.Upper.Raw();
    private readonly bool[] isInBand = new bool[problem.Order];
    private readonly List<int> band = [];
    private readonly List<(double Before, double InverseDiagonal)> saved = [];
    private double relaxation = Relaxation;

    /// <summary>The variables at a bound that have a neighbour between its bounds.</summary>
    public int[] Front(double[] z)
    {
        List<int> front = [];
        for (int i = 0; i < z.Length; i++)
        {
            foreach (int j in z[i] == lower[i] || z[i] == upper[i] ? problem.M.ColumnsOf(i) : [])
            {
                if (z[j] > lower[j] && z[j] < upper[j])
                {
                    front.Add(i);
                    break;
                }
            }
        }

        return [.. front];
    }

    /// <summary>Improves a point within its bounds, or leaves it as it is.</summary>
    public void Relax(double[] z, ReadOnlySpan<int> around)
    {
        FindBand(around);
        saved.Clear();
        band.ForEach(i => saved.Add((z[i], problem.M[i, i] > 0 ? 1 / problem.M[i, i] : 0)));
        while (!TrySweeps(z))
        {
            for (int k = 0; k < band.Count; k++)
            {
                z[band[k]] = saved[k].Before;
            }

            relaxation = relaxation > 1 ? 1 : 0;
        }
    }

    private void FindBand(ReadOnlySpan<int> around)
    {
        band.Clear();
        band.AddRange(around);
        band.ForEach(i => isInBand[i] = true);
        for (int layer = 0, next = 0; layer < Layers; layer++)
        {
            for (int end = band.Count; next < end; next++)
            {
                foreach (int j in problem.M.ColumnsOf(band[next]))
                {
                    if (!isInBand[j])
                    {
                        isInBand[j] = true;
                        band.Add(j);
                    }
                }
            }
        }

        band.ForEach(i => isInBand[i] = false);
        band.Sort();
    }

    private bool TrySweeps(double[] z)
    {
        double first = 0;
        for (int sweep = 0; sweep < Sweeps && relaxation > 0 && !context.ShouldStop(); sweep++)
        {
            double steps = Sweep(z, sweep < Sweeps - 2 ? relaxation : 1);
            first = sweep == 0 ? steps : first;
            if (!(steps <= Diverging * first))
            {
                return false;
            }
        }

        return true;
    }

    private double Sweep(double[] z, double factor)
    {
        var indices = CollectionsMarshal.AsSpan(band);
        var rows = CollectionsMarshal.AsSpan(saved);
        double steps = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            int i = indices[k];
            double w = Residuals.Row(problem.M, i, q[i], z).Value;
            double next = Fast.Min(Fast.Max(z[i] - (w * (factor * rows[k].InverseDiagonal)), lower[i]), upper[i]);
            steps += Math.Abs(next - z[i]);
            z[i] = next;
        }

        return steps;
    }
}
