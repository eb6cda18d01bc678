namespace LcpMilp.Formats.Import;

/// <summary>Constant + Costᵀx + ½xᵀQx, with a symmetric Q or none.</summary>
internal sealed record ModelObjective(double[] Cost, ProblemMatrix? Quadratic, double Constant, bool IsMaximised)
{
    public bool IsConstant => Quadratic is null && !Cost.AsSpan().ContainsAnyExcept(0);

    /// <summary>The factor that makes the objective one to minimise.</summary>
    public double Sign => IsMaximised ? -1 : 1;

    /// <summary>The slope along one variable, and the sum of the sizes of its terms.</summary>
    public (double Value, double Size) SlopeAt(int variable, ReadOnlySpan<double> x) =>
        Quadratic is null ? (Cost[variable], Math.Abs(Cost[variable])) : Residuals.Row(Quadratic, variable, Cost[variable], x);

    public bool DependsOn(int variable) => Cost[variable] != 0 || (Quadratic is not null && !Quadratic.ColumnsOf(variable).IsEmpty);
}
