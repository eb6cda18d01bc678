using LcpMilp.Enumeration;
using LcpMilp.Exact;
using LcpMilp.Pivoting;

namespace LcpMilp.Proofs;

/// <summary>The depth-first search with every leaf checked exactly and written as it closes.</summary>
internal sealed class ExactSearch : IRefutationSink
{
    private readonly RayRounding rounding;
    private ProofWriter? writer;

    private ExactSearch(Scaling scaling) => rounding = new RayRounding(scaling);

    /// <summary>The exact status, or unknown. If there is no solution and a path is given, the proof is at that path.</summary>
    public static SolveStatus Run(PairedSystem system, ExactPointCheck check, string? path, SolveContext context)
    {
        var engine = new Engine(Scaling.Of(system), context) { ReadsDoubles = true };
        var sink = new ExactSearch(engine.Scaling);
        var root = new Vertex(engine.System);
        using var search = new Refutation(engine, root, check, sink);

        // The header comes first, and a tree does not show that K has a point, so the root is settled on its own.
        bool hasRay = engine.Restore(root) == LpStatus.Infeasible && sink.TryLeaf(engine, root);
        var verdict = hasRay ? null : engine.SettleExactly(root);
        if (verdict is { Values: null, Ray: null })
        {
            return SolveStatus.Unknown;
        }

        var claim = verdict?.Values is null ? SolveStatus.Infeasible : SolveStatus.NoSolution;
        using var writer = sink.writer = path is null ? null : new ProofWriter(path, claim);
        var status = claim;
        if (hasRay)
        {
            writer?.Leaf(sink.rounding.Multipliers);
        }
        else if (verdict?.Ray is { } ray)
        {
            sink.Leaf(engine, ray);
        }
        else
        {
            status = search.Continue(long.MaxValue)?.Status ?? SolveStatus.Unknown;
        }

        if (status == claim)
        {
            writer?.Commit();
        }

        return status;
    }

    public void Branch(int pair) => writer?.Branch(pair);

    public bool TryLeaf(Engine engine, Vertex vertex)
    {
        bool holds = rounding.TryRound(engine.Farkas.Ray, vertex);
        if (holds)
        {
            writer?.Leaf(rounding.Multipliers);
        }

        return holds;
    }

    public void Leaf(Engine engine, (int Row, Rational Multiplier)[] ray) =>
        writer?.Leaf(Array.ConvertAll(ray, term => (term.Row, term.Multiplier / Rational.FromDouble(engine.Scaling.Unit[engine.System.Columns + term.Row]))));
}
