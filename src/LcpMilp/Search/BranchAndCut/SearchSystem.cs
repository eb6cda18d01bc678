using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.BranchAndCut;

/// <summary>A column that stands for the product of two others.</summary>
internal readonly record struct Product(int First, int Second, int Column);

/// <summary>The scaled system that a tree is about, and what all its threads share. Decisions name this system's variables.</summary>
internal sealed record SearchSystem
{
    public SearchSystem(Scaling scaling, Incumbent incumbent, SolveContext context, SearchSettings settings)
    {
        (Scaling, Incumbent, Context, Settings) = (scaling, incumbent, context, settings);
        double[] cost = scaling.ScaleCost(incumbent.System.Cost ?? [], out double unit);
        System = scaling.Scaled with { Cost = cost.Length > 0 ? cost[..scaling.Scaled.Columns] : new double[scaling.Scaled.Columns] };
        CostUnit = unit;
        Integers = new Integrality(incumbent.System.Integers, scaling.Unit);
        Implications = new Implications(System);
    }

    /// <summary>For an objective that the system's linear cost does not hold.</summary>
    public SearchSystem(Scaling scaling, double costUnit, IObjective objective, Incumbent incumbent, SolveContext context, SearchSettings settings)
        : this(scaling, incumbent, context, settings) => (System, CostUnit, Objective) = (System with { Cost = null }, costUnit, objective);

    public IObjective Objective { get; init; } = new LinearObjective();

    public Scaling Scaling { get; }

    public PairedSystem System { get; }

    /// <summary>Original cost = scaled cost × this.</summary>
    public double CostUnit { get; }

    public Incumbent Incumbent { get; }

    public SolveContext Context { get; init; }

    public SearchSettings Settings { get; }

    public Integrality Integers { get; }

    public Implications Implications { get; }

    /// <summary>The columns that stand for products of two others, if the system was lifted.</summary>
    public Product[] Products { get; init; } = [];

    /// <summary>The scaled cost that a point must be below to beat the incumbent, with room for rounding.</summary>
    public double CostLimit => (Incumbent.Ceiling / CostUnit) + (1e-11 * (1 + Math.Abs(Incumbent.Ceiling / CostUnit)));

    /// <summary>How far a bound is from closing its node. Before there is an incumbent, the bound's own size stands in.</summary>
    public double GapAbove(double bound) => double.IsFinite(Incumbent.Value) ? Incumbent.Value - bound : Math.Abs(bound) + CostUnit;

    public NodeProgram NewProgram(Relaxation relaxation, int stream) => Objective.NewProgram(this, relaxation, stream);

    /// <summary>The cut that leaves the points that beat the incumbent; none without one.</summary>
    public Cut[] CostLimitAsCut()
    {
        double[] cost = System.Cost ?? [];
        int[] columns = [.. Enumerable.Range(0, cost.Length).Where(j => cost[j] != 0)];
        return double.IsFinite(CostLimit) ? [new Cut(columns, Array.ConvertAll(columns, j => -cost[j]), CostLimit)] : [];
    }

    public BoundPropagation NewPropagation() => new(System, Integers, Implications);

    /// <summary>The product of a pair's gaps in original units, over that in scaled ones.</summary>
    public double WeightOf(Pair pair) => Scaling.Unit[pair.First.Variable] * Scaling.Unit[pair.Second.Variable];
}
