namespace LcpMilp.Native;

/// <summary>
/// Collects between calls, so that the next solve reuses the pages of the last. Left alone, the collector first goes through tens of
/// megabytes of fresh pages, whose faults cost a short solve several times its work. The heap is ours alone, and nearly empty then.
/// </summary>
internal static class Garbage
{
    // A collection costs about as much as touching the first of these afresh. The allowance grows to the second, which makes them rare.
    private const long FirstAllowance = 64 << 10;
    private const long LastAllowance = 1200 << 10;

    private static long allowance = FirstAllowance;

    [ThreadStatic]
    private static long ownBefore;

    [ThreadStatic]
    private static long totalBefore;

    public static void CollectIfWorthIt()
    {
        long own = GC.GetAllocatedBytesForCurrentThread();
        if (own - ownBefore < allowance)
        {
            return;
        }

        // A collection pauses every solve, so it is left to the runtime while other threads are at work.
        long total = GC.GetTotalAllocatedBytes();
        bool isAlone = total - totalBefore < 1.5 * (own - ownBefore);

        // What a thread allocated first is mostly the library's start-up, and a program that solves once should not pay for a collection.
        bool isFirst = ownBefore == 0;
        (ownBefore, totalBefore) = (own, total);
        if (isAlone && !isFirst)
        {
            GC.Collect(1);
            allowance = Math.Min(allowance + (allowance / 8), LastAllowance);
        }
    }
}
