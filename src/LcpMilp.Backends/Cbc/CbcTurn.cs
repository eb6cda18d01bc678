using System.Diagnostics;
using LcpMilp.Modelling;

namespace LcpMilp.Backends.Cbc;

/// <summary>
/// CBC keeps state in static variables, so solves take turns. One that was told to stop and has not done so still holds the turn.
/// </summary>
internal sealed class CbcTurn
{
    private const string Abandoned = "an earlier CBC solve, which did not stop when told to";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly Lock turn = new();
    private volatile Func<bool>? isHolderAbandoned;

    public static CbcTurn OfProcess { get; } = new();

    /// <param name="giveUp">Given the time waited so far, the answer if there is no more need or time to wait.</param>
    /// <param name="solve">Solves, given the time waited.</param>
    /// <param name="log">Is told at once of a wait for an abandoned solve.</param>
    /// <param name="cancellation">Marks this solve as abandoned in its turn.</param>
    public BackendResult Take(
        Func<TimeSpan, BackendResult?> giveUp, Func<TimeSpan, BackendResult> solve, TextWriter? log, CancellationToken cancellation)
    {
        bool metAbandoned = false;
        BackendResult Told(BackendResult result, TimeSpan waited) => metAbandoned && result.Message is null
            ? result with { Message = FormattableString.Invariant($"cbc waited {waited.TotalSeconds:F2} s for {Abandoned}") }
            : result;

        for (var clock = Stopwatch.StartNew(); ;)
        {
            if (giveUp(clock.Elapsed) is { } answer)
            {
                return Told(answer, clock.Elapsed);
            }

            if (turn.TryEnter(Interval))
            {
                try
                {
                    var waited = clock.Elapsed;
                    isHolderAbandoned = () => cancellation.IsCancellationRequested;
                    return Told(solve(waited), waited);
                }
                finally
                {
                    isHolderAbandoned = null;
                    turn.Exit();
                }
            }

            if (!metAbandoned && isHolderAbandoned?.Invoke() == true)
            {
                metAbandoned = true;
                BackendSupport.TryLog(log, $"cbc is waiting for {Abandoned}\n");
            }
        }
    }
}
