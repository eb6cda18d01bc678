using LcpMilp.Enumeration;

namespace LcpMilp.Search;

/// <summary>
/// Shares one thread among searches by their estimated effort, not by the clock, so that a run can be repeated. A search whose end
/// is in sight gets most of the thread.
/// </summary>
internal sealed class Schedule(SolveContext context) : IDisposable
{
    /// <summary>An end is in sight when it needs at most this many times the effort spent so far.</summary>
    private const double InSight = 30;
    private const double BoostInSight = 8;

    private readonly List<Entry> entries = [];
    private readonly List<IDisposable> owned = [];
    private double spent;

    /// <summary>Adds a search that gets its first turn once the others have had <paramref name="start"/> effort per share.</summary>
    public void Add(Func<ISearch> build, double share, double start) => entries.Add(new Entry(build, share) { Clock = start });

    /// <summary>Disposes something along with the schedule.</summary>
    public T Own<T>(T item)
        where T : IDisposable
    {
        owned.Add(item);
        return item;
    }

    /// <summary>Null if the budget runs out first.</summary>
    public Outcome? Run(Budget budget)
    {
        while (spent < budget.Effort)
        {
            var entry = entries[0];
            foreach (var other in entries)
            {
                entry = other.Clock < entry.Clock ? other : entry;
            }

            var search = entry.Search ??= Own(entry.Build());
            double before = search.Effort;
            var outcome = search.Advance();
            if (outcome is { IsSettled: true })
            {
                return outcome with { Method = search.Name };
            }

            if (context.ShouldStop())
            {
                entries.ForEach(each => each.Search?.Report());
                return context.Stopped;
            }

            if (outcome is not null && entries.Remove(entry) && (entries.Count == 0 || outcome.Reason == StopReason.NumericalTrouble))
            {
                return outcome;
            }

            spent += search.Effort - before;
            entry.Clock += (search.Effort - before) / (entry.Share * (search.Remaining < InSight * spent ? BoostInSight : 1));
        }

        return null;
    }

    public void Dispose()
    {
        owned.ForEach(item => item.Dispose());
        context.Join();
    }

    private sealed record Entry(Func<ISearch> Build, double Share)
    {
        public ISearch? Search { get; set; }

        /// <summary>Its effort so far, over its share.</summary>
        public double Clock { get; set; }
    }
}
