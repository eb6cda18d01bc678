using System.Buffers;
using System.Collections.Concurrent;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Proofs;

/// <summary>The depth-first search with every leaf checked exactly. Each thread writes stretches of the proof, which are then put in order.</summary>
internal sealed class ExactSearch : IRefutationSink
{
    private readonly RayRounding rounding;
    private readonly ArrayBufferWriter<byte> text = new();
    private readonly ProofWriter? writer;

    private ExactSearch(Scaling scaling, bool writes) => (rounding, writer) = (new RayRounding(scaling), writes ? new ProofWriter(line => text.Write(line)) : null);

    /// <summary>The exact status, or unknown. If there is no solution and a path is given, the proof is at that path.</summary>
    public static SolveStatus Run(PairedSystem system, ExactPointCheck check, string? path, SolveContext context)
    {
        var engine = new Engine(Scaling.Of(system), context) { ReadsDoubles = true };
        var sink = new ExactSearch(engine.Scaling, path is not null);
        using var root = new Vertex(engine.System);
        using var stretches = new FindingStore();

        // A tree does not show that K has a point, so the root is settled on its own.
        bool hasRay = engine.Restore(root) == LpStatus.Infeasible && sink.TryLeaf(engine, root);
        var verdict = hasRay ? null : engine.SettleExactly(root);
        if (verdict?.Ray is { } ray)
        {
            sink.Leaf(engine, ray);
        }

        var status = hasRay || verdict?.Ray is not null ? SolveStatus.Infeasible
            : verdict?.Values is null ? SolveStatus.Unknown
            : Search(engine.Scaling, root, check, path is null ? null : stretches, context);
        if (path is not null && status is SolveStatus.Infeasible or SolveStatus.NoSolution)
        {
            stretches.Add(new Finding([], sink.TakeText()));
            AtomicFile.Write(path, file =>
            {
                new ProofWriter(file.Write).Header(status);
                foreach (var stretch in stretches.InOrderOfPlace())
                {
                    file.Write(stretch.Data);
                }
            });
        }

        return status;
    }

    public byte[] TakeText()
    {
        byte[] lines = text.WrittenSpan.ToArray();
        text.ResetWrittenCount();
        return lines;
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

    private static SolveStatus Search(Scaling scaling, Vertex root, ExactPointCheck check, FindingStore? stretches, SolveContext context)
    {
        var pool = new WorkPool(stretches);
        var roots = new ConcurrentBag<Vertex>();
        ISearch Build(SolveContext own, int thread)
        {
            var engine = new Engine(scaling, own, thread) { ReadsDoubles = true };
            var copy = new Vertex(engine.System);
            roots.Add(copy);
            lock (roots)
            {
                copy.CopyFrom(root);
            }

            return new SharedRefutation(engine, copy, thread == 0 ? check : check.For(own), pool, new ExactSearch(scaling, stretches is not null));
        }

        using var team = new Team(context, Build);
        ulong fingerprint = new Digest(scaling.Original.Fingerprint()).With("proof"u8).Value;
        var stage = new Stage([pool], () => team.Run(_ => false), team.Halt, ending => ending ?? Outcome.NoSolution);
        var outcome = (stage with { Findings = stretches }).Run(fingerprint, context);
        Array.ForEach([.. roots], copy => copy.Dispose());

        // Another thread or rank may have found the point, and then the exact solution on its face is found again here.
        bool isLost = outcome.Point is { } point && check.Solution is null && !check.Accepts(point);
        return isLost ? SolveStatus.Unknown : outcome.Status;
    }
}
