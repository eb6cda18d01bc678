using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>A side about to be fixed, how far it is from holding, and the cost before.</summary>
internal readonly record struct BranchStep(Side Side, double Gap, double Value);

/// <summary>For each side, the mean rise in cost per unit of gap when it was fixed. Threads share it unlocked: a lost update only blurs a guess.</summary>
internal sealed class PseudoCosts(PairedSystem system)
{
    private readonly double[] means = new double[2 * system.Variables];
    private readonly long[] counts = new long[2 * system.Variables];
    private double overallMean;
    private long overallCount;

    public long Count(Side side) => counts[side.Code];

    public double Rise(Side side, double gap) => gap * (counts[side.Code] > 0 ? means[side.Code] : overallCount > 0 ? overallMean : 1);

    public void Learn(BranchStep step, double valueAfter)
    {
        double rate = Math.Max(0, valueAfter - step.Value) / step.Gap;
        if (double.IsFinite(rate))
        {
            int code = step.Side.Code;
            means[code] += (rate - means[code]) / ++counts[code];
            overallMean += (rate - overallMean) / ++overallCount;
        }
    }
}
