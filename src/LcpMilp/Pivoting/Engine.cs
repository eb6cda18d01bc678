using LcpMilp.Exact;

namespace LcpMilp.Pivoting;

/// <summary>One thread's simplex methods on a scaled system, and the way back from a vertex to a point of the original.</summary>
internal sealed class Engine
{
    /// <summary>Distances within which a value is put on its bound, in the order tried.</summary>
    private static readonly double[] SnapDistances = [1e-12, Tolerances.Feasibility, 0];

    private PrimalSimplex? primal;
    private DualSimplex? dual;
    private double[]? values;
    private bool[]? basic;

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

    /// <summary>Decides in exact arithmetic whether the vertex's bounds are feasible, and minimises a cost if there is one, starting from its basis.</summary>
    public ExactVerdict SettleExactly(Vertex vertex, ReadOnlySpan<double> cost = default)
    {
        ExactEffort += 100.0 * System.Variables * System.Variables * Math.Min(System.Rows, System.Columns);
        vertex.Gather(Values);
        for (int v = 0; v < Basic.Length; v++)
        {
            Basic[v] = vertex.Tableau.Place[v] >= 0;
        }

        return ExactNode.Settle(System, vertex.Lower, vertex.Upper, Basic, Values, cost, Context);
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
