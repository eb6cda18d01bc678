using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// The GLCPs made of a system's constraints and the row "cost ≤ λ". They differ in one bound only,
/// so the ENQP search for each starts from the basis at which the one before was left.
/// </summary>
internal sealed class GlcpSequence : IDisposable
{
    private readonly BasisRestrictedSimplex restricted;
    private readonly int costRow;

    public GlcpSequence(PairedSystem system, SolveContext context)
    {
        Engine = new Engine(Scaling.Of(WithCostRow(system)), context);
        Vertex = new Vertex(Engine.System);
        costRow = Engine.System.Variables - 1;
        double[] cost = new double[Engine.System.Variables];
        cost[costRow] = 1;
        restricted = new BasisRestrictedSimplex(Engine, cost);
    }

    public Engine Engine { get; }

    /// <summary>Where the last GLCP was solved, with no side fixed.</summary>
    public Vertex Vertex { get; }

    /// <summary>The GLCPs begun so far.</summary>
    public int Count { get; private set; }

    /// <summary>The cost at the vertex, in the system's units.</summary>
    public double Value => Vertex.ValueOf(costRow) * CostUnit;

    /// <summary>The size of a cost that the scaled row counts as one.</summary>
    public double CostUnit => Engine.Scaling.Unit[costRow];

    /// <summary>Finds a complementary point with a cost of at most <paramref name="level"/> that the check accepts, and moves the vertex there.</summary>
    public Outcome Solve(double level, IPointCheck check)
    {
        Count++;
        Vertex.SetBounds(costRow, double.NegativeInfinity, level / CostUnit);
        return ProbedSearch.Solve(Engine, Vertex, check);
    }

    /// <summary>Runs BRS until it ends or the cost is down to <paramref name="floor"/>.</summary>
    public void Improve(double floor = double.NegativeInfinity) => restricted.Improve(Vertex, floor / CostUnit);

    public void Dispose() => Vertex.Dispose();

    private static PairedSystem WithCostRow(PairedSystem system)
    {
        var matrix = new MatrixBuilder(system.Rows + 1, system.Matrix.NonzeroCount + system.Columns);
        for (int i = 0; i < system.Rows; i++)
        {
            matrix.AddRowOf(system.Matrix, i);
            matrix.EndRow();
        }

        for (int j = 0; j < system.Columns; j++)
        {
            matrix.Add(j, system.Cost?[j] ?? 0);
        }

        matrix.EndRow();
        return new PairedSystem(
            matrix.Build(system.Columns), [.. system.Constant, 0], [.. system.Lower, double.NegativeInfinity], [.. system.Upper, double.PositiveInfinity], system.Pairs)
        {
            Cost = system.Cost,
            Rounding = system.Rounding,
        };
    }
}
