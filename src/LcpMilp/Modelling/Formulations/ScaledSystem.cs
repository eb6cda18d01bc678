using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Formulations;

/// <summary>A system in the units that a back end gets it in. Solvers' tolerances are absolute, so they need data of about unit size.</summary>
/// <param name="System">The system, with its cost.</param>
/// <param name="Unit">For each variable: original value = scaled value × unit.</param>
/// <param name="CostUnit">Original cost = scaled cost × this.</param>
internal sealed record ScaledSystem(PairedSystem System, double[] Unit, double CostUnit)
{
    /// <summary>With units between these two the data go as they are, which keeps whole numbers whole for the solver's presolve.</summary>
    private const double SmallestNaturalUnit = 1.0 / 16;
    private const double LargestNaturalUnit = 1024;

    /// <summary>Data beyond this factor of one come too close to a solver's tolerances for its word to be taken.</summary>
    private const double TrustedRange = 1e4;

    public bool IsWellScaled =>
        System.Matrix.Values.Take(System.Matrix.NonzeroCount).Concat(System.Constant).Concat(System.Lower).Concat(System.Upper).Concat(System.Cost ?? [])
            .Select(Math.Abs)
            .All(size => size == 0 || double.IsInfinity(size) || (size <= TrustedRange && size * TrustedRange >= 1));

    public static ScaledSystem Of(PairedSystem system)
    {
        var scaling = Scaling.Of(system);
        double[] cost = scaling.ScaleCost(system.Cost, out double costUnit);
        return scaling.Unit.Append(costUnit).All(unit => unit is >= SmallestNaturalUnit and <= LargestNaturalUnit)
            ? AsItIs(system)
            : new ScaledSystem(scaling.Scaled with { Cost = system.Cost is null ? null : [.. cost.Take(system.Columns)] }, scaling.Unit, costUnit);
    }

    public static ScaledSystem AsItIs(PairedSystem system) => new(system, [.. Enumerable.Repeat(1.0, system.Variables)], 1);

    public double[] Unscale(double[] columns) => [.. columns.Select((value, j) => value * Unit[j])];
}
