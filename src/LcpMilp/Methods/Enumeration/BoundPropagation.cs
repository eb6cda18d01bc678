using System.Runtime.CompilerServices;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// Derives bounds on each variable from the rows and the other variables' bounds, and from those the sides that must hold at a node.
/// It tries less and less often while it finds nothing, so it costs little on the dense problems where it cannot help.
/// </summary>
internal sealed class BoundPropagation(PairedSystem system)
{
    private const int MostRounds = 8;
    private const int LongestPause = 1024;
    private const int PatienceSquared = 16;

    /// <summary>Each derived bound is loosened by this share of its row's terms, which is far more than its rounding error.</summary>
    private const double Safety = 1e-7;

    /// <summary>A derived bound that gains less than this is not worth another round.</summary>
    private const double LeastGain = 1e-4;

    private readonly double[] lower = new double[system.Variables];
    private readonly double[] upper = new double[system.Variables];
    private readonly Side[] forced = new Side[2 * system.Pairs.Length];
    private readonly bool[] isForced = new bool[2 * system.Variables];
    private int failures;
    private int skipsLeft;

    /// <summary>Sides that are not fixed yet but must hold. If the node has no point at all, the LP will find that once they are fixed.</summary>
    public ReadOnlySpan<Side> ForcedSides(Vertex vertex)
    {
        if (skipsLeft-- > 0)
        {
            return [];
        }

        vertex.Lower.AsSpan().CopyTo(lower);
        vertex.Upper.AsSpan().CopyTo(upper);
        isForced.AsSpan().Clear();
        int count = 0;
        bool changed = true;
        for (int round = 0; round < MostRounds && changed; round++)
        {
            changed = false;
            for (int i = 0; i < system.Rows; i++)
            {
                changed |= Tighten(i, 1) | Tighten(i, -1);
            }

            foreach (var (first, second) in system.Pairs)
            {
                var side = IsOutOfReach(first) ? second : first;
                if ((side == second || IsOutOfReach(second)) && !vertex.IsFixed(side) && !isForced[side.Code])
                {
                    (forced[count++], isForced[side.Code]) = (side, true);
                    lower[side.Variable] = upper[side.Variable] = system.Anchor(side);
                    changed = true;
                }
            }
        }

        failures = count > 0 ? 0 : Math.Min(LongestPause, failures + 1);
        skipsLeft = Math.Min(LongestPause, failures * failures / PatienceSquared);
        return forced.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOutOfReach(Side side) => side.IsUpper ? upper[side.Variable] < system.Upper[side.Variable] : lower[side.Variable] > system.Lower[side.Variable];

    /// <summary>Uses sign × row ≥ its bound: each term must make up what the others, at their largest, leave.</summary>
    private bool Tighten(int row, double sign)
    {
        var columns = system.Matrix.ColumnsOf(row);
        var values = system.Matrix.ValuesOf(row);
        int variable = system.Columns + row, unbounded = -1;
        double most = sign * system.Constant[row], size = Math.Abs(most);
        for (int k = 0; k < columns.Length; k++)
        {
            double a = sign * values[k], term = a * (a > 0 ? upper : lower)[columns[k]];
            if (double.IsFinite(term))
            {
                (most, size) = (most + term, size + Math.Abs(term));
            }
            else if (unbounded < 0)
            {
                unbounded = k;
            }
            else
            {
                return false;
            }
        }

        most += Safety * (1 + size);
        bool changed = unbounded < 0 && Limit(variable, -sign, -most);
        double slack = most - (sign > 0 ? lower[variable] : -upper[variable]);
        for (int k = Math.Max(0, unbounded), end = unbounded < 0 ? columns.Length : k + 1; k < end && double.IsFinite(slack); k++)
        {
            double a = sign * values[k];
            changed |= Limit(columns[k], a, (unbounded < 0 ? a * (a > 0 ? upper : lower)[columns[k]] : 0) - slack);
        }

        return changed;
    }

    /// <summary>Applies factor × variable ≥ least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Limit(int variable, double factor, double least)
    {
        double bound = least / factor;
        bool gains = factor > 0 ? bound > lower[variable] + LeastGain : bound < upper[variable] - LeastGain;
        if (gains)
        {
            (factor > 0 ? lower : upper)[variable] = bound;
        }

        return gains;
    }
}
