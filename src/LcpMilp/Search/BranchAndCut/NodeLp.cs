using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>One thread's linear program for a relaxation, which it moves from node to node.</summary>
internal sealed class NodeLp : IDisposable
{
    /// <summary>Bounds that cross by less than this share are equal but for rounding.</summary>
    private const double Crossing = 1e-9;

    private readonly int stream;
    private readonly double[] lower;
    private readonly double[] upper;
    private Vertex? spare;

    /// <summary>The basis is that of all rows.</summary>
    public NodeLp(SearchSystem search, Relaxation relaxation, int stream)
        : this(search, relaxation, stream, search.Settings.NewTableau) => Load(null);

    private NodeLp(SearchSystem search, Relaxation relaxation, int stream, Func<PairedSystem, Tableau> newTableau)
    {
        (Search, Relaxation, this.stream) = (search, relaxation, stream);
        Engine = new Engine(search.Scaling.Extended(relaxation.Extend(search.System)), search.Context, stream);
        Vertex = new Vertex(Engine.System, newTableau(Engine.System));
        Solver = new NodeSolver(Engine, search.Incumbent, search.Integers);
        (lower, upper) = (new double[search.System.Variables], new double[search.System.Variables]);
    }

    public SearchSystem Search { get; }

    public Relaxation Relaxation { get; }

    public Engine Engine { get; }

    public NodeSolver Solver { get; }

    public Vertex Vertex { get; }

    /// <summary>A twin of the vertex for trials, which anyone may overwrite.</summary>
    public Vertex Spare => spare ??= Vertex.NewTwin();

    /// <summary>Roughly the nanoseconds that a pivot takes.</summary>
    public double PivotEffort => PivotCost.Of(Engine.System);

    /// <summary>Narrows a vertex's bounds. False if they would cross.</summary>
    public static bool TryApply(Vertex vertex, BoundChange change)
    {
        int v = change.Side.Variable;
        double least = vertex.Lower[v], most = vertex.Upper[v];
        bool fits = Narrow(ref least, ref most, change);
        vertex.SetBounds(v, least, most);
        return fits;
    }

    /// <summary>Gives the vertex a node's bounds. False if they cross.</summary>
    public bool Load(Decisions? decisions)
    {
        Relaxation.Lower.CopyTo(lower, 0);
        Relaxation.Upper.CopyTo(upper, 0);
        bool fits = true;
        for (; decisions is not null; decisions = decisions.Earlier)
        {
            int v = decisions.Change.Side.Variable;
            fits &= Narrow(ref lower[v], ref upper[v], decisions.Change);
        }

        for (int v = 0; v < lower.Length; v++)
        {
            if (Vertex.Lower[v] != lower[v] || Vertex.Upper[v] != upper[v])
            {
                Vertex.SetBounds(v, lower[v], upper[v]);
            }
        }

        return fits;
    }

    public NodeResult Solve() => Solver.Solve(Vertex);

    /// <summary>The relaxation with the bounds of the node that is loaded.</summary>
    public Relaxation AtNode() => Relaxation with { Lower = Vertex.Lower[..lower.Length], Upper = Vertex.Upper[..lower.Length] };

    /// <summary>How far the vertex is inside the cut with this index; zero if the cut is nonbasic.</summary>
    public double SlackOf(int cut) => Vertex.ValueOf(lower.Length + cut);

    public bool IsBasic(int cut) => Vertex.Tableau.Place[lower.Length + cut] >= 0;

    /// <summary>
    /// The program of another relaxation at the same basis. Its cuts are some of these, in order, with all nonbasic ones, and then new
    /// ones.
    /// </summary>
    public NodeLp MovedTo(Relaxation next)
    {
        int[] image = [.. Enumerable.Range(0, Engine.System.Variables)];
        for (int k = 0, kept = 0; k < Relaxation.Cuts.Length; k++)
        {
            image[lower.Length + k] = kept < next.Cuts.Length && next.Cuts[kept] == Relaxation.Cuts[k] ? lower.Length + kept++ : -1;
        }

        Tableau Moved(PairedSystem system) =>
            Vertex.Tableau is DenseTableau dense ? dense.MovedTo(system, image) : new SparseTableau(system);
        var moved = new NodeLp(Search, next, stream, Moved);
        double[] values = new double[moved.Engine.System.Variables];
        bool[] isBasic = new bool[values.Length];
        isBasic.AsSpan().Fill(true);
        for (int v = 0; v < image.Length; v++)
        {
            if (image[v] >= 0)
            {
                (values[image[v]], isBasic[image[v]]) = (Vertex.ValueOf(v), Vertex.Tableau.Place[v] >= 0);
            }
        }

        next.Lower.CopyTo(moved.Vertex.Lower, 0);
        next.Upper.CopyTo(moved.Vertex.Upper, 0);
        moved.Vertex.Rebase(isBasic, values);
        return moved;
    }

    public WarmStart ToWarmStart() => new(Relaxation, new SavedBasis(Vertex));

    public void Dispose()
    {
        Vertex.Dispose();
        spare?.Dispose();
    }

    private static bool Narrow(ref double least, ref double most, BoundChange change)
    {
        double within = Math.Clamp(change.Value, least, most), beyond = change.Side.Sign * (change.Value - within);
        (least, most) = change.Side.IsUpper ? (least, within) : (within, most);
        return beyond <= Crossing * (Math.Abs(change.Value) + Math.Abs(within));
    }
}
