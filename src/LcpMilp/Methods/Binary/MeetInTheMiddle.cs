using LcpMilp.Enumeration;

namespace LcpMilp.Binary;

/// <summary>
/// Horowitz and Sahni's method for equations in binaries, where bounds from the LP and from propagation are at their weakest.
/// Each round frees more variables and sets the rest greedily. The round that frees them all is a complete search, in 2^(n/2) steps.
/// </summary>
internal sealed class MeetInTheMiddle(MeetingRounds rounds, SolveContext context) : ISearch
{
    public string Name => "meet-in-the-middle";

    public double Effort { get; private set; }

    public double Remaining => rounds.Remaining;

    public Outcome? Advance()
    {
        if (rounds.Claim(out long chunk) is not { } round)
        {
            return Outcome.Unknown(StopReason.IncompleteMethod);
        }

        int steps = round.ChunkSize + (chunk == 0 ? round.TableSize : 0);
        long matches = 0;
        if (context.TryNode(steps) && round.Probe(chunk, rounds.MostMatches, out matches) is { } bits)
        {
            return rounds.Program.Solution(bits);
        }

        Effort += (MeetingRounds.StepEffort * steps) + ((matches + (chunk == 0 ? 1 : 0)) * 10.0 * rounds.Program.Variables);
        return context.Stop is not null ? context.Stopped : rounds.Finish(round, matches) ? Outcome.NoSolution : null;
    }

    public void Dispose()
    {
    }
}
