using System.Diagnostics;
using System.Runtime.InteropServices;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Runtime;

namespace LcpMilp.AllSolutions;

/// <summary>Lists the vertices of a <see cref="Cone"/> with a <see cref="VertexSearch"/> on each thread, only while it is asked for the next.</summary>
internal sealed class VertexListing : IDisposable
{
    /// <summary>Threads that have been started work for at least this long.</summary>
    private static readonly TimeSpan ShortestBurst = TimeSpan.FromMilliseconds(30);

    private readonly PairedSystem cone;
    private readonly SolveContext context;
    private readonly FindingStore findings = new();
    private readonly WorkPool pool;
    private readonly Team team;
    private int listed;

    /// <summary>The guide says for each pair whether its first member is positive at a known solution. The search goes there first.</summary>
    public VertexListing(PairedSystem cone, bool[]? guide, SolveContext context)
    {
        (this.cone, this.context) = (cone, context);
        pool = new WorkPool(findings);
        team = new Team(context, (own, thread) => new VertexSearch(cone, thread == 0 ? guide : null, pool, own));
    }

    /// <summary>What a plain solve said. It reads the numbers as written, and this search reads the doubles.</summary>
    public SolveStatus StatusAsWritten { get; init; } = SolveStatus.Unknown;

    /// <summary>What the user should know about the checkpoint, or null.</summary>
    public string? Remark { get; set; }

    /// <summary>Whether a solution that is no vertex has been met. After the last vertex, false means there is none.</summary>
    public bool IsInfinite { get; private set; }

    /// <summary>What ended the search, or null while it goes on. It is settled if every piece was closed.</summary>
    public Outcome? Ending { get; private set; }

    /// <summary>Searches to the end or a limit at once, with the solve's checkpoint and ranks.</summary>
    public void RunShared()
    {
        var stage = new Stage([pool], () => team.Run(_ => false), team.Halt, ending => ending ?? Outcome.NoSolution);
        Ending = (stage with { Findings = findings }).Run(cone.Fingerprint(), context);
    }

    /// <summary>The columns of the next vertex, correctly rounded, or null once the search has ended.</summary>
    public double[]? Next()
    {
        while (listed < findings.Count || Ending is null)
        {
            if (listed == findings.Count)
            {
                long started = Stopwatch.GetTimestamp();
                Ending = team.Run(isAlone => listed < findings.Count && (isAlone || Stopwatch.GetElapsedTime(started) > ShortestBurst));
            }
            else if (findings[listed++] is { Place: [] } vertex)
            {
                return MemoryMarshal.Cast<byte, double>(vertex.Data).ToArray();
            }
            else
            {
                IsInfinite = true;
            }
        }

        return null;
    }

    /// <summary>Whether the root has a point, complementary or not.</summary>
    /// <exception cref="OperationCanceledException">A limit was reached, or the exact numbers grew too large.</exception>
    public bool IsRootFeasible()
    {
        using var search = new VertexSearch(cone, null, new WorkPool(), context);
        return search.IsRootFeasible();
    }

    public void Dispose()
    {
        team.Dispose();
        findings.Dispose();
    }
}
