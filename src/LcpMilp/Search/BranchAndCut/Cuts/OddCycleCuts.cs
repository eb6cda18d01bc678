using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Cuts on the products of a lifted system. With each factor mapped onto [0, 1], let d = x + y − 2xy for every product, which at the
/// corners says whether the two differ. Around a cycle they differ an even number of times, so for any odd set F of its edges,
/// Σ_F (1 − d) + Σ_rest d ≥ 1. That is linear in each factor, so it holds inside the box too. Shortest paths find the violated ones.
/// </summary>
internal sealed class OddCycleCuts : ISeparator
{
    /// <summary>Added to the length of each edge, so that short cycles win ties.</summary>
    private const double EdgeToll = 1e-4;
    private const double NarrowestRange = 1e-3;

    private readonly SearchSystem search;
    private readonly int[] factors;

    /// <summary>For each factor, its neighbours and the products that join them.</summary>
    private readonly (int Neighbour, int Product)[][] edges;

    // Node 2k + parity is factor k, reached over an even or an odd number of edges in F.
    private readonly double[] distance;
    private readonly (int Node, int Product)[] previous;
    private readonly PriorityQueue<int, double> frontier = new();

    private OddCycleCuts(SearchSystem search)
    {
        this.search = search;
        var links = search.Products.Index().Where(entry => entry.Item.First != entry.Item.Second)
            .SelectMany(e => new[] { (From: e.Item.First, To: e.Item.Second, e.Index), (From: e.Item.Second, To: e.Item.First, e.Index) })
            .ToLookup(link => link.From);
        factors = [.. links.Select(group => group.Key).Order()];
        edges = Array.ConvertAll(factors, x => links[x].Select(link => (Array.BinarySearch(factors, link.To), link.Index)).ToArray());
        (distance, previous) = (new double[2 * factors.Length], new (int, int)[2 * factors.Length]);
    }

    public static OddCycleCuts? For(SearchSystem search) => search.Products.Length > 2 ? new OddCycleCuts(search) : null;

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        Difference?[] differences = Array.ConvertAll(search.Products, product => Difference.Of(product, program));
        double[] values = Array.ConvertAll(differences, difference => difference?.At(cut.Point) ?? double.NaN);
        HashSet<ulong> seen = [];
        for (int source = 0; source < factors.Length; source++)
        {
            FindPaths(source, values);
            for (int turn = 0; turn < factors.Length; turn++)
            {
                if (turn != source && distance[2 * turn] + distance[(2 * turn) + 1] < 1 && CycleThrough(turn) is { } cycle
                    && seen.Add(Fingerprint(cycle)))
                {
                    cut.Add(cycle.Count(edge => edge.IsInF) - 1);
                    cycle.ForEach(edge => differences[edge.Product]?.AddTo(cut, edge.IsInF ? -1 : 1));
                    cut.End();
                }
            }
        }
    }

    private static ulong Fingerprint(List<(int Product, bool IsInF)> cycle) =>
        cycle.Aggregate(0UL, (sum, edge) => sum ^ SplitMix.Mix((ulong)((2 * edge.Product) + (edge.IsInF ? 2 : 1))));

    private void FindPaths(int source, double[] differences)
    {
        distance.AsSpan().Fill(1);
        (distance[2 * source], previous[2 * source]) = (0, (-1, -1));
        frontier.Enqueue(2 * source, 0);
        while (frontier.TryDequeue(out int node, out double length))
        {
            foreach (var (neighbour, product) in length == distance[node] ? edges[node / 2] : [])
            {
                double d = Math.Clamp(differences[product], 0, 1);
                int same = (2 * neighbour) + (node & 1);
                Reach(same, length + d + EdgeToll, (node, product));
                Reach(same ^ 1, length + 1 - d + EdgeToll, (node, product));
            }
        }
    }

    private void Reach(int node, double length, (int Node, int Product) from)
    {
        if (length < distance[node])
        {
            (distance[node], previous[node]) = (length, from);
            frontier.Enqueue(node, length);
        }
    }

    /// <summary>The even and the odd path to a factor, joined; null if they meet on the way.</summary>
    private List<(int Product, bool IsInF)>? CycleThrough(int turn)
    {
        List<(int Product, bool IsInF)> cycle = [];
        List<int> passed = [];
        for (int parity = 0; parity < 2; parity++)
        {
            for (int node = (2 * turn) + parity; previous[node].Node >= 0; node = previous[node].Node)
            {
                if (passed.Contains(node / 2) && node != (2 * turn) + parity)
                {
                    return null;
                }

                passed.Add(node / 2);
                cycle.Add((previous[node].Product, ((node ^ previous[node].Node) & 1) != 0));
            }
        }

        return cycle.Count > 2 ? cycle : null;
    }

    /// <summary>d as constant + first × x + second × y + both × xy, in the factors' own units.</summary>
    private sealed record Difference(Product Product, double Constant, double First, double Second, double Both)
    {
        /// <summary>Null where the node leaves a factor next to no range.</summary>
        public static Difference? Of(Product product, NodeProgram program)
        {
            double a = program.Point.Lower[product.First], r = program.Point.Upper[product.First] - a;
            double b = program.Point.Lower[product.Second], s = program.Point.Upper[product.Second] - b;
            double both = -2 / (r * s);
            return Math.Min(r, s) < NarrowestRange
                ? null
                : new Difference(product, (both * a * b) - (a / r) - (b / s), (1 / r) - (both * b), (1 / s) - (both * a), both);
        }

        public double At(double[] point) =>
            Constant + (First * point[Product.First]) + (Second * point[Product.Second]) + (Both * point[Product.Column]);

        public void AddTo(CutBuilder cut, double sign)
        {
            cut.Add(sign * Constant);
            cut.Add(Product.First, sign * First);
            cut.Add(Product.Second, sign * Second);
            cut.Add(Product.Column, sign * Both);
        }
    }
}
