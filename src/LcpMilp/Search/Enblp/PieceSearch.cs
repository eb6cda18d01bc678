using LcpMilp.BranchAndCut;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// Judges a GLCP's point by minimising the cost over its whole piece, without the cost row. That finds an unbounded piece, keeps any
/// piece from coming twice, and refuses a point that only the feasibility tolerance let under the level.
/// </summary>
internal sealed class PieceSearch : IPointCheck, IDisposable
{
    private readonly Incumbent incumbent;
    private readonly Scaling scaling;
    private readonly NodeSolver solver;
    private readonly Vertex vertex;

    public PieceSearch(Incumbent incumbent, SolveContext context)
    {
        this.incumbent = incumbent;
        scaling = Scaling.Of(incumbent.System);
        solver = new NodeSolver(new Engine(scaling, context), incumbent);
        vertex = new Vertex(scaling.Scaled);
    }

    public double Cutoff => solver.Cutoff;

    public bool FoundUnbounded { get; private set; }

    /// <summary>Solves the linear program with no side fixed.</summary>
    public NodeResult Relax()
    {
        Pieces.Leave(vertex);
        return Solve();
    }

    /// <summary>True if the piece nearest to the point is unbounded or gave a new incumbent.</summary>
    public bool Accepts(ReadOnlySpan<double> point)
    {
        double[] scaled = [.. point.ToArray().Zip(scaling.Unit, (value, unit) => value / unit)];
        double best = incumbent.Value;
        Pieces.Leave(vertex);
        Array.ForEach(Pieces.Nearest(scaling.Scaled, scaled), vertex.Fix);
        Solve();
        return FoundUnbounded || incumbent.Value < best;
    }

    public void Dispose() => vertex.Dispose();

    private NodeResult Solve()
    {
        var result = solver.Solve(vertex);
        FoundUnbounded |= result.Kind == NodeKind.Unbounded;
        return result;
    }
}
