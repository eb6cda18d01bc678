using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>A system in the units that a back end gets it in. Solvers' tolerances are absolute, so they need data of about unit size.</summary>
/// <param name="System">The system, with its cost.</param>
/// <param name="Unit">For each variable: original value = scaled value × unit.</param>
/// <param name="CostUnit">Original cost = scaled cost × this.</param>
internal sealed record ScaledSystem(PairedSystem System, double[] Unit, double CostUnit)
{
    /// <summary>Data within this factor of one go as they are, which keeps whole numbers whole for the solver's presolve.</summary>
    private const double NaturalRange = 1024;

    /// <summary>Scaled data beyond this factor of one come too close to a solver's tolerances for its word to be taken.</summary>
    private const double TrustedRange = 1e4;

    public bool IsWellScaled => IsWithin(System, TrustedRange);

    public static ScaledSystem Of(PairedSystem system)
    {
        if (IsWithin(system, NaturalRange))
        {
            return new ScaledSystem(system, [.. Enumerable.Repeat(1.0, system.Variables)], 1);
        }

        var scaling = Scaling.Of(system);
        double[] cost = scaling.ScaleCost(system.Cost, out double costUnit);
        return new ScaledSystem(scaling.Scaled with { Cost = system.Cost is null ? null : [.. cost.Take(system.Columns)] }, scaling.Unit, costUnit);
    }

    public double[] Unscale(double[] columns) => [.. columns.Select((value, j) => value * Unit[j])];

    private static bool IsWithin(PairedSystem system, double range) =>
        system.Matrix.Values.Take(system.Matrix.NonzeroCount).Concat(system.Constant).Concat(system.Lower).Concat(system.Upper).Concat(system.Cost ?? [])
            .Select(Math.Abs)
            .All(size => size == 0 || double.IsInfinity(size) || (size <= range && size * range >= 1));
}
