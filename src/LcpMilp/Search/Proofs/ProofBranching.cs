using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Proofs;

/// <summary>
/// Chooses the branch that raises the cost most on both sides, as far as that is of use. A side's rise is tried out by dual pivots until
/// its average is reliable.
/// </summary>
internal sealed class ProofBranching(ChoiceSystem system, Region region)
{
    private const int Reliable = 2;
    private const int TrialsWithoutGain = 6;
    private const int PivotsPerTrial = 25;
    private const double LeastRise = 1e-6;

    /// <summary>By side: the sum of the rises for each unit of excess, and their number.</summary>
    private readonly (double Sum, int Count)[] history = new (double, int)[2 * system.Linear.Variables];
    private Vertex? twin;

    /// <summary>Null if the vertex breaks no choice.</summary>
    /// <param name="cost">The cost that the vertex is optimal for, or empty.</param>
    /// <param name="room">The rise that would close the node.</param>
    public Choice? Choose(double[] cost, double room)
    {
        Choice[] broken =
            [.. Array.FindAll(system.Choices, region.Breaks), .. system.Linear.Integers.Select(region.SplitOf).Where(region.Breaks)];
        double Score(double first, double second) =>
            Math.Max(Math.Min(first, room), LeastRise) * Math.Max(Math.Min(second, room), LeastRise);
        double[] keys = Array.ConvertAll(broken, choice => -Score(Expected(choice.First), Expected(choice.Second)));
        Array.Sort(keys, broken);
        var (best, bestScore) = (0, double.NegativeInfinity);
        for (int k = 0; k < broken.Length && k - best <= TrialsWithoutGain && cost.Length > 0; k++)
        {
            var (first, second, _) = broken[k];
            bool isKnown = Math.Min(history[first.Side.Code].Count, history[second.Side.Code].Count) >= Reliable;
            double score = isKnown ? -keys[k] : Score(Try(first, cost, room), Try(second, cost, room));
            (best, bestScore) = score > bestScore ? (k, score) : (best, bestScore);
        }

        return broken.Length > 0 ? broken[best] : null;
    }

    /// <summary>Notes that a limit with this excess raised the cost by this much.</summary>
    public void Record(Limit limit, double excess, double rise)
    {
        if (excess > LeastRise && double.IsFinite(rise))
        {
            ref var entry = ref history[limit.Side.Code];
            entry = (entry.Sum + (Math.Max(rise, 0) / excess), entry.Count + 1);
        }
    }

    private double Expected(Limit limit) =>
        region.Excess(limit) * (history[limit.Side.Code] is (var sum, > 0 and var count) ? sum / count : 1);

    private double Try(Limit limit, double[] cost, double room)
    {
        if (region.Crosses(limit))
        {
            return room;
        }

        (twin ??= region.Vertex.NewTwin()).CopyFrom(region.Vertex);
        var (v, isUpper, value) = region.Scaled(limit);
        twin.SetBounds(v, isUpper ? twin.Lower[v] : value, isUpper ? value : twin.Upper[v]);
        var dual = region.Engine.Dual;
        double rise = dual.Run(twin, cost, room, PivotsPerTrial) == LpStatus.Infeasible ? room : dual.Rise;
        Record(limit, region.Excess(limit), rise);
        return rise;
    }
}
