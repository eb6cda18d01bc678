using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Runtime;

namespace LcpMilp.Networks;

/// <summary>A variable of the model is Offset + Sign × (the value of a unit), or the offset alone if the unit is −1.</summary>
internal readonly record struct Reading(int Unit, double Offset, double Sign)
{
    /// <summary>For the other side of a pair: while this rectified unit is positive, the variable is exactly at this bound.</summary>
    public (int Unit, double Anchor)? Rest { get; init; }
}

/// <summary>
/// A model whose variables are piecewise linear functions of a few inputs. Its first units are the inputs, and its last is the cost.
/// </summary>
internal sealed class Network
{
    private const int BoxPasses = 3;

    private readonly Reading[] readings;

    public Network(PairedSystem model, Unit[] units, int inputs, Reading[] readings)
    {
        (Model, Units, Inputs, this.readings) = (model, units, inputs, readings);
        int[] uses = new int[units.Length];
        List<int> needed = [];
        int longest = 0;
        for (int k = units.Length - 1; k >= inputs; k--)
        {
            if (uses[k] > 0 || units[k].IsLimited || k == Cost)
            {
                needed.Add(k);
                Array.ForEach(units[k].Sources, source => longest = Math.Max(longest, ++uses[source]));
                longest = Math.Max(longest, units[k].Sources.Length);
            }
        }

        needed.Reverse();
        Needed = [.. needed];
        RoundingShare = (longest + Array.FindAll(Indices.Below(model.Columns), model.IsFixed).Length + 16) * Tolerances.Epsilon / 2;
    }

    public PairedSystem Model { get; }

    public Unit[] Units { get; }

    public int Inputs { get; }

    /// <summary>The unit of the cost, or −1.</summary>
    public int Cost => Model.Cost is null ? -1 : Units.Length - 1;

    /// <summary>The units after the inputs that a limit or the cost depends on, in order.</summary>
    public int[] Needed { get; }

    /// <summary>
    /// The share of its terms by which rounding can change a sum over one unit's sources, or over the units that it feeds.
    /// </summary>
    public double RoundingShare { get; }

    public ulong Fingerprint() =>
        Units.Aggregate(new Digest(Model.Fingerprint()), (digest, unit) => digest.With(unit.Sources).With(unit.Weights)).Value;

    /// <summary>How far a unit's level may move because its row holds rounded data.</summary>
    public double Slack(Unit unit, double size) =>
        Model.Rounding.IsExact || unit.Divisor == 0 ? 0 : Model.Rounding.Slack(size * unit.Divisor, unit.RowUnit) / unit.Divisor;

    /// <summary>
    /// The inputs' own bounds, with those that rows on the inputs alone imply where they have none. Null if one stays infinite.
    /// </summary>
    public InputBox? WholeBox()
    {
        double[] lower = Array.ConvertAll(Units[..Inputs], unit => unit.Least);
        double[] upper = Array.ConvertAll(Units[..Inputs], unit => unit.Most);
        bool IsBounded() => Array.TrueForAll([.. lower, .. upper], bound => Math.Abs(bound) < Tolerances.HugeBound);
        for (int pass = 0; pass < BoxPasses && !IsBounded(); pass++)
        {
            foreach (var unit in Units.Where(unit => !unit.IsRectified && unit.Sources.All(source => source < Inputs)))
            {
                Tighten(unit, 1, unit.Most, lower, upper);
                Tighten(unit, -1, unit.Least, lower, upper);
            }
        }

        return IsBounded() ? new InputBox(lower, upper, [], double.NegativeInfinity) : null;
    }

    /// <summary>Fills in the values after the inputs. Returns the largest miss of a limit, against the size of its terms.</summary>
    public double Evaluate(double[] values, ReadOnlySpan<int> which)
    {
        double miss = 0;
        foreach (int k in which)
        {
            var unit = Units[k];
            var (sources, weights) = (unit.Sources, unit.Weights);
            double level = unit.Bias, size = unit.BiasSize + unit.RowUnit;
            for (int s = 0; s < sources.Length; s++)
            {
                double term = weights[s] * values[sources[s]];
                (level, size) = (level + term, size + Math.Abs(term));
            }

            values[k] = unit.ValueAt(level);
            miss = level < unit.Least || level > unit.Most ? Math.Max(miss, Math.Max(unit.Least - level, level - unit.Most) / size) : miss;
        }

        return miss;
    }

    /// <summary>The model's columns at the inputs with which these values begin.</summary>
    public double[] PointAt(double[] values)
    {
        Evaluate(values, Indices.Below(Units.Length).AsSpan(Inputs));
        double[] point = new double[Model.Columns];
        for (int j = 0; j < point.Length; j++)
        {
            var reading = readings[j];
            double value = reading.Offset + (reading.Unit < 0 ? 0 : reading.Sign * values[reading.Unit]);
            value = reading.Rest is var (unit, anchor) && values[unit] > 0 ? anchor : value;
            point[j] = Math.Min(Math.Max(value, Model.Lower[j]), Model.Upper[j]) + 0.0;
        }

        return point;
    }

    /// <summary>Uses sign × level ≤ sign × limit.</summary>
    private void Tighten(Unit unit, double sign, double limit, double[] lower, double[] upper)
    {
        for (int s = 0; s < unit.Sources.Length && double.IsFinite(limit); s++)
        {
            double room = sign * (limit - unit.Bias), size = Math.Abs(limit) + unit.BiasSize;
            for (int other = 0; other < unit.Sources.Length; other++)
            {
                double weight = sign * unit.Weights[other];
                double least = other == s ? 0 : weight * (weight > 0 ? lower : upper)[unit.Sources[other]];
                (room, size) = (room - least, size + Math.Abs(least));
            }

            var (input, own) = (unit.Sources[s], sign * unit.Weights[s]);
            double bound = (room + (2 * RoundingShare * size) + Slack(unit, 2 * size)) / own;
            if (double.IsFinite(bound))
            {
                (lower[input], upper[input]) = own > 0
                    ? (lower[input], Math.Min(upper[input], bound))
                    : (Math.Max(lower[input], bound), upper[input]);
            }
        }
    }
}
