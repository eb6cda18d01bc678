using System.Diagnostics.CodeAnalysis;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Conflicts;

/// <summary>
/// The rows and bounds of a system under a stack of limits, with a vertex that follows them. Limits are in the user's units.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Disposing a vertex only hands a buffer back to a pool.")]
internal sealed class Region
{
    /// <summary>The source of a bound that no limit has tightened.</summary>
    public const int Given = -1;

    private readonly int[] sources;
    private readonly Stack<(Side Side, double Bound, int Source)> replaced = new();

    /// <summary>The bounds of the system must not cross.</summary>
    public Region(PairedSystem linear, SolveContext context, bool readsDoubles = false)
    {
        Engine = new Engine(Scaling.Of(linear), context) { ReadsDoubles = readsDoubles };
        Vertex = new Vertex(Engine.System);
        sources = new int[2 * linear.Variables];
        sources.AsSpan().Fill(Given);
    }

    public Engine Engine { get; }

    public Vertex Vertex { get; }

    /// <summary>The number of limits on the stack.</summary>
    public int Depth => replaced.Count;

    public double[] Unit => Engine.Scaling.Unit;

    /// <summary>What imposed the bound that is in force.</summary>
    public int SourceOf(Side side) => sources[side.Code];

    public double BoundOf(Side side) => (side.IsUpper ? Vertex.Upper : Vertex.Lower)[side.Variable];

    public Limit Scaled(Limit limit) => limit with { Value = limit.Value / Unit[limit.Variable] };

    /// <summary>By how much the vertex breaks a limit, in scaled units.</summary>
    public double Excess(Limit limit) => Scaled(limit).Excess(Vertex.ValueOf(limit.Variable));

    /// <summary>By how much it breaks the nearer limit of a choice.</summary>
    public double Excess(Choice choice) => Math.Min(Excess(choice.First), Excess(choice.Second));

    public bool Breaks(Choice choice) => Excess(choice) > 2 * Tolerances.Feasibility;

    /// <summary>The split that the value of an integer lies in.</summary>
    public Choice SplitOf(int column) => Choice.Split(column, Math.Floor(Vertex.ValueOf(column) * Unit[column]));

    public bool Crosses(Limit limit) => Scaled(limit).Excess(BoundOf(limit.Side.Opposite)) > 0;

    /// <summary>False, and nothing changes, if the limit crosses the opposite bound.</summary>
    public bool TryNarrow(Limit limit, int source = 0)
    {
        if (Crosses(limit))
        {
            return false;
        }

        var side = limit.Side;
        replaced.Push((side, BoundOf(side), sources[side.Code]));
        if (Scaled(limit).Excess(BoundOf(side)) > 0)
        {
            Set(side, Scaled(limit).Value, source);
        }

        return true;
    }

    public void WidenTo(int depth)
    {
        while (replaced.Count > depth)
        {
            var (side, bound, source) = replaced.Pop();
            Set(side, bound, source);
        }
    }

    /// <summary>Takes these bounds, in the user's units, as given. The stack must be empty.</summary>
    public void Restate(double[] lower, double[] upper)
    {
        for (int v = 0; v < lower.Length; v++)
        {
            double least = lower[v] / Unit[v], most = upper[v] / Unit[v];
            if (least != Vertex.Lower[v] || most != Vertex.Upper[v])
            {
                Vertex.SetBounds(v, least, most);
            }
        }
    }

    /// <summary>The bounds that the last ray leans on.</summary>
    public List<Side> SidesOfRay()
    {
        List<Side> sides = [];
        for (int code = 0; code < sources.Length; code++)
        {
            if (Engine.Farkas.Needs(new Side(code).Opposite))
            {
                sides.Add(new Side(code));
            }
        }

        return sides;
    }

    /// <summary>By variable: whether it is basic, and its scaled value.</summary>
    public (bool[] IsBasic, double[] Values) Basis()
    {
        double[] values = new double[Engine.System.Variables];
        Vertex.Gather(values);
        return (Array.ConvertAll(Vertex.Tableau.Place, place => place >= 0), values);
    }

    private void Set(Side side, double bound, int source)
    {
        int v = side.Variable;
        sources[side.Code] = source;
        if (bound != BoundOf(side))
        {
            Vertex.SetBounds(v, side.IsUpper ? Vertex.Lower[v] : bound, side.IsUpper ? bound : Vertex.Upper[v]);
        }
    }
}
