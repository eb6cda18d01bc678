using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Collects the cuts of one round. A separator adds up an expression that is not negative at any solution, and ends it. The builder
/// writes it in the columns, makes it safe under rounding, and keeps it if the vertex violates it.
/// </summary>
internal sealed class CutBuilder
{
    /// <summary>The share of its terms by which every cut is relaxed. It covers rounding in the sums and in the data.</summary>
    private const double Margin = 1e-11;

    /// <summary>A sum this small against its terms is zero by design.</summary>
    private const double Cancelled = 1e-13;

    /// <summary>No entry of a cut is smaller than this share of the largest, as the simplex method could not pivot on it.</summary>
    private const double SmallestEntry = 1e-6;

    /// <summary>The least distance from the vertex at which a cut is kept.</summary>
    private const double LeastDepth = 1e-6;

    private readonly PairedSystem system;
    private readonly IRelaxedPoint vertex;
    private readonly double[] sums;
    private readonly double[] sizes;
    private readonly List<int> touched = [];
    private readonly List<int> columns = [];
    private readonly List<double> values = [];
    private double constant;
    private double constantSize;

    public CutBuilder(PairedSystem system, IRelaxedPoint vertex)
    {
        (this.system, this.vertex) = (system, vertex);
        (sums, sizes) = (new double[system.Columns], new double[system.Columns]);
        Point = [.. Enumerable.Range(0, system.Variables).Select(vertex.ValueOf)];
    }

    /// <summary>The vertex's values, by variable.</summary>
    public double[] Point { get; }

    /// <summary>The kind that is being separated.</summary>
    public CutKind? Kind { get; set; }

    /// <summary>The cuts so far, each with its distance from the vertex.</summary>
    public List<(Cut Cut, double Depth)> Found { get; } = [];

    /// <summary>The largest gap that a side can have at this node.</summary>
    public double LimitOf(Side side) => side.Sign * ((side.IsUpper ? vertex.Lower : vertex.Upper)[side.Variable] - system.Anchor(side));

    /// <summary>A size that a variable keeps within: that of its bounds, or generously that of the vertex where it has none.</summary>
    public double Magnitude(int variable)
    {
        const double beyondVertex = 100;
        double bounds = Math.Max(Math.Abs(vertex.Lower[variable]), Math.Abs(vertex.Upper[variable]));
        return double.IsFinite(bounds) ? bounds : beyondVertex * (1 + Math.Abs(Point[variable]));
    }

    public void Add(double value)
    {
        constant += value;
        constantSize += Math.Abs(value);
    }

    public void Add(int variable, double factor)
    {
        if (variable < system.Columns)
        {
            AddColumn(variable, factor);
            return;
        }

        int row = variable - system.Columns;
        Add(factor * system.Constant[row]);
        for (int k = system.Matrix.RowStart[row]; k < system.Matrix.RowStart[row + 1]; k++)
        {
            AddColumn(system.Matrix.Columns[k], factor * system.Matrix.Values[k]);
        }
    }

    public void AddGap(Side side, double factor)
    {
        Add(side.Variable, factor * side.Sign);
        Add(-factor * side.Sign * system.Anchor(side));
    }

    /// <summary>
    /// Adds a linear expression that is at least factor × first × second within the node's bounds, and near it at the vertex.
    /// </summary>
    /// <returns>False if the bounds allow none.</returns>
    public bool TryAddAboveProduct(int first, int second, double factor)
    {
        // factor × (x − a)(y − b) ≤ 0 at two corners (a, b) of the box, and the product exceeds its tangent plane there by just that.
        var (a, b) = (vertex.Lower[first], (factor > 0 ? vertex.Upper : vertex.Lower)[second]);
        var (c, d) = (vertex.Upper[first], (factor > 0 ? vertex.Lower : vertex.Upper)[second]);
        double Excess(double x, double y) =>
            double.IsFinite(x + y) ? Math.Abs((Point[first] - x) * (Point[second] - y)) : double.PositiveInfinity;
        if (first == second && factor < 0)
        {
            (a, b) = (Point[first], Point[first]);
        }
        else if (Excess(c, d) < Excess(a, b))
        {
            (a, b) = (c, d);
        }

        if (!double.IsFinite(a + b))
        {
            return false;
        }

        Add(first, factor * b);
        Add(second, factor * a);
        Add(-factor * a * b);
        return true;
    }

    /// <summary>Ends the expression as a cut.</summary>
    public void End()
    {
        double largest = 0;
        foreach (int j in touched)
        {
            sums[j] = Math.Abs(sums[j]) <= Cancelled * sizes[j] ? 0 : sums[j];
            largest = Math.Max(largest, Math.Abs(sums[j]));
        }

        if (double.IsNormal(largest) && TryWrite(largest))
        {
            var cut = new Cut([.. columns], [.. values], constant) { Kind = Kind };
            if (-(cut.Constant + cut.Dot(Point)) / cut.Norm is > LeastDepth and var depth && double.IsFinite(depth))
            {
                Found.Add((cut, depth));
            }
        }

        Discard();
    }

    /// <summary>Forgets the expression.</summary>
    public void Discard()
    {
        foreach (int j in touched)
        {
            sums[j] = sizes[j] = 0;
        }

        touched.Clear();
        (constant, constantSize) = (0, 0);
    }

    private void AddColumn(int column, double value)
    {
        if (value != 0)
        {
            if (sizes[column] == 0)
            {
                touched.Add(column);
            }

            sums[column] += value;
            sizes[column] += Math.Abs(value);
        }
    }

    /// <summary>
    /// Scales and relaxes the expression. A tiny entry gives way to its largest term, or else grows, which its other bound pays for.
    /// </summary>
    private bool TryWrite(double largest)
    {
        columns.Clear();
        values.Clear();
        touched.Sort();
        double scale = Math.ScaleB(1, -Math.ILogB(largest)), smallest = SmallestEntry * largest, size = constantSize;
        foreach (int j in touched)
        {
            double value = sums[j];
            size += sizes[j] * Magnitude(j);
            if (value != 0 && Math.Abs(value) < smallest)
            {
                var (best, worst) = value > 0 ? (vertex.Upper[j], vertex.Lower[j]) : (vertex.Lower[j], vertex.Upper[j]);
                value = double.IsFinite(best) ? 0 : Math.CopySign(smallest, value);
                constant += (sums[j] - value) * (double.IsFinite(best) ? best : worst);
            }

            if (value != 0)
            {
                columns.Add(j);
                values.Add(value * scale);
            }
        }

        constant = (constant + (Margin * size)) * scale;
        return double.IsFinite(constant);
    }
}
