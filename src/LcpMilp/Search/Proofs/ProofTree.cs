using System.Numerics;
using LcpMilp.Certify;
using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Proofs;

/// <summary>
/// A depth-first tree that shows a region to hold no solution, or none below a bound. It runs in floating point and writes each leaf as
/// that closes exactly. What floating point cannot close or branch on goes to the exact simplex method, which may find a solution.
/// A limit, or numbers that grow too large, end any call with <see cref="OperationCanceledException"/>.
/// </summary>
internal sealed class ProofTree
{
    /// <summary>The cost is tilted by this much, so that rounded multipliers still give each weight its sign.</summary>
    private const double CostTilt = 1.0 / (1 << 24);

    /// <summary>A cost this close to the target, relatively, may reach it.</summary>
    private const double Tie = 1e-10;

    /// <summary>Doubles hold every whole number up to here.</summary>
    private const double LargestSplit = 1L << 52;

    private readonly ChoiceSystem system;
    private readonly SolveContext context;
    private readonly Vertex vertex;
    private readonly LeafMaker leaves;
    private readonly ProofBranching branching;
    private readonly double[] cost;
    private readonly double costUnit;
    private double[] tilted;
    private Target? target;

    /// <summary>The bounds of the system must not cross.</summary>
    public ProofTree(ChoiceSystem system, SolveContext context)
    {
        (this.system, this.context, Region) = (system, context, new Region(system.Linear, context, readsDoubles: true));
        vertex = Region.Vertex;
        cost = Region.Engine.Scaling.ScaleCost(system.Linear.Cost, out costUnit);
        (leaves, branching) = (new LeafMaker(Region, cost), new ProofBranching(system, Region));
        tilted = [.. cost];
        for (int j = 0; j < system.Linear.Cost?.Length; j++)
        {
            tilted[j] -= CostTilt * (1 + Math.Abs(cost[j])) * LeafMaker.SafeSign(vertex.Lower[j], vertex.Upper[j]);
        }
    }

    public Region Region { get; }

    public GeneralProofWriter? Writer { get; set; }

    /// <summary>The best solution that was met.</summary>
    public ExactBest? Best { get; private set; }

    /// <summary>The bound to prove, given the objective of the best solution.</summary>
    public Func<Rational, Rational> BoundFor { get; init; } = objective => objective;

    /// <summary>Whether the best solution leaves nothing to prove, as there is no cost or a ray.</summary>
    public bool IsSettled => Best is not null && (cost.Length == 0 || Best.Ray is not null);

    /// <summary>
    /// A ray in the user's units if the region's rows and bounds have no point. Unless exact, floating point may say they have.
    /// </summary>
    public Leaf? FindRay(bool isExact)
    {
        var status = Region.Engine.Restore(vertex);
        var leaf = status == LpStatus.Infeasible ? leaves.FromRay() : null;
        if (leaf is null && (isExact || status != LpStatus.Optimal) && StartExactly().FindRay() is { } ray)
        {
            leaf = Leaf.Of(new ExactVector(ray, 1), isDual: false);
        }

        return leaf is null ? null : Unscaled(leaf);
    }

    /// <summary>Looks for the best solution, exactly, on the piece that floating-point values of all variables lie on.</summary>
    public void TryPiece(double[] values)
    {
        if (system.LimitsAt(values).All(limit => Region.TryNarrow(limit)))
        {
            Optimise();
            SettleExactly();
        }

        Region.WidenTo(0);
    }

    /// <summary>
    /// Closes the region as it is narrowed. What is written holds for the last best solution, unless that settles the problem.
    /// </summary>
    public void Close()
    {
        Stack<Fork> path = [];
        int depth = Region.Depth;
        if (Optimise() == LpStatus.Unbounded && Region.Engine.Primal.Run(vertex, cost) == LpStatus.Optimal)
        {
            tilted = cost;
        }

        for (Limit? next = null; !IsSettled;)
        {
            ExactWork.Continue(
                context, context.TryNode() && path.Count * (9L * system.Linear.Variables) <= Math.Max(context.MemoryLimit, 1 << 24));
            var (leaf, choice) = Enter(next);
            if (choice is { } branch)
            {
                Writer?.Branch(branch);
                path.Push(new Fork(branch.Second, Region.Depth, Region.Basis()));
                next = branch.First;
                continue;
            }

            Writer?.Leaf(Unscaled(leaf ?? Leaf.Crossed));
            if (!path.TryPop(out var fork))
            {
                break;
            }

            Region.WidenTo(fork.Depth);
            vertex.Rebase(fork.Basis.IsBasic, fork.Basis.Values);
            next = fork.Second;
        }

        Region.WidenTo(depth);
    }

    private LpStatus Optimise()
    {
        var status = Region.Engine.Restore(vertex);
        return status == LpStatus.Optimal && cost.Length > 0 ? Region.Engine.Primal.Run(vertex, tilted) : status;
    }

    private double ValueOf(double[] costs)
    {
        double sum = 0;
        for (int j = 0; j < system.Linear.Cost?.Length; j++)
        {
            sum += costs[j] * vertex.ValueOf(j);
        }

        return sum;
    }

