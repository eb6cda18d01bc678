using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>The last word on a node of a quadratic search that floating point could not settle.</summary>
internal sealed class ExactRelaxation(ScaledProgram scaled, SearchSystem search)
{
    /// <summary>With more variables and rows, a dense tableau of long numbers would take minutes.</summary>
    private const int MostVariables = 100;

    /// <summary>With up to so many, a node is always finished.</summary>
    private const int FewVariables = LagrangeBound.FewVariables;

    private static readonly Budget Turn = Budget.Milliseconds(200);

    private readonly SolveContext context = search.Context;
    private readonly PairedSystem model = scaled.Unscaled;

    /// <summary>Null if the node stays unsettled. The bounds are those of the scaled program.</summary>
    public NodeResult? Solve(double[] lower, double[] upper)
    {
        bool isNoisy = model.Rounding.IsNoisy || scaled.HasNoisyObjective;
        if (model.Variables > (isNoisy ? FewVariables : MostVariables) || !Convexity.Holds(model.Quadratic!, context))
        {
            return null;
        }

        var part = context.Within(model.Variables <= FewVariables && !isNoisy ? Budget.Unlimited : Turn);
        var verdict = new WrittenNode(model, scaled.Unit).MinimiseQuadratic(scaled.Unscale(lower), scaled.Unscale(upper), part);
        if (verdict.Values is not { } values)
        {
            return verdict.Ray is null ? null : NodeResult.Infeasible;
        }

        double[] columns = Rounded(values);
        double least = verdict.IsUnbounded ? double.NegativeInfinity : ExactQuadratic.ObjectiveAt(model, AsWritten(values)).ToDouble();
        if (isNoisy && !verdict.IsUnbounded && !LagrangeBound.IsMeaningful(least, Residuals.ObjectiveWithTerms(model.Cost!, model.Quadratic, columns).Size))
        {
            return null;
        }

        if (Violated(verdict) is { } fork)
        {
            return new NodeResult(NodeKind.Branch, least) { Fork = fork };
        }

        if (verdict.Direction is { } direction)
        {
            double[] start = scaled.Undone(columns, isRay: false), ray = scaled.Undone(Rounded(direction), isRay: true);
            return new PointOffer(scaled, search).Unbounded(start, ray) is { } claim
                ? new NodeResult(NodeKind.Unbounded) { Claim = claim }
                : null;
        }

        // Rounding the optimum may lose the check or the objective.
        search.Incumbent.Accepts(columns);
        bool isLost = search.Incumbent.Value - least > context.FinestGap * Math.Max(1, Math.Abs(least));
        return new NodeResult(isLost ? NodeKind.Unsettled : NodeKind.Closed, least);
    }

    private double[] Rounded(Rational[] values) => Array.ConvertAll(values[..model.Columns], value => value.ToDouble() + 0.0);

    /// <summary>A column on a bound comes as that bound's double.</summary>
    private Rational[] AsWritten(Rational[] values) =>
        Array.ConvertAll(values[..model.Columns], value => Rational.FromDouble(value.ToDouble()) == value ? Rational.AsWritten(value.ToDouble()) : value);

    /// <summary>A branch that cuts off the point or its ray, or null.</summary>
    private Fork? Violated(ExactVerdict verdict)
    {
        var values = verdict.Values!;
        bool Holds(Side side) =>
            values[side.Variable] == Rational.FromDouble(model.Anchor(side)) && verdict.Direction?[side.Variable].IsZero != false;
        BoundChange Holding(Side side) => BoundChange.Holding(search.System, side);
        if (Array.FindIndex(model.Pairs, pair => !Holds(pair.First) && !Holds(pair.Second)) is >= 0 and var violated)
        {
            return new Fork(Holding(model.Pairs[violated].First), Holding(model.Pairs[violated].Second));
        }

        foreach (int j in scaled.Integers.Where(j => !values[j].Denominator.IsOne))
        {
            double below = (double)(values[j].Numerator / values[j].Denominator) - (values[j].Sign < 0 ? 1 : 0);
            return new Fork(new BoundChange(Side.Upper(j), below / scaled.Unit[j]), new BoundChange(Side.Lower(j), (below + 1) / scaled.Unit[j]));
        }

        return null;
    }
}
