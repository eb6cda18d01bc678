using System.Diagnostics.CodeAnalysis;

namespace LcpMilp.Runtime;

/// <summary>The pieces of one depth-first search, shared by threads. A busy thread splits off a piece whenever another has none.</summary>
/// <param name="findings">Where findings go while no other rank or checkpoint takes them.</param>
internal sealed class WorkPool(FindingStore? findings = null) : IOpenWork
{
    private readonly Lock gate = new();
    private readonly Queue<Piece> waiting = new([Piece.Whole]);

    /// <summary>For each busy thread, what was left of its piece when it last said so.</summary>
    private readonly Dictionary<object, Piece[]> held = [];
    private readonly List<Finding> unreported = [];
    private volatile int workers;
    private volatile int supplied = 1;
    private volatile bool isWanted;
    private volatile bool isClosed;
    private double openShare = 1;
    private double shareElsewhere;

    /// <summary>Whether ranks or a checkpoint have a part in it, so that threads should say now and then what is left.</summary>
    public bool IsShared { get; private set; }

    /// <summary>Whether there are fewer pieces than threads and ranks that want one.</summary>
    public bool IsHungry => supplied < workers + (isWanted ? 1 : 0);

    public bool IsIdle => supplied == 0;

    /// <summary>Whether every piece is accounted for.</summary>
    public bool IsExhausted => IsShared ? isClosed : IsIdle;

    /// <summary>Whether some piece had a node that could not be settled.</summary>
    public bool LeftUnsettled { get; set; }

    public double OpenShare => Math.Min(1, openShare + shareElsewhere);

    public Lessons Lessons { get; set; } = Lessons.None;

    public void Join()
    {
        lock (gate)
        {
            workers++;
        }
    }

    public bool TryTake(object thread, [MaybeNullWhen(false)] out Piece piece)
    {
        lock (gate)
        {
            if (!waiting.TryDequeue(out piece))
            {
                return false;
            }

            held[thread] = [piece];
            return true;
        }
    }

    /// <summary>Records at one instant what a thread has left, what it gives up, and what it has found. With nothing left it is idle.</summary>
    public void Update(object thread, Piece[] left, Piece? given = null, Finding? found = null)
    {
        lock (gate)
        {
            if (found is not null)
            {
                (IsShared || findings is null ? unreported.Add : (Action<Finding>)findings.Add)(found);
            }

            if (given is not null)
            {
                waiting.Enqueue(given);
            }

            held[thread] = left;
            if (left.Length == 0)
            {
                held.Remove(thread);
            }

            supplied = waiting.Count + held.Count;
        }
    }

    /// <summary>Notes that this much more of the search is closed.</summary>
    public void AddClosed(double share)
    {
        lock (gate)
        {
            openShare -= share;
        }
    }

    public void Share(bool keepsPieces)
    {
        IsShared = true;
        if (!keepsPieces)
        {
            waiting.Clear();
            (supplied, openShare) = (0, 0);
        }
    }

    public void Add(WorkState work)
    {
        lock (gate)
        {
            Array.ForEach(work.Pieces, waiting.Enqueue);
            supplied = waiting.Count + held.Count;
            openShare += work.Pieces.Sum(piece => piece.Share);
            LeftUnsettled |= work.Floors.Unsettled < double.PositiveInfinity;

            // Pieces from another rank come without clauses, and a checkpoint still needs those from here.
            var (branching, clauses) = work.Lessons;
            Lessons = new Lessons(branching.Length > 0 ? branching : Lessons.Branching, clauses.Length > 0 ? clauses : Lessons.Clauses);
        }
    }

    public WorkState? TakeSurplus()
    {
        lock (gate)
        {
            if (supplied <= Math.Max(1, workers) || !waiting.TryDequeue(out var piece))
            {
                isWanted = true;
                return null;
            }

            (isWanted, supplied) = (false, supplied - 1);
            openShare -= piece.Share;
            return new WorkState([piece], Floors.None, piece.Share) { Lessons = Lessons with { Clauses = [] } };
        }
    }

    public void WantNothing() => isWanted = false;

    public WorkState Describe(bool withPieces)
    {
        lock (gate)
        {
            var floors = Floors.None with { Unsettled = LeftUnsettled ? double.NegativeInfinity : double.PositiveInfinity };
            Piece[] pieces = withPieces ? [.. held.Values.SelectMany(left => left), .. waiting] : [];
            Finding[] found = [.. unreported];
            unreported.Clear();
            return new WorkState(pieces, floors, IsIdle ? 0 : openShare) { Lessons = withPieces ? Lessons : Lessons.None, Findings = found, IsIdle = IsIdle };
        }
    }

    public void Hear(Floors elsewhere, double openShare) => shareElsewhere = openShare;

    public void Close(Floors all)
    {
        LeftUnsettled |= all.Unsettled < double.PositiveInfinity;
        isClosed = true;
    }
}
