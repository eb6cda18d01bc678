namespace LcpMilp.Numerics;

/// <summary>A split of a graph's vertices into two sides with no edge between them, and a separator that holds the rest.</summary>
internal sealed class Bisection
{
    public const byte Separator = 2;

    private const int MostPasses = 8;
    private const double LeastShareOfASide = 0.2;

    private readonly Graph graph;
    private readonly int[]? weights;
    private readonly int[] sizes = new int[3];
    private readonly List<int> separator = [];

    /// <param name="graph">The graph.</param>
    /// <param name="weights">How many vertices each one stands for, or null for one.</param>
    /// <param name="sides">0, 1 or <see cref="Separator"/> for each vertex.</param>
    public Bisection(Graph graph, int[]? weights, byte[] sides)
    {
        (this.graph, this.weights, Sides) = (graph, weights, sides);
        for (int vertex = 0; vertex < sides.Length; vertex++)
        {
            sizes[sides[vertex]] += WeightOf(vertex);
            if (sides[vertex] == Separator)
            {
                separator.Add(vertex);
            }
        }
    }

    public byte[] Sides { get; }

    public double Cost => CostOf(sizes[0], sizes[1], sizes[Separator]);

    /// <summary>The separator's size for what it parts, with a steep surcharge on a side that is too small.</summary>
    public static double CostOf(double one, double other, double separator)
    {
        double shortfall = Math.Max(1, LeastShareOfASide * (one + other) / Math.Min(one, other));
        return one * other == 0 ? double.PositiveInfinity : separator * shortfall * shortfall / (one * other);
    }

    public int SizeOf(int side) => sizes[side];

    /// <summary>Passes of Fiduccia and Mattheyses, towards each side in turn, until neither helps.</summary>
    public Bisection Improve()
    {
        int[] pull = new int[graph.Order];
        PriorityQueue<int, long> queue = new();
        List<int> moves = [];
        byte side = sizes[0] < sizes[1] ? (byte)0 : (byte)1;
        for (int pass = 0, idle = 0; pass < MostPasses && idle < 2; pass++, side ^= 1)
        {
            idle = Pass(side, pull, queue, moves) ? 0 : idle + 1;
        }

        return this;
    }

    private int WeightOf(int vertex) => weights is null ? 1 : weights[vertex];

    /// <summary>
    /// Moves vertices from the separator to one side, each pulling its neighbours out of the other, and keeps the best state.
    /// </summary>
    private bool Pass(byte side, int[] pull, PriorityQueue<int, long> queue, List<int> moves)
    {
        byte far = (byte)(side ^ 1);
        int turn = 0, bestMoves = 0, patience = Math.Clamp(separator.Count, 10, 300);
        double best = Cost;
        queue.Clear();
        moves.Clear();
        separator.ForEach(Measure);
        for (int idle = 0; idle < patience && queue.TryDequeue(out int vertex, out _);)
        {
            // A vertex's pull only falls, so its latest entry comes out first, and the others find it gone.
            if (Sides[vertex] != Separator)
            {
                continue;
            }

            Move(vertex, side);
            moves.Add(vertex);
            foreach (int pulled in graph.Around(vertex))
            {
                if (Sides[pulled] == far)
                {
                    PullIn(pulled);
                }
            }

            (best, bestMoves, idle) = Cost < best ? (Cost, moves.Count, 0) : (best, bestMoves, idle + 1);
        }

        for (int k = moves.Count - 1; k >= bestMoves; k--)
        {
            Move(moves[k] < 0 ? ~moves[k] : moves[k], moves[k] < 0 ? far : Separator);
        }

        separator.RemoveAll(vertex => Sides[vertex] != Separator);
        return bestMoves > 0;

        void Enqueue(int vertex) => queue.Enqueue(vertex, ((long)(pull[vertex] - WeightOf(vertex)) << 32) - turn++);

        void Measure(int vertex)
        {
            int sum = 0;
            foreach (int neighbour in graph.Around(vertex))
            {
                sum += Sides[neighbour] == far ? WeightOf(neighbour) : 0;
            }

            pull[vertex] = sum;
            Enqueue(vertex);
        }

        void PullIn(int vertex)
        {
            Move(vertex, Separator);
            moves.Add(~vertex);
            separator.Add(vertex);
            Measure(vertex);
            foreach (int neighbour in graph.Around(vertex))
            {
                if (Sides[neighbour] == Separator)
                {
                    pull[neighbour] -= WeightOf(vertex);
                    Enqueue(neighbour);
                }
            }
        }
    }

    private void Move(int vertex, byte side)
    {
        sizes[Sides[vertex]] -= WeightOf(vertex);
        sizes[Sides[vertex] = side] += WeightOf(vertex);
    }
}
