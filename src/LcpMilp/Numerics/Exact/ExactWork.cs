using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>Ends exact work from deep inside. The entry points catch the exception and answer "undecided".</summary>
internal static class ExactWork
{
    /// <param name="context">The limits, and the budget if it has one.</param>
    /// <param name="withinSize">Whether the numbers are still small enough to go on.</param>
    /// <param name="effort">Roughly the nanoseconds of the step that is about to be taken.</param>
    public static void Continue(SolveContext context, bool withinSize = true, double effort = 0)
    {
        if (!withinSize || !context.TrySpend(effort))
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Roughly the nanoseconds for this many products of a short number with a long one.</summary>
    public static double Products(long count, BigInteger longest) => count * (150 + (longest.GetBitLength() / 20.0));
}
