using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// Chooses the pair where both children should close soonest: its two sides are hard to reach, here and at recent nodes, and recent Farkas
/// rays have leaned on them.
/// </summary>
internal sealed class Branching(Engine engine)
{
    /// <summary>The weight of the latest ray in the running share of rays that lean on a variable.</summary>
    private const double Recency = 0.02;

    /// <summary>Added to that share, so that a pair that no ray has needed yet keeps a chance.</summary>
    private const double BaseShare = 0.3;
    private const double Rescale = 1e100;

    /// <summary>A side that cannot be reached at all has a huge distance, which says little of other nodes. Its logarithm is capped.</summary>
    private const double MostSurprise = 8;

    /// <summary>By variable: its share times <see cref="scale"/>, which grows instead of every share decaying.</summary>
    private readonly double[] blame = new double[engine.System.Variables];

    /// <summary>By pair: the running mean of the logarithm of its hardness where it was violated, and the number of those nodes.</summary>
    private readonly double[] usualHardness = new double[engine.System.Pairs.Length];
    private readonly double[] sightings = new double[engine.System.Pairs.Length];
    private double scale = 1;

    /// <summary>Whether the chosen pair's second side is the nearer one.</summary>
    public bool PrefersSecond { get; private set; }

    /// <summary>A violated pair, or −1 if there is none.</summary>
    public int Choose(Vertex vertex)
    {
        var pairs = engine.System.Pairs;
        int best = -1;
        double bestScore = -1;
        for (int p = 0; p < pairs.Length; p++)
        {
            double first = vertex.Gap(pairs[p].First), second = vertex.Gap(pairs[p].Second);
            if (Fast.Min(first, second) <= Tolerances.Feasibility)
            {
                continue;
            }

            first = SquaredDistance(vertex, pairs[p].First, first);
            second = SquaredDistance(vertex, pairs[p].Second, second);
            double shares = Share(pairs[p].First) * Share(pairs[p].Second), hardness = first * second;
            double score = hardness * Usual(p, hardness) * shares * shares;
            if (score > bestScore)
            {
                (best, bestScore, PrefersSecond) = (p, score, second < first);
            }
        }

        return best;
    }

    /// <summary>Takes note of the sides that closed a node.</summary>
    public void Learn(ReadOnlySpan<Side> sides)
    {
        scale /= 1 - Recency;
        foreach (var side in sides)
        {
            blame[side.Variable] += Recency * scale;
        }

        if (scale > Rescale)
        {
            for (int v = 0; v < blame.Length; v++)
            {
                blame[v] /= scale;
            }

            scale = 1;
        }
    }

    /// <summary>What has been learned, for another thread to <see cref="Adopt"/>.</summary>
    public double[] Experience() => [.. blame.Select(amount => amount / scale), .. usualHardness, .. sightings];

    public void Adopt(double[] experience)
    {
        if (experience.Length == blame.Length + (2 * sightings.Length))
        {
            experience.AsSpan(0, blame.Length).CopyTo(blame);
            experience.AsSpan(blame.Length, sightings.Length).CopyTo(usualHardness);
            experience.AsSpan(blame.Length + sightings.Length).CopyTo(sightings);
            scale = 1;
        }
    }

    /// <summary>Takes note of a pair's hardness at this node, and returns its geometric mean over the recent ones.</summary>
    private double Usual(int pair, double hardness)
    {
        double surprise = Math.Clamp(Math.Log(hardness) - usualHardness[pair], -MostSurprise, MostSurprise);
        usualHardness[pair] += surprise * Math.Max(Recency, 1 / ++sightings[pair]);
        return Math.Exp(usualHardness[pair]);
    }

    private double Share(Side side) => BaseShare + (blame[side.Variable] / scale);

    /// <summary>How far the nonbasic variables must move, at the least, to close the side's gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaredDistance(Vertex vertex, Side side, double gap)
    {
        const double leastNorm = 1e-30;
        int row = vertex.Tableau.Place[side.Variable];
        double norm = row >= 0 && vertex.Tableau is DenseTableau dense ? Kernels.UsefulNorm(dense.Row(row), -side.Sign, vertex.CanRise, vertex.CanFall)
            : vertex.IsExcluded(side) ? 0 : 1;
        return gap * gap / (norm + leastNorm);
    }
}