    /// <summary>
    /// The leaf that closes the child with this limit, or the choice to branch on. Neither, if a solution has settled it all.
    /// </summary>
    private (Leaf? Leaf, Choice? Branch) Enter(Limit? limit)
    {
        double before = ValueOf(tilted), excess = limit is null ? 0 : Region.Excess(limit.Value);
        if (limit is not null && !Region.TryNarrow(limit.Value))
        {
            return (Leaf.Crossed, null);
        }

        var (status, leaf) = Solve();
        double room = (target?.Safe ?? double.PositiveInfinity) - ValueOf(tilted);
        if (limit is not null)
        {
            branching.Record(limit.Value, excess, ValueOf(tilted) - before + (status == LpStatus.Infeasible ? Math.Max(room, 0) : 0));
        }

        if (leaf is not null)
        {
            return (leaf, null);
        }

        if (status == LpStatus.Optimal && target is not null && MayReach(target))
        {
            leaf = leaves.FromBasis(tilted, target) ?? leaves.FromBasisExactly(target);
            return leaf is null ? SettleExactly() : (leaf, null);
        }

        bool hasVertex = status is LpStatus.Optimal or LpStatus.Unbounded;
        return hasVertex
            && branching.Choose(status == LpStatus.Optimal ? tilted : [], room) is { } choice ? (null, choice) : SettleExactly();
    }

    private bool MayReach(Target goal) => ValueOf(cost) >= goal.Safe + ((goal.AdmitsTies ? -Tie : Tie) * Math.Max(1, Math.Abs(goal.Safe)));

    private (LpStatus Status, Leaf? Leaf) Solve()
    {
        var engine = Region.Engine;
        double cutoff = target is null ? double.PositiveInfinity : target.Safe + (CostTilt * (1 + Math.Abs(target.Safe))) - ValueOf(tilted);
        var status = engine.Dual.Run(vertex, tilted, cutoff);
        if (status == LpStatus.CutOff)
        {
            if (target is not null && leaves.FromBasis(tilted, target) is { } leaf)
            {
                return (status, leaf);
            }

            status = engine.Dual.Run(vertex, tilted);
        }

        if (status == LpStatus.Trouble || (status == LpStatus.Optimal && cost.Length > 0 && !engine.Dual.KeptCosts))
        {
            status = engine.Primal.Run(vertex, tilted);
        }

        return (status, status == LpStatus.Infeasible ? leaves.FromRay() : null);
    }

    private ExactSimplex StartExactly()
    {
        var (isBasic, values) = Region.Basis();
        return ExactNode.Start(leaves.Check.Rows, vertex.Lower, vertex.Upper, isBasic, values, context);
    }

    private (Leaf? Leaf, Choice? Branch) SettleExactly()
    {
        var simplex = StartExactly();
        if (simplex.FindRay() is { } ray)
        {
            return (Leaf.Of(new ExactVector(ray, 1), isDual: false), null);
        }

        bool isBounded = cost.Length == 0 || simplex.Minimise(cost);
        var dual = isBounded && cost.Length > 0 ? Leaf.Of(simplex.Duals(cost), isDual: true) : null;
        if (dual is not null && target is not null && leaves.IfCloses(dual, target) is not null)
        {
            return (dual, null);
        }

        if (Broken(simplex.Point, isBounded ? null : simplex.Direction) is { } choice)
        {
            return (null, choice);
        }

        Best = ExactBest.Of(Unscaled(simplex.Point), system.Linear.Cost, isBounded ? null : Unscaled(simplex.Direction));
        target = new Target(BoundFor(Best.Objective), system.Linear, costUnit);
        return (dual, null);
    }

    /// <summary>A choice that the exact point breaks, at once or far along the direction.</summary>
    private Choice? Broken(ExactVector point, ExactVector? direction)
    {
        bool Breaks(Limit limit) => point.Compare(limit.Variable, Region.Scaled(limit).Value) * limit.Side.Sign < 0
            || direction?.Numerators[limit.Variable].Sign * limit.Side.Sign < 0;

        int broken = Array.FindIndex(system.Choices, choice => Breaks(choice.First) && Breaks(choice.Second));
        if (broken >= 0)
        {
            return system.Choices[broken];
        }

        foreach (int j in system.Linear.Integers)
        {
            if (Unscaled(point, j) is { Denominator.IsOne: false } value)
            {
                double at = (double)ExactBest.Floor(value);
                ExactWork.Continue(context, Math.Abs(at) < LargestSplit);
                return Choice.Split(j, at);
            }
        }

        return null;
    }

    private Rational Unscaled(ExactVector vector, int j)
    {
        ExactWork.Continue(context);
        return vector.Numerators[j].IsZero ? default : new Rational(vector.Numerators[j], vector.Denominator)
            .ScaleB(Math.ILogB(Region.Unit[j]));
    }

    private Rational[] Unscaled(ExactVector vector) => [.. Enumerable.Range(0, system.Linear.Columns).Select(j => Unscaled(vector, j))];

    private Leaf Unscaled(Leaf leaf)
    {
        int[] shifts = Array.ConvertAll(leaf.Rows, i => Math.ILogB(costUnit) - Math.ILogB(Region.Unit[system.Linear.Columns + i]));
        int least = 0;
        Array.ForEach(shifts, shift => least = Math.Min(least, shift));
        var numerators = new BigInteger[shifts.Length];
        for (int k = 0; k < shifts.Length; k++)
        {
            numerators[k] = leaf.Numerators[k] << (shifts[k] - least);
        }

        return leaf with { Numerators = numerators, Over = leaf.Over << -least };
    }

    /// <summary>A branch whose second subtree has not begun.</summary>
    private sealed record Fork(Limit Second, int Depth, (bool[] IsBasic, double[] Values) Basis);
}
