namespace LcpMilp;

/// <summary>How the RLT model, with no repair, compares with the LCP that it stands for. What could not be settled is null.</summary>
public sealed record EquivalenceReport
{
    internal EquivalenceReport()
    {
    }

    /// <summary>The answer of ENQP to a plain LCP, and of <c>auto</c> to any other problem.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether K, the points that meet the bounds and rows, is bounded. An empty K is.</summary>
    public bool? IsBounded { get; internal init; }

    /// <summary>The optimum of the RLT model, exactly 0 where it is zero within the solver's tolerance. Null also where K is empty.</summary>
    public double? RltOptimum { get; internal init; }

    /// <summary>The optimum of the RLT model without integrality. Null also where K is empty.</summary>
    public double? RelaxationBound { get; internal init; }

    /// <summary>Whether the z of the model's optimal point solves the LCP, to the 1e-6 that MILP solvers work to.</summary>
    public bool? PointSolves { get; internal init; }

    /// <summary>Whether the RLT optimum is zero exactly if the LCP has a solution.</summary>
    public bool? IsEquivalent { get; internal init; }

    /// <summary>Why <see cref="IsEquivalent"/> is null.</summary>
    public StopReason? Reason { get; internal init; }
}
