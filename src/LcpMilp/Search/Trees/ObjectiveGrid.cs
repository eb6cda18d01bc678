using System.Numerics;
using LcpMilp.Models;

namespace LcpMilp.Search;

/// <summary>The values offset + k × step, for whole k, which are all that an objective takes if only integers have a cost.</summary>
internal sealed record ObjectiveGrid(double Offset, double Step)
{
    /// <summary>Costs are read as decimals of up to so many places, and so many digits.</summary>
    private const int MostPlaces = 6;
    private const double MostDigits = 1e12;

    /// <summary>A value that exceeds one of the grid by this share of a step, and the second of its own size, may be that one.</summary>
    private const double StepShare = 1e-6, SizeShare = 1e-9;

    /// <summary>Null unless the objective is linear, and its costs are short decimals on integers and anything on fixed columns.</summary>
    public static ObjectiveGrid? Of(PairedSystem system)
    {
        if (system is not { Cost: { } cost, Quadratic: null, Integers.Length: > 0 })
        {
            return null;
        }

        int[] moving = [.. Enumerable.Range(0, cost.Length).Where(j => cost[j] != 0 && !system.IsFixed(j))];
        if (moving.Length == 0 || moving.Except(system.Integers).Any())
        {
            return null;
        }

        for (int places = 0; places <= MostPlaces; places++)
        {
            double power = Math.Pow(10, places);
            double Digits(int j) => Math.Round(cost[j] * power);
            if (Array.TrueForAll(moving, j => Math.Abs(Digits(j)) < MostDigits && Digits(j) / power == cost[j]))
            {
                var divisor = moving.Aggregate(BigInteger.Zero, (shared, j) => BigInteger.GreatestCommonDivisor(shared, (long)Digits(j)));
                double offset = Enumerable.Range(0, cost.Length).Where(system.IsFixed).Sum(j => cost[j] * system.Lower[j]);
                return new ObjectiveGrid(offset, (double)divisor / power);
            }
        }

        return null;
    }

    /// <summary>A lower bound, raised to the least value that it leaves.</summary>
    public double RoundedUp(double bound) => IsFiner(bound) ? bound : Math.Max(bound, Next(bound));

    /// <summary>A bound that reaches this rounds up to the value or beyond. The value itself if the grid says nothing.</summary>
    public double JustAboveNextBelow(double value) => IsFiner(value) ? value : Next(value) - Step + (2 * Margin(value));

    private double Next(double value) => Offset + (Step * Math.Ceiling((value - Margin(value) - Offset) / Step));

    private double Margin(double value) => (StepShare * Step) + (SizeShare * (Math.Abs(value) + Math.Abs(Offset) + Step));

    /// <summary>Whether the steps drown in the rounding of such a value. They do for an infinite one.</summary>
    private bool IsFiner(double value) => !(8 * Margin(value) < Step);
}
