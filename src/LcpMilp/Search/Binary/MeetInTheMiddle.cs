using LcpMilp.Enumeration;
using LcpMilp.Runtime;

namespace LcpMilp.Binary;

/// <summary>
/// Horowitz and Sahni's method for equations in binaries, where bounds from the LP and from propagation are at their weakest.
/// Each round frees more variables and sets the rest greedily. The round that frees them all is a complete search, in 2^(n/2) steps.
/// A piece of it is a stretch of its chunks, given as fractions of them all, as their number depends on the memory.
/// </summary>
internal sealed class MeetInTheMiddle(MeetingRounds rounds, WorkPool pool, SolveContext context) : ISearch
{
    private const int ChunksPerReport = 256;

    private HalfSums? complete;
    private long next;
    private long end;

    public string Name => "meet-in-the-middle";

    public double Effort { get; private set; }

    public double Remaining => complete is null ? rounds.CompleteEffort : MeetingRounds.StepEffort * complete.ChunkSize * complete.Chunks * pool.OpenShare;

    public Outcome? Advance()
    {
        rounds.GoesStraightToComplete = pool.IsShared && pool.OpenShare < 1;
        if (rounds.Claim(out long chunk) is not { } round)
        {
            return Outcome.Unknown(StopReason.IncompleteMethod);
        }

        bool isComplete = chunk < 0;
        if (isComplete && !HasChunk(round))
        {
            Effort += MeetingRounds.StepEffort * round.ChunkSize;
            return pool.IsExhausted ? Outcome.NoSolution : null;
        }

        chunk = isComplete ? next : chunk;
        int steps = round.ChunkSize + (chunk == 0 ? round.TableSize : 0);
        if (!context.TryNode(steps))
        {
            return context.Stopped;
        }

        if (round.Probe(chunk, rounds.MostMatches, out long matches) is { } bits)
        {
            return rounds.Program.Solution(bits);
        }

        Effort += (MeetingRounds.StepEffort * steps) + ((matches + (chunk == 0 ? 1 : 0)) * 10.0 * rounds.Program.Variables);
        if (rounds.Finish(matches) && isComplete)
        {
            CloseChunk(round);
        }

        return isComplete && pool.IsExhausted ? Outcome.NoSolution : null;
    }

    public void Report()
    {
        if (next < end)
        {
            pool.Update(this, [Stretch(next, end)]);
        }
    }

    public void Dispose()
    {
    }

    private bool HasChunk(HalfSums round)
    {
        if (complete is null)
        {
            complete = round;
            pool.Join();
        }

        if (next == end && pool.TryTake(this, out var piece))
        {
            var (from, to) = piece.Values is [var first, var last] ? (first, last) : (0, 1);
            (next, end) = ((long)Math.Floor(from * round.Chunks), (long)Math.Ceiling(to * round.Chunks));
        }

        return next < end;
    }

    private void CloseChunk(HalfSums round)
    {
        pool.AddClosed(1.0 / round.Chunks);
        if (++next == end)
        {
            pool.Update(this, []);
        }
        else if (pool.IsHungry && end - next > 1)
        {
            var given = Stretch(next + ((end - next) / 2), end);
            end = next + ((end - next) / 2);
            pool.Update(this, [Stretch(next, end)], given);
        }
        else if (pool.IsShared && next % ChunksPerReport == 0)
        {
            Report();
        }
    }

    private Piece Stretch(long from, long to)
    {
        double chunks = complete?.Chunks ?? 1;
        return new Piece([], (to - from) / chunks) { Values = [from / chunks, to / chunks] };
    }
}
