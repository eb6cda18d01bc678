using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>
/// Turns a vector of a transform's result into one of its source: the entries go to their old places, and steps work out the others.
/// It is plain data, so one piece of code undoes every transform, and a checkpoint can hold it.
/// </summary>
/// <param name="Length">The length of the source's vector.</param>
/// <param name="Start">The entries before any is placed. Those past the length are for the steps' own use.</param>
/// <param name="Places">Where each entry of the result's vector goes.</param>
/// <param name="Factors">What each is multiplied by, or empty for ones.</param>
/// <param name="Steps">They are taken from the last to the first.</param>
/// <param name="Terms">A row for the equation of each step.</param>
internal sealed record Recovery(
    int Length, double[] Start, int[] Places, double[] Factors, ReadOnlyMemory<RecoveryStep> Steps, ProblemMatrix Terms)
{
    /// <summary>The rounding error of a sum, against its terms.</summary>
    private const double SumError = 4e-16;

    private const double GuardedMiss = 1e-9;

    /// <param name="later">Entries past those that have a place are ignored.</param>
    /// <param name="isDirection">Whether it is a difference of two vectors, so that constants do not count.</param>
    public double[] Apply(ReadOnlySpan<double> later, bool isDirection)
    {
        double[] vector = isDirection ? new double[Start.Length] : [.. Start];
        for (int k = 0; k < Places.Length; k++)
        {
            vector[Places[k]] = Factors.Length == 0 ? later[k] : (Factors[k] * later[k]) + 0.0;
        }

        for (int k = Steps.Length - 1; k >= 0; k--)
        {
            Take(k, vector, isDirection);
        }

        return vector.Length == Length ? vector : vector[..Length];
    }

    /// <summary>The other way: a vector of the result from one of the source. An entry that the source has no place for is zero.</summary>
    public double[] Project(ReadOnlySpan<double> earlier)
    {
        double[] vector = [.. earlier[..Length], .. new double[Start.Length - Length]];
        foreach (var step in Steps.Span)
        {
            if (step.Companion is (not RecoveryStep.Nobody and int entry, double factor))
            {
                vector[step.Target] -= (vector[entry] - Start[entry]) / factor;
            }
        }

        return [.. Places.Select((place, k) => Factors.Length == 0 ? vector[place] : vector[place] / Factors[k])];
    }

    private static double Recede(double bound) => double.IsFinite(bound) ? 0 : bound;

    private void Take(int index, double[] vector, bool isDirection)
    {
        ref readonly var step = ref Steps.Span[index];
        var (miss, size) = Residuals.Row(Terms, index, isDirection ? 0 : step.Constant, vector);
        double move = -miss / step.Pivot;
        double noise = ((Rounding.Margin * Math.Min(size, Rounding.OrdinarySize)) + (SumError * size)) / Math.Abs(step.Pivot);
        bool isBarred = step.Guard.Entry != RecoveryStep.Nobody && vector[step.Guard.Entry] != step.Guard.Value;
        bool isNegligible = isDirection ? Math.Abs(move) <= noise : isBarred && Math.Abs(miss) <= GuardedMiss * Math.Max(1, size);
        if (isNegligible || move * step.Direction < 0)
        {
            move = 0;
        }

        var (lower, upper) = isDirection ? (Recede(step.Lower), Recede(step.Upper)) : (step.Lower, step.Upper);
        double value = vector[step.Target] + move + 0.0;
        if (value <= lower + noise || value >= upper - noise)
        {
            value = value - lower <= upper - value ? lower : upper;
        }

        vector[step.Target] = step.RoundsUp ? Math.Ceiling(value) : value;
        if (step.Companion.Entry != RecoveryStep.Nobody)
        {
            vector[step.Companion.Entry] += step.Companion.Factor * move;
        }
    }
}
