namespace LcpMilp.Numerics;

/// <summary>
/// What a square matrix's pattern says about its factors: an order with little fill, and their size and cost in that order.
/// </summary>
internal sealed class SparseAnalysis
{
    private const double NanosecondsPerColumn = 60;
    private const double NanosecondsPerEntry = 4;
    private const double NanosecondsPerProduct = 0.06;

    private readonly Graph graph;
    private readonly EliminationTree tree;
    private PanelLayout? layout;
    private ColumnIndex? columns;

    private SparseAnalysis(ProblemMatrix matrix, ColumnIndex? columns, Graph graph, EliminationTree tree) =>
        (Matrix, this.columns, this.graph, this.tree) = (matrix, columns, graph, tree);

    public ProblemMatrix Matrix { get; }

    /// <summary>The entries of one triangular factor, with the diagonal.</summary>
    public long Entries => tree.Entries;

    /// <summary>The multiply-adds of LDLᵀ. LU takes twice as many.</summary>
    public double Work => tree.Work;

    /// <summary>The rows in their order of elimination.</summary>
    public ReadOnlySpan<int> Sequence => tree.Vertices;

    /// <summary>Made on first use, so that a hopeless factorisation can be declined before it takes any memory.</summary>
    public PanelLayout Layout => layout ??= new PanelLayout(graph, Supernodes.Of(tree));

    public ColumnIndex Columns => columns ??= ColumnIndex.Of(Matrix);

    /// <summary>Orders the pattern of A + Aᵀ + I. Null if the solve must stop.</summary>
    /// <param name="matrix">A square matrix. Its values are not read.</param>
    /// <param name="context">The limits.</param>
    /// <param name="factorisations">About how many will follow, which says how much a better order is worth.</param>
    public static SparseAnalysis? Of(ProblemMatrix matrix, SolveContext context, int factorisations = 20)
    {
        var columns = ColumnIndex.UnlessSymmetric(matrix);
        var graph = Graph.Of(matrix, columns);
        return FillOrdering.Find(graph, factorisations, context) is { } tree ? new SparseAnalysis(matrix, columns, graph, tree) : null;
    }

    /// <summary>Takes the order of elimination as given.</summary>
    public static SparseAnalysis InOrder(ProblemMatrix matrix, int[] sequence)
    {
        var columns = ColumnIndex.UnlessSymmetric(matrix);
        var graph = Graph.Of(matrix, columns);
        return new SparseAnalysis(matrix, columns, graph, new EliminationTree(graph, sequence));
    }

    /// <summary>The rough time of one factorisation on one thread.</summary>
    public double Nanoseconds(bool symmetric) =>
        (symmetric ? 1 : 2) * ((NanosecondsPerColumn * graph.Order) + (NanosecondsPerEntry * Entries) + (NanosecondsPerProduct * Work));
}
