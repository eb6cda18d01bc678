namespace LcpMilp.BranchAndCut;

/// <summary>
/// Cuts from gap ≤ 0, for the <see cref="GapFunction"/>. Its H is split into a convex part, which lies above its tangents, and a few
/// products, which lie above McCormick's bounds. The convex part covers the columns with a positive square. Its products with the other
/// columns either stay products, or complete the squares, which leaves products of the other columns alone.
/// </summary>
internal sealed class GapCuts(GapFunction gap, int[] used, GapCuts.Term[][] splits) : ISeparator
{
    /// <summary>The shares of the diagonal that are added to make the block definite, in the order tried.</summary>
    private static readonly double[] Shifts = [0, 1e-7, 1e-4, 1e-2];

    /// <summary>A pivot must keep this share of its diagonal entry, so that rounding cannot have made it positive.</summary>
    private const double LeastPivot = 1e-9;

    /// <summary>With more other columns than this, completing the squares leaves more products than it saves.</summary>
    private const int MostCompleted = 20;

    /// <summary>The share by which a completed square's remainder is overstated, against rounding in the elimination.</summary>
    private const double Deeper = 1e-6;

    /// <summary>A running mean of the vertices. Tangents there keep the rounds from swinging between far corners.</summary>
    private double[]? centre;

    public static GapCuts? For(SearchSystem search)
    {
        if (search.Products.Length > 0 || GapFunction.Of(search) is not { } gap)
        {
            return null;
        }

        var h = gap.Hessian;
        int[] all = [.. Enumerable.Range(0, gap.Linear.Length)];
        int[] convex = Array.FindAll(all, j => h[j, j] > 0), others = Array.FindAll(all, j => h[j, j] <= 0 && all.Any(k => h[j, k] != 0));
        foreach (double shift in convex.Length > 0 ? Shifts : [])
        {
            if (Eliminate(h, convex, others, shift) is not { } left)
            {
                continue;
            }

            var shifted = convex.Select(j => new Term(j, j, -shift * h[j, j]));
            var kept = from k in others
                       from j in convex.Concat(others.Where(j => j <= k))
                       select new Term(j, k, (j == k ? 1 : 2) * h[j, k]);
            var completed = from b in Enumerable.Range(0, left.Length)
                            from a in Enumerable.Range(0, b + 1)
                            select new Term(others[a], others[b], (a == b ? 1 + Deeper : 2) * left[b][a]);
            Term[] Split(IEnumerable<Term> products) => [.. shifted.Concat(products).Where(term => term.Value != 0)];
            return new GapCuts(gap, [.. convex, .. others], left.Length > 0 ? [Split(kept), Split(completed)] : [Split(kept)]);
        }

        return null;
    }

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        double[] point = cut.Point[..gap.Linear.Length];
        centre = centre is null ? point : [.. centre.Zip(point, (c, p) => (c + p) / 2)];
        foreach (var products in splits)
        {
            AddTangent(cut, products, point);
            if (centre != point)
            {
                AddTangent(cut, products, centre);
            }
        }
    }

    /// <summary>
    /// Eliminates the convex block; the lower triangle of what is left of the others, or null if the block is not definite.
    /// </summary>
    private static double[][]? Eliminate(double[,] h, int[] convex, int[] others, double shift)
    {
        int[] order = others.Length <= MostCompleted ? [.. convex, .. others] : convex;
        double[][] factor = [.. order.Select((j, a) => order.Take(a + 1).Select(k => h[j, k]).ToArray())];
        for (int a = 0; a < order.Length; a++)
        {
            double[] row = factor[a];
            row[a] *= a < convex.Length ? 1 + shift : 1;
            for (int b = 0; b <= a; b++)
            {
                double sum = row[b];
                for (int k = Math.Min(b, convex.Length) - 1; k >= 0; k--)
                {
                    sum -= row[k] * factor[b][k];
                }

                if (b == a && a < convex.Length && !(sum > LeastPivot * row[a]))
                {
                    return null;
                }

                row[b] = b >= convex.Length ? sum : b < a ? sum / factor[b][b] : Math.Sqrt(sum);
            }
        }

        return [.. factor.Skip(convex.Length).Select(row => row[convex.Length..])];
    }

    /// <summary>With P = H less the products, zᵀPz ≥ 2pᵀPz − pᵀPp at any point p.</summary>
    private void AddTangent(CutBuilder cut, Term[] products, double[] p)
    {
        double[] slope = new double[p.Length];
        foreach (int j in used)
        {
            foreach (int k in p[j] == 0 ? [] : used)
            {
                slope[k] += 2 * gap.Hessian[j, k] * p[j];
            }
        }

        foreach (var (j, k, value) in products)
        {
            slope[j] -= value * p[k];
            slope[k] -= value * p[j];
            if (!cut.TryAddAboveProduct(j, k, -value))
            {
                cut.Discard();
                return;
            }
        }

        cut.Add(-gap.Constant);
        for (int j = 0; j < p.Length; j++)
        {
            cut.Add(j, -gap.Linear[j]);
            cut.Add(j, -slope[j]);
            cut.Add(slope[j] * p[j] / 2);
        }

        cut.End();
    }

    /// <summary>value × first × second.</summary>
    internal readonly record struct Term(int First, int Second, double Value);
}
