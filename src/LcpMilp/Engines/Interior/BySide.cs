using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>A number for each side of the problem.</summary>
internal record struct BySide(double Primal, double Dual)
{
    public readonly double Least => Math.Min(Primal, Dual);

    public readonly double Most => Math.Max(Primal, Dual);

    public readonly double Of(sbyte sign) => sign > 0 ? Primal : Dual;

    /// <summary>A multiplier moves with the side opposite to its variable's.</summary>
    public readonly double Opposite(sbyte sign) => sign > 0 ? Dual : Primal;

    public void Raise(sbyte sign, double value)
    {
        if (sign > 0)
        {
            Primal = Fast.Max(Primal, value);
        }
        else
        {
            Dual = Fast.Max(Dual, value);
        }
    }
}
