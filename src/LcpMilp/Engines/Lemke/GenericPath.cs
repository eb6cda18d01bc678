using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Engines;

/// <summary>
/// Lemke's path for a random covering vector d. The constants q + z₀d are then in general position, with gaps in proportion to z₀,
/// so the ratio test needs no tie-breaking, and data that differ only in their last digits cannot mislead it. What ties there are
/// come as z₀ vanishes, and from then on every vertex is a candidate.
/// </summary>
internal sealed class GenericPath(Engine engine, Vertex vertex, IPointCheck check)
{
    /// <summary>A value may fall below zero by this share of z₀ for the sake of a larger pivot.</summary>
    private const double Slack = 1e-9;

    /// <summary>An entry with no more than this share of its column's largest is taken for a zero that rounding has disturbed.</summary>
    private const double NoiseShare = 1e-11;

    /// <summary>A pivot with less than this share of its column's largest entry is taken only from a fresh tableau.</summary>
    private const double DoubtfulShare = 1e-6;

    /// <summary>A vertex is judged each time that z₀ has shrunk by this factor.</summary>
    private const double CandidateSpacing = 0.25;

    private readonly int artificial = engine.System.Rows;

    /// <summary>How the path ended, and the solution if it found one.</summary>
    public (PathEnd End, double[]? Point) Follow(long allowance)
    {
        var start = new ComplementaryPath(vertex, artificial, engine.Context);
        var circle = new CircleWatch();
        double judgeBelow = Tolerances.Feasibility;
        int leaving = start.Lift(artificial);
        while (leaving >= 0 && leaving != artificial)
        {
            if (vertex.ValueOf(artificial) < judgeBelow)
            {
                judgeBelow = CandidateSpacing * vertex.ValueOf(artificial);
                if (engine.Accepted(vertex, check) is { } early)
                {
                    return (PathEnd.Complementary, early);
                }
            }

            int entering = start.ComplementOf(leaving);
            if (vertex.Tableau.Place[entering] >= 0)
            {
                return (PathEnd.Lost, null);
            }

            int slot = ~vertex.Tableau.Place[entering], row = FindBlockingRow(slot, out bool isDoubtful);
            if (isDoubtful && vertex.Tableau.Age > 0)
            {
                vertex.Factorize();
                continue;
            }

            if (row < 0 || allowance-- <= 0 || !engine.Context.TryPivot())
            {
                return (row < 0 ? PathEnd.Ray : PathEnd.Cut, null);
            }

            // A value just below zero would make the step go backwards.
            leaving = vertex.Tableau.Basic[row];
            vertex.RowValue[row] = Math.Max(vertex.RowValue[row], 0);
            vertex.Pivot(row, slot, 0);
            vertex.Maintain();
            if (circle.HasReturned(entering, leaving))
            {
                return (PathEnd.Lost, null);
            }
        }

        return (PathEnd.Complementary, engine.Accepted(vertex, check));
    }

    /// <summary>Harris's two passes: z₀'s row or else the largest pivot, among the rows that block within the slack. −1 on a ray.</summary>
    private int FindBlockingRow(int slot, out bool isDoubtful)
    {
        vertex.LoadColumn(slot);
        double[] entries = vertex.Column.Values, values = vertex.RowValue;
        double largest = 0, longest = double.PositiveInfinity, slack = Slack * Math.Abs(vertex.ValueOf(artificial));
        foreach (int i in vertex.Column.Places)
        {
            largest = Fast.Max(largest, Math.Abs(entries[i]));
        }

        double noise = NoiseShare * largest, pivot = noise;
        foreach (int i in vertex.Column.Places)
        {
            longest = -entries[i] > noise ? Fast.Min(longest, (Fast.Max(values[i], 0) + slack) / -entries[i]) : longest;
        }

        int row = -1;
        foreach (int i in vertex.Column.Places)
        {
            bool isGoal = vertex.Tableau.Basic[i] == artificial;
            if (-entries[i] > (isGoal ? noise : pivot) && values[i] / -entries[i] <= longest)
            {
                (row, pivot) = (i, isGoal ? double.PositiveInfinity : -entries[i]);
            }
        }

        isDoubtful = row < 0 || -entries[row] < DoubtfulShare * largest;
        return row;
    }
}
