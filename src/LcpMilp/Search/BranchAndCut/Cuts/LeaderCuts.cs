using LcpMilp.Engines;
using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Cuts from gap ≤ 0 where the <see cref="GapFunction"/> is convex but for a few leaders x, as for a monotone LCP whose constants they
/// move. Each leader is multiplied by one sum σ of columns. Linear programs over the points that beat the incumbent bound x and σ,
/// McCormick's bounds on xσ give cuts, and those cuts let the programs narrow x and σ again. Tangents are taken near the incumbent,
/// where they are nearly exact.
/// </summary>
internal sealed class LeaderCuts(SearchSystem search, GapFunction gap, ProblemMatrix convex, Term[][] factors)
{
    /// <summary>Each costs four linear programs in a pass.</summary>
    private const int MostLeaders = 4;

    /// <summary>Another pass follows one that closed this share of the gap.</summary>
    private const double LeastGain = 0.08;
    private const int MostPasses = 12;

    /// <summary>The cosine from which two cuts count as one. Useful tangents are much more alike than other cuts.</summary>
    private const double Same = 1 - 1e-9;

    /// <summary>The range of each factor: for each leader that of x, and then that of σ.</summary>
    private readonly (double Least, double Most)[] ranges =
        Array.ConvertAll(factors, _ => (double.NegativeInfinity, double.PositiveInfinity));

    public static LeaderCuts? For(SearchSystem search)
    {
        if (search.Products.Length > 0 || GapFunction.Of(search) is not { Hessian: var h } gap)
        {
            return null;
        }

        int[] all = Indices.Below(gap.Linear.Length);
        int[] leaders = Array.FindAll(all, j => h[j, j] <= 0 && all.Any(k => h[j, k] != 0));
        int[] others = Array.FindAll(all, j => h[j, j] > 0);
        if (leaders.Length is 0 or > MostLeaders || others.Length == 0)
        {
            return null;
        }

        Term[] Sum(int x) => [.. all.Where(j => h[x, j] != 0).Select(j => new Term(j, h[j, j] > 0 ? 2 * h[x, j] : h[x, j]))];
        return gap.ConvexPart(others, search.Context) is { } convex
            ? new LeaderCuts(search, gap, convex, [.. leaders.SelectMany(x => new[] { [new Term(x, 1)], Sum(x) })])
            : null;
    }

    /// <summary>
    /// Cuts the root until that stops closing the gap. The given program stays as it is, and is returned if there was no cut.
    /// </summary>
    /// <param name="start">The program, solved. Its bounds must lie within those of earlier runs.</param>
    /// <param name="result">Its result, and then that of the one returned.</param>
    public NodeLp Run(NodeLp start, ref NodeResult result)
    {
        var lp = start;
        Cut[] older = [];
        for (int pass = 0; pass < MostPasses && result.Kind == NodeKind.Violated && Pass(lp) is [_, ..] newer; pass++)
        {
            // The cuts of the last pass do not bind at the optimum, but they hold the ranges.
            var (last, before) = (lp, result.Bound);
            var kept = last.Relaxation.Cuts.Where((cut, k) => last.IsBinding(k) || older.Contains(cut));
            lp = last.MovedTo(last.AtNode() with { Cuts = [.. kept, .. newer] });
            if (last != start)
            {
                last.Dispose();
            }

            (result, older) = (lp.Solve().AtLeast(before), newer);
            if (!(result.Bound - before > LeastGain * search.GapAbove(before)))
            {
                break;
            }
        }

        return lp;
    }

    private static double At(Term[] sum, double[] point) => sum.Sum(term => term.Factor * point[term.Unknown]);

    /// <summary>Narrows the ranges, and cuts off the optimal vertex and those at which the ranges end.</summary>
    private Cut[] Pass(NodeLp lp)
    {
        using var limited = lp.WithinCostLimit();
        using var programs = new LpBounds(limited.Engine, limited.Vertex);
        List<CutBuilder> extremes = [new(limited.System, limited.Vertex)];
        double Reach(Term[] sum, double sign)
        {
            double reach = programs.Most(sum, sign);
            extremes.Add(new CutBuilder(limited.System, programs.Vertex));
            return sign * reach;
        }

        for (int k = 0; k < factors.Length && !search.Context.ShouldStop(); k++)
        {
            ranges[k] = (Math.Max(ranges[k].Least, Reach(factors[k], -1)), Math.Min(ranges[k].Most, Reach(factors[k], 1)));
        }

        double[] centre = search.Incumbent.Columns is { } best
            ? [.. best.Select((value, j) => value / search.Scaling.Unit[j])]
            : [.. gap.Linear.Select((_, j) => extremes.Average(extreme => extreme.Point[j]))];
        extremes.ForEach(extreme => AddTangents(extreme, centre));
        return [.. CutLoop.Deepest(extremes.SelectMany(extreme => extreme.Found), search.System.Columns, Same)];
    }

    /// <summary>The tangents at the centre, and where the way from there to the vertex leaves the relaxed set.</summary>
    private void AddTangents(CutBuilder cut, double[] centre)
    {
        double[] linear = [.. gap.Linear], point = cut.Point;
        double constant = gap.Constant;
        for (int k = 0; k < factors.Length; k += 2)
        {
            // (x − a)(σ − b) ≥ 0 at the lowest and at the highest corner (a, b).
            var (x, sigma) = (At(factors[k], point), At(factors[k + 1], point));
            (double A, double B) low = (ranges[k].Least, ranges[k + 1].Least), high = (ranges[k].Most, ranges[k + 1].Most);
            double Excess((double A, double B) corner) =>
                double.IsFinite(corner.A + corner.B) ? (x - corner.A) * (sigma - corner.B) : double.PositiveInfinity;
            var (a, b) = Excess(low) <= Excess(high) ? low : high;
            if (!double.IsFinite(a + b))
            {
                return;
            }

            Array.ForEach(factors[k], term => linear[term.Unknown] += b * term.Factor);
            Array.ForEach(factors[k + 1], term => linear[term.Unknown] += a * term.Factor);
            constant -= a * b;
        }

        double[] Slopes(double[] at) => [.. linear.Select((_, j) => Residuals.Row(convex, j, 0, at).Value)];
        double[] atCentre = Slopes(centre), atPoint = Slopes(point);
        double value = constant, slope = 0, curvature = 0;
        for (int j = 0; j < linear.Length; j++)
        {
            value += (linear[j] + atCentre[j]) * centre[j];
            slope += (linear[j] + (2 * atCentre[j])) * (point[j] - centre[j]);
            curvature += (atPoint[j] - atCentre[j]) * (point[j] - centre[j]);
        }

        double edge = (Math.Sqrt((slope * slope) - (4 * curvature * value)) - slope) / (2 * curvature);
        foreach (double t in (ReadOnlySpan<double>)[0, edge is > 0 and < 1 ? edge : 1])
        {
            cut.Add(-constant);
            for (int j = 0; j < linear.Length; j++)
            {
                double half = atCentre[j] + (t * (atPoint[j] - atCentre[j]));
                cut.Add(j, -linear[j]);
                cut.Add(j, -2 * half);
                cut.Add(half * (centre[j] + (t * (point[j] - centre[j]))));
            }

            cut.End();
        }
    }
}
