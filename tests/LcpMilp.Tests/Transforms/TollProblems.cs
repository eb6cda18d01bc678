using LcpMilp.Models;

namespace LcpMilp.Tests.Transforms;

/// <summary>A leader sets tolls on a network, and each traveller takes a shortest path.</summary>
internal static class TollProblems
{
    /// <summary>Ties, arcs of no length, shared and capped tolls, subsidies and both ways to ground the potentials all come up.</summary>
    public static Lpcc Small(Random random)
    {
        var draft = new LpccDraft();
        int nodes = random.Next(3, 6);
        double unit = random.Next(3) switch { 0 => 1, 1 => 10, _ => 7 };
        double Cap() => random.Next(3) == 0 ? 5 / unit : double.PositiveInfinity;
        int[] tolls = [.. Enumerable.Range(0, 3).Select(_ => draft.AddVariable(0, Cap()))];
        var ends = Enumerable.Range(0, 2 * nodes).Select(a => (Tail: a % nodes, Step: a < nodes ? 1 : random.Next(1, nodes)));
        var arcs = ends.Select(end => new Road(
            end.Tail, (end.Tail + end.Step) % nodes, random.Next(6) / unit, random.Next(3) == 0 ? tolls[random.Next(3)] : -1)).ToArray();
        for (int count = random.Next(1, 3); count > 0; count--)
        {
            int origin = random.Next(nodes);
            double Fee(Road road) => road.Length > 0 && random.Next(6) == 0 ? random.Next(-2, 3) : 0;
            AddTraveller(draft, arcs, origin, (origin + random.Next(1, nodes)) % nodes, random.Next(1, 4), random.Next(2) == 0, Fee);
        }

        return draft.Build();
    }

    /// <summary>A grid with roads both ways, some of them tolled, and travellers from its left to its right.</summary>
    public static Lpcc Grid(Random random, int side, int travellers)
    {
        var draft = new LpccDraft();
        List<Road> roads = [];
        for (int node = 0; node < side * side; node++)
        {
            foreach (int next in new[] { node % side < side - 1 ? node + 1 : -1, node + side }.Where(n => n >= 0 && n < side * side))
            {
                bool isTolled = random.Next(3) == 0;
                double length = random.Next(50, 350) / (isTolled ? 20.0 : 10);
                roads.Add(new Road(node, next, length, isTolled ? draft.AddVariable(0, 90) : -1));
                roads.Add(new Road(next, node, length, isTolled ? draft.AddVariable(0, 50) : -1));
            }
        }

        for (int k = 0; k < travellers; k++)
        {
            var (left, right) = (side * random.Next(side), (side * random.Next(side)) + side - 1);
            AddTraveller(draft, [.. roads], left, right, demand: 1 + k, isGrounded: true, _ => 0);
        }

        return draft.Build();
    }

    /// <summary>The leader earns the demand times the distance less the roads' own lengths.</summary>
    private static void AddTraveller(
        LpccDraft draft, Road[] roads, int origin, int destination, double demand, bool isGrounded, Func<Road, double> fee)
    {
        int nodes = roads.Max(road => road.Tail) + 1;
        double Supply(int node) => node == origin ? demand : node == destination ? -demand : 0;
        int[] distances = [.. Enumerable.Range(0, nodes).Select(node =>
            isGrounded && node == destination ? -1 : draft.AddVariable(double.NegativeInfinity, cost: 0 - Supply(node)))];
        int[] flows = [.. roads.Select(road => draft.AddVariable(cost: road.Length + fee(road)))];
        foreach (var (road, flow) in roads.Zip(flows))
        {
            (int Column, double)[] terms = [(road.Toll, 1), (distances[road.Head], 1), (distances[road.Tail], -1)];
            draft.Pairs.Add(new ComplementaryPair(flow, draft.AddGap([.. terms.Where(term => term.Column >= 0)], road.Length)));
        }

        foreach (int node in Enumerable.Range(0, nodes).Where(node => distances[node] >= 0))
        {
            var meeting = roads.Zip(flows).Where(each => each.First.Tail == node || each.First.Head == node);
            draft.AddRow(meeting.Select(each => (each.Second, each.First.Tail == node ? 1.0 : -1)), Supply(node), Supply(node));
        }
    }

    private sealed record Road(int Tail, int Head, double Length, int Toll);
}
