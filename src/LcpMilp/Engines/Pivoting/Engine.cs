using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Pivoting;

/// <summary>One thread's simplex methods on a scaled system, and the way back from a vertex to a point of the original.</summary>
internal sealed class Engine
{
    /// <summary>The effort that exact arithmetic first gets for one node.</summary>
    private static readonly Budget FirstTurn = Budget.Milliseconds(2);

    /// <summary>The effort for a node of a search that may as well drop it.</summary>
    private static readonly Budget ProbeBudget = Budget.Milliseconds(0.3);

    /// <summary>Distances within which a value is put on its bound, in the order tried.</summary>
    private static readonly double[] SnapDistances = [1e-12, Tolerances.Feasibility, 0];

    private PrimalSimplex? primal;
    private DualSimplex? dual;
    private double[]? values;
    private bool[]? basic;
    private WrittenNode? written;
    private Budget turn = FirstTurn;

    public Engine(Scaling scaling, SolveContext context, int stream = 0)
    {
        Scaling = scaling;
        System = scaling.Scaled;
        Context = context;
        Random = new SplitMix(((long)stream << 32) + context.Seed);
        Farkas = new FarkasCheck(System);
    }

    public Scaling Scaling { get; }

    /// <summary>The scaled system, which every vertex given to this engine belongs to.</summary>
    public PairedSystem System { get; }

    public SolveContext Context { get; }

    /// <summary>Whether exact arithmetic is about the doubles themselves, as proofs are, and not the numbers as written.</summary>
    public bool ReadsDoubles { get; init; }

    /// <summary>Set while a search that need not be complete is at work. Its doubtful nodes get little exact arithmetic.</summary>
    public bool IsProbing { get; set; }

    public SplitMix Random { get; }

    public FarkasCheck Farkas { get; }

    public PrimalSimplex Primal => primal ??= new PrimalSimplex(System, Farkas, Random, Context);

    public DualSimplex Dual => dual ??= new DualSimplex(System, Farkas, Random, Context);

    /// <summary>Roughly the nanoseconds spent in exact arithmetic, for sharing out work without a clock.</summary>
    public double ExactEffort { get; private set; }

    private double[] Values => values ??= new double[System.Variables];

    private bool[] Basic => basic ??= new bool[System.Variables];

    /// <summary>A feasible vertex by the dual method, with the primal one to fall back on.</summary>
    public LpStatus Restore(Vertex vertex)
    {
        var status = Dual.Run(vertex);
        return status == LpStatus.Trouble ? Primal.Run(vertex) : status;
    }

    public void Load(Vertex vertex, SavedBasis saved) => saved.Restore(vertex, Basic, Values);

    /// <summary>The vertex's columns in original units if the check accepts them, after refinement and, if need be, a factorisation.</summary>
    public double[]? Accepted(Vertex vertex, IPointCheck check)
    {
        vertex.Refine();
        if (Snapped(vertex, check) is { } point)
        {
            return point;
        }

        vertex.Factorize();
        vertex.Refine();
        return Snapped(vertex, check);
    }

    /// <summary>Decides in exact arithmetic whether the vertex's bounds are feasible, and minimises a cost if there is one.</summary>
    /// <param name="vertex">The bounds, and the basis to start from.</param>
    /// <param name="cost">The scaled cost by variable, or empty.</param>
    /// <param name="costUnit">Its unit, as <see cref="Scaling.ScaleCost"/> gave it.</param>
    /// <param name="budget">The effort after which to give up.</param>
    public ExactVerdict SettleExactly(Vertex vertex, ReadOnlySpan<double> cost = default, double costUnit = 1, Budget? budget = null)
    {
        vertex.Gather(Values);
        for (int v = 0; v < Basic.Length; v++)
        {
            Basic[v] = vertex.Tableau.Place[v] >= 0;
        }

        var part = Context.Within(budget ?? Budget.Unlimited);
        var verdict = ReadsDoubles
            ? ExactNode.Settle(System, vertex.Lower, vertex.Upper, Basic, Values, cost, part)
            : SettleAsWritten(vertex, cost, costUnit, part);
        ExactEffort += part.Spent;
        return part.IsOverBudget && verdict is { Values: null, Ray: null } ? verdict with { IsOverBudget = true } : verdict;
    }

    /// <summary>The same within a turn's budget, which doubles each time that it runs out. So other work goes on in between.</summary>
    public ExactVerdict SettleInTurn(Vertex vertex, ReadOnlySpan<double> cost = default, double costUnit = 1)
    {
        double before = ExactEffort;
        var verdict = SettleExactly(vertex, cost, costUnit, IsProbing ? ProbeBudget : ReadsDoubles ? Budget.Unlimited : turn);
        if (verdict.IsOverBudget && !IsProbing)
        {
            ExactEffort = before + turn.Effort;
            turn = turn.Times(2);
        }

        return verdict;
    }

    /// <summary>Scaling would change the decimals, so this works on the original system and scales the verdict.</summary>
    private ExactVerdict SettleAsWritten(Vertex vertex, ReadOnlySpan<double> cost, double costUnit, SolveContext part)
    {
        double[] unit = Scaling.Unit, original = new double[cost.Length];
        for (int v = 0; v < original.Length; v++)
        {
            original[v] = cost[v] * costUnit / unit[v];
        }

        Rational[]? Scaled(Rational[]? exact) => exact?.Select((value, v) => value.ScaleB(-Math.ILogB(unit[v]))).ToArray();
        written ??= new WrittenNode(Scaling.Original, unit);
        var verdict = written.Settle(Scaling.Unscale(vertex.Lower), Scaling.Unscale(vertex.Upper), Basic, Scaling.Unscale(Values), original, part);
        return verdict with { Values = Scaled(verdict.Values), Direction = Scaled(verdict.Direction) };
    }

    private double[]? Snapped(Vertex vertex, IPointCheck check)
    {
        Span<double> columns = Values.AsSpan(0, System.Columns);
        foreach (double distance in SnapDistances)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                double x = vertex.ValueOf(j), lower = vertex.Lower[j], upper = vertex.Upper[j];
                columns[j] = x <= lower + distance ? lower : x >= upper - distance ? upper : Math.Abs(x) <= distance && lower < 0 && upper > 0 ? 0 : x;
            }

            double[] point = Scaling.Unscale(columns);
            if (check.Accepts(point))
            {
                return point;
            }
        }

        return null;
    }
}
