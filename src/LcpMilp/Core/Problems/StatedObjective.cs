namespace LcpMilp;

/// <summary>How a model's objective follows from that of its problem, which is minimised and has no constant.</summary>
internal sealed record StatedObjective(double Sign, double Constant)
{
    public static StatedObjective Same { get; } = new(1, 0);

    public double? Of(double? minimised) => Constant + (Sign * minimised);

    /// <summary>The solver measures a gap without the constant, which may cancel most of the objective.</summary>
    public double GapToAsk(double gap) => gap / (1 + Math.Abs(Constant));
}
