using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>
/// A bound from multipliers, which holds however badly they were chosen. Each unit's equation is added to the cost with its multiplier τ.
/// The sum falls apart into a term λ × value − τ × level for each unit, which is least at an end of the level's range or at zero, and a
/// linear function of the inputs. Without the cost, a positive bound shows that there is no point.
/// </summary>
internal sealed class DualBound(Network network, LevelBounds bounds)
{
    private const double FewRoundings = 4 * Tolerances.Epsilon;

    /// <summary>By unit: the λ on its value.</summary>
    private readonly double[] weights = new double[network.Units.Length];
    private double sum;
    private double lost;
    private double doubt;

    /// <summary>Negative infinity where the numbers overflow.</summary>
    public double Of(BoxRelaxation relaxation)
    {
        Array.Clear(weights);
        (sum, lost, doubt) = (0, 0, 0);
        weights[^1] = relaxation.BoundsCost ? 1 : 0;
        for (int place = network.Needed.Length - 1; place >= 0; place--)
        {
            int k = network.Needed[place];
            var unit = network.Units[k];
            var (low, high, weight) = (bounds.Low[k], bounds.High[k], weights[k]);
            bool isDead = unit.IsRectified && high <= 0;
            double passed = isDead || bounds.IsSymbol(k) ? 0 : weight, multiplier = passed + relaxation.Multipliers[k];
            if (bounds.IsUndecided(k))
            {
                Add(Math.Min(0, Math.Min((weight - multiplier) * high, -multiplier * low)));
            }
            else if ((isDead ? 0 : weight) - multiplier is not 0 and var rate)
            {
                Add(rate * (rate > 0 ? low : high));
            }

            if (multiplier != 0)
            {
                Add(multiplier * unit.Bias);
                doubt += Math.Abs(multiplier) * bounds.Noise[k];
                for (int s = 0; s < unit.Sources.Length; s++)
                {
                    weights[unit.Sources[s]] += multiplier * unit.Weights[s];
                }
            }
        }

        for (int k = 0; k < network.Inputs; k++)
        {
            Add(weights[k] * (weights[k] > 0 ? bounds.Low : bounds.High)[k]);
        }

        double bound = sum + lost - doubt;
        return double.IsFinite(bound) ? bound : double.NegativeInfinity;
    }

    /// <summary>The part of the box in which the last bound's function of the inputs stays within this room of its least value.</summary>
    public InputBox Clip(InputBox box, double room)
    {
        double[] lower = [.. box.Lower], upper = [.. box.Upper];
        for (int k = 0; k < lower.Length && double.IsFinite(room); k++)
        {
            double reach = (1 + FewRoundings) * room / Math.Abs(weights[k]);
            if (weights[k] > 0)
            {
                upper[k] = Math.Min(upper[k], Math.BitIncrement(lower[k] + reach));
            }
            else if (weights[k] < 0)
            {
                lower[k] = Math.Max(lower[k], Math.BitDecrement(upper[k] - reach));
            }
        }

        return box with { Lower = lower, Upper = upper };
    }

    /// <summary>Compensated, so that the doubt does not grow with the number of terms.</summary>
    private void Add(double term)
    {
        double total = sum + term;
        lost += Math.Abs(sum) >= Math.Abs(term) ? sum - total + term : term - total + sum;
        (sum, doubt) = (total, doubt + (FewRoundings * Math.Abs(term)));
    }
}
