using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>The finite bounds of a nonconvex program's node, the ways to narrow them, and the relaxation's point within them.</summary>
internal sealed class NodeBox(NonconvexObjective objective, SearchSystem search) : IRelaxedPoint
{
    private const int PropagationRounds = 4;

    /// <summary>A range is not split once it is this share of the root's.</summary>
    private const double Narrowest = 1e-11;

    /// <summary>A range is left alone if more than this share of it would stay.</summary>
    private const double MostKept = 0.9;

    private readonly PairedSystem system = search.System;
    private readonly BoundPropagation propagation = search.NewPropagation();

    public double[] Lower { get; } = new double[search.System.Variables];

    public double[] Upper { get; } = new double[search.System.Variables];

    public double[] Values { get; } = new double[search.System.Variables];

    public double ValueOf(int variable) => Values[variable];

    public double Gap(Side side) => side.Sign * (Values[side.Variable] - system.Anchor(side));

    public bool IsFixed(Side side) => (side.IsUpper ? Lower : Upper)[side.Variable] == system.Anchor(side);

    public void SetBounds(int variable, double lower, double upper) => (Lower[variable], Upper[variable]) = (lower, upper);

    public double WidthOf(int variable) => Upper[variable] - Lower[variable];

    public bool IsWide(int variable) => WidthOf(variable) > Narrowest * (objective.Box.Upper[variable] - objective.Box.Lower[variable]);

    /// <summary>Whether only its two bounds matter.</summary>
    public bool IsTwoValued(int variable) => objective.Loose.IsTwoValued(variable) || WidthOf(variable) == search.Integers.StepOf(variable);

    /// <summary>False if the node has no point that matters.</summary>
    public bool Propagate()
    {
        propagation.Reset(Lower, Upper);
        propagation.RoundIntegers();
        if (!propagation.Run(PropagationRounds) || !objective.Loose.Narrow(propagation.Lower, propagation.Upper))
        {
            return false;
        }

        propagation.Lower.CopyTo(Lower, 0);
        propagation.Upper.CopyTo(Upper, 0);
        return true;
    }

    public BoxProgram ToProgram()
    {
        var program = objective.Scaled.Program;
        return new BoxProgram(system, program.Cost, program.Hessian, Lower, Upper, Array.FindAll(Indices.Below(system.Rows), CanBind));
    }

    /// <summary>Whether the row is in a pair, or the columns' bounds let it pass one of the system's.</summary>
    public bool CanBind(int row)
    {
        int v = system.Columns + row;
        double least = system.Constant[row], most = least;
        for (int e = system.Matrix.RowStart[row]; e < system.Matrix.RowStart[row + 1]; e++)
        {
            var (j, value) = (system.Matrix.Columns[e], system.Matrix.Values[e]);
            (least, most) = (least + Math.Min(value * Lower[j], value * Upper[j]), most + Math.Max(value * Lower[j], value * Upper[j]));
        }

        bool isPaired = !search.Implications.Of(Side.Lower(v)).IsEmpty || !search.Implications.Of(Side.Upper(v)).IsEmpty;
        return isPaired || least < system.Lower[v] || most > system.Upper[v];
    }

    /// <summary>The products of the pairs that are still open.</summary>
    public IEnumerable<Triangle> VanishingIn(BoxProgram box)
    {
        bool IsAtEdge(Side side) => box.PlaceOf[side.Variable] >= 0 && (side.IsUpper ? Upper : Lower)[side.Variable] == system.Anchor(side);
        (int, int) Factor(Side side) => (box.PlaceOf[side.Variable], side.IsUpper ? -1 : 1);
        return from pair in system.Pairs
               where IsAtEdge(pair.First) && IsAtEdge(pair.Second) && pair.First.Variable != pair.Second.Variable
               select Triangle.Of(Factor(pair.First), Factor(pair.Second), (box.Order, 1));
    }

    /// <summary>Puts the point at these coordinates.</summary>
    public void Locate(BoxProgram box, Func<int, double> coordinate)
    {
        for (int v = 0; v < Values.Length; v++)
        {
            double value = box.PlaceOf[v] is >= 0 and int k ? box.ValueOf(k, coordinate(k)) : box.Middle[v];
            Values[v] = Math.Clamp(value, Lower[v], Upper[v]);
        }
    }

    /// <summary>
    /// Narrows the bounds to these ranges of the coordinates, none of which is empty. False if none that is wide has moved.
    /// </summary>
    public bool Confine(BoxProgram box, (double Least, double Most)[] ranges)
    {
        bool hasMoved = false;
        foreach (var (k, (least, most)) in ranges.Index())
        {
            int v = box.Variables[k];
            double width = WidthOf(v);
            bool wasWide = IsWide(v);
            if (IsTwoValued(v))
            {
                SetBounds(v, least > -1 ? Upper[v] : Lower[v], most < 1 ? Lower[v] : Upper[v]);
            }
            else if (most - least < 2 * MostKept)
            {
                double rounding = 2 * Tolerances.Epsilon * (Math.Abs(box.Middle[v]) + box.Half[k]);
                double from = Math.Clamp(box.ValueOf(k, least) - rounding, Lower[v], Upper[v]);
                SetBounds(v, from, Math.Clamp(box.ValueOf(k, most) + rounding, from, Upper[v]));
            }

            hasMoved |= wasWide && WidthOf(v) < MostKept * width;
        }

        return hasMoved;
    }
}
