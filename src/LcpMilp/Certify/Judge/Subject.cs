using LcpMilp.Models;

namespace LcpMilp.Certify;

/// <summary>What a point is judged against: a square problem as it stands, or else a model. Null bounds are those of a plain LCP.</summary>
internal readonly record struct Subject(ProblemMatrix Matrix, double[] Constant, double[]? Lower, double[]? Upper)
{
    /// <summary>Null for a square problem, whose point has no entries for the extra columns of its model.</summary>
    public PairedSystem? Model { get; private init; }

    public static Subject Of(Problem problem) => problem switch
    {
        Lcp lcp => new(lcp.M, lcp.Q.Raw(), null, null),
        MixedLcp mixed => new(mixed.M, mixed.Q.Raw(), mixed.Lower.Raw(), mixed.Upper.Raw()),
        _ => Of(PairedSystem.From(problem)),
    };

    public static Subject Of(PairedSystem model) => new(model.Matrix, model.Constant, model.Lower, model.Upper) { Model = model };
}
