using System.Collections;
using System.Diagnostics.CodeAnalysis;
using LcpMilp.AllSolutions;

namespace LcpMilp;

/// <summary>
/// The vertex solutions of a problem, each once. The search runs only while the set is being enumerated, and what it found
/// is kept, so a second enumeration repeats no work. The properties describe the search so far. Not for several threads at once.
/// </summary>
/// <typeparam name="T">A <see cref="LcpSolution"/> or an <see cref="Equilibrium"/>.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "The field's name for it; it is no collection until it is complete.")]
public sealed class SolutionSet<T> : IEnumerable<T>
    where T : class
{
    private readonly SolveContext context;
    private readonly Func<VertexListing> start;
    private readonly Func<double[], T?> present;
    private readonly List<T> found = [];
    private VertexListing? search;
    private bool isInfeasible;

    /// <summary><paramref name="present"/> gives null for a vertex that fails the residual check.</summary>
    internal SolutionSet(Func<VertexListing> start, Func<double[], T?> present, SolveContext context) =>
        (this.start, this.present, this.context) = (start, present, context);

    /// <summary>Solved once any solution is known; infeasible or no solution when the search ended without one; otherwise unknown.</summary>
    public SolveStatus Status => found.Count > 0 || IsFinite == false ? SolveStatus.Solved
        : !IsComplete ? SolveStatus.Unknown
        : isInfeasible ? SolveStatus.Infeasible : SolveStatus.NoSolution;

    /// <summary>Whether every vertex solution has been listed.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Whether there are finitely many solutions, which are then all vertices; null while that is not known.</summary>
    public bool? IsFinite => search is { IsInfinite: true } ? false : IsComplete ? true : null;

    /// <summary>Whether the status passed a check in exact arithmetic, as every status but unknown does here.</summary>
    public bool Proven => Status != SolveStatus.Unknown;

    /// <summary>Why the search stopped short, or null if it did not.</summary>
    public StopReason? Reason { get; private set; }

    /// <summary>A sentence that adds to <see cref="Status"/> or <see cref="Reason"/>, or null. Its wording may change.</summary>
    public string? Detail => Reason == StopReason.NumericalTrouble ? "a vertex is too large for exact arithmetic, or for floating point"
        : IsComplete && IsFinite == false && found.Count == 0 ? "there are solutions, but none is a vertex: they form whole lines"
        : Status != SolveStatus.Unknown && search?.StatusAsWritten is { } plain and not SolveStatus.Unknown && plain != Status
            ? ResultWords.AboutTheDoubles(plain)
        : search?.Remark;

    /// <summary>The name of the search.</summary>
    public string Method => "vertex-search";

    /// <summary>The pivots so far.</summary>
    public long Pivots => context.Pivots;

    /// <summary>The search nodes so far.</summary>
    public long Nodes => context.Nodes;

    /// <summary>The time from the call that made this set to the search's latest step.</summary>
    public TimeSpan Elapsed { get; private set; }

    /// <summary>Yields solutions as they are found. A limit or a cancellation ends the enumeration and sets <see cref="Reason"/>.</summary>
    public IEnumerator<T> GetEnumerator()
    {
        for (int k = 0; k < found.Count || TryFindNext(); k++)
        {
            yield return found[k];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The state of the search, which this does not advance. The wording may change.</summary>
    public override string ToString() => $"{ResultWords.Conclusion(Status, Reason)}: {found.Count} found {(IsComplete ? "in all" : "so far")}";

    private bool TryFindNext()
    {
        if (IsComplete || Reason is not null)
        {
            return false;
        }

        search ??= start();
        try
        {
            if (search.Next() is { } vertex)
            {
                found.Add(present(vertex) ?? throw new OperationCanceledException());
                return true;
            }

            Reason = search.Ending?.Reason;
            isInfeasible = Reason is null && Status != SolveStatus.Solved && !search.IsRootFeasible();
            IsComplete = Reason is null;
        }
        catch (OperationCanceledException)
        {
            Reason = context.Stop ?? StopReason.NumericalTrouble;
        }
        finally
        {
            Elapsed = context.Elapsed;
        }

        search.Dispose();
        return false;
    }
}
