using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>A branch about to be taken: its place among the pseudo-costs, how far the vertex is from it, and the cost before.</summary>
internal readonly record struct BranchStep(int Key, double Gap, double Value)
{
    /// <summary>The key of pushing a variable towards this side.</summary>
    public static int Towards(Side side) => 2 * side.Code;

    /// <summary>The key of making all partners of this side hold.</summary>
    public static int AwayFrom(Side side) => (2 * side.Code) + 1;
}

/// <summary>For each branch, the mean rise in cost per unit of gap. Threads share it unlocked: a lost update only blurs a guess.</summary>
internal sealed class PseudoCosts(PairedSystem system)
{
    private readonly double[] means = new double[4 * system.Variables];
    private readonly long[] counts = new long[4 * system.Variables];
    private double overallMean;
    private long overallCount;

    public long Count(BranchStep step) => counts[step.Key];

    public double Rise(BranchStep step) => step.Gap * (counts[step.Key] > 0 ? means[step.Key] : overallCount > 0 ? overallMean : 1);

    /// <summary>The means and then the counts, for another rank or run to <see cref="Adopt"/>.</summary>
    public double[] Experience() => [.. means, .. counts.Select(count => (double)count)];

    /// <summary>Takes each mean that rests on more observations.</summary>
    public void Adopt(double[] experience)
    {
        for (int key = 0; experience.Length == 2 * means.Length && key < means.Length; key++)
        {
            long more = (long)experience[means.Length + key] - counts[key];
            if (more > 0)
            {
                (means[key], counts[key]) = (experience[key], counts[key] + more);
                overallCount += more;
                overallMean += (means[key] - overallMean) * more / overallCount;
            }
        }
    }

    public void Learn(BranchStep step, double valueAfter)
    {
        double rate = Math.Max(0, valueAfter - step.Value) / step.Gap;
        if (double.IsFinite(rate))
        {
            means[step.Key] += (rate - means[step.Key]) / ++counts[step.Key];
            overallMean += (rate - overallMean) / ++overallCount;
        }
    }
}
