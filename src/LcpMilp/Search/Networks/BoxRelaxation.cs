using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>
/// The LP of a box: each undecided unit lies in the triangle around its graph, and the limits hold together. It has a column for each
/// symbol only. Without a cost it minimises the largest miss of a limit. What it yields is a multiplier for each unit's equation.
/// </summary>
internal sealed class BoxRelaxation(Network network, LevelBounds bounds)
{
    /// <summary>A larger LP takes longer than halving the box, and is seldom tight.</summary>
    private const int MostColumns = 160;

    /// <summary>The LP stops this far past the cutoff, in its own units, so that the checked bound is past it too.</summary>
    private const double Overshoot = 1e-6;

    /// <summary>
    /// This share of a level's terms is what a cancellation leaves, as in a row that others imply. It must not pass for a limit.
    /// </summary>
    private const double Residue = 1e-13;

    private readonly CubeSimplex simplex = new();

    /// <summary>
    /// For each row: its unit, what it holds of that unit's level, and the most by which it is looser than the unit's graph.
    /// </summary>
    private readonly List<(int Unit, double Weight, double Looseness)> rows = [];

    /// <summary>By unit: what the rows' multipliers put on its level.</summary>
    public double[] Multipliers { get; } = new double[network.Units.Length];

    /// <summary>By unit: how much of the bound is lost to its triangle.</summary>
    public double[] Losses { get; } = new double[network.Units.Length];

    /// <summary>Whether the multipliers bound the cost. Otherwise they are meant to show that there is no point.</summary>
    public bool BoundsCost { get; private set; }

    public int Pivots => simplex.Pivots;

    /// <summary>False if the LP is too large to be worth solving.</summary>
    public bool TrySolve(double cutoff)
    {
        Array.Clear(Multipliers);
        Array.Clear(Losses);
        if (bounds.Columns > MostColumns)
        {
            return false;
        }

        bool hasCost = network.Cost >= 0;
        int limits = network.Needed.Count(k => Cuts(k, 1) || Cuts(k, -1));
        simplex.Reset(bounds.Columns + (hasCost ? 0 : 1), 2 * (bounds.Columns + limits));
        rows.Clear();
        AddTriangles();
        AddLimits(hasCost);

        // The last column stands for a miss from −1 to 1.
        double costUnit = hasCost ? Norm(network.Cost) : 1;
        if (hasCost)
        {
            Add(simplex.Cost, network.Cost, 1 / costUnit);
        }
        else
        {
            (simplex.Cost[0], simplex.Cost[bounds.Columns]) = (-1, 2);
        }

        BoundsCost = simplex.Minimise((cutoff / costUnit) + Overshoot) && hasCost;
        for (int i = 0; i < rows.Count; i++)
        {
            double multiplier = simplex.Multipliers[i + 1] * (BoundsCost ? costUnit : 1);
            Multipliers[rows[i].Unit] += multiplier * rows[i].Weight;
            Losses[rows[i].Unit] += multiplier * rows[i].Looseness;
        }

        return true;
    }

    /// <summary>An input at the LP's point.</summary>
    public double InputAt(int input)
    {
        double share = simplex.Point[input + 1], low = bounds.Low[input], high = bounds.High[input];
        return share < 1 ? Math.Min(low + (share * (high - low)), high) : high;
    }

    /// <summary>Whether a unit's upper limit, or for a negative sign its lower one, cuts the box.</summary>
    private bool Cuts(int k, int sign)
    {
        bool isReached = sign > 0 ? bounds.High[k] >= bounds.Most[k] : bounds.Low[k] <= bounds.Least[k];
        return isReached && Norm(k) + Math.Abs(bounds.Form(k)[0] - Limit(k, sign)) > 2 * Residue * bounds.Size[k];
    }

    private double Limit(int k, int sign) => sign > 0 ? bounds.Most[k] : bounds.Least[k];

    private void AddTriangles()
    {
        for (int place = network.Inputs + 1; place < bounds.Columns; place++)
        {
            var symbol = bounds.SymbolAt(place);
            double scale = 1 / (Norm(symbol.Unit) + symbol.Span);
            AddRow(symbol.Unit, scale, -scale * symbol.Base, 0)[place] = -scale * symbol.Span;
            scale = 1 / ((symbol.Slope * Norm(symbol.Unit)) + symbol.Span);
            AddRow(symbol.Unit, -scale * symbol.Slope, scale * (symbol.Base - symbol.Offset), scale * symbol.Offset)[place] =
                scale * symbol.Span;
        }
    }

    private void AddLimits(bool hasCost)
    {
        foreach (int k in network.Needed)
        {
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                if (Cuts(k, sign))
                {
                    double weight = sign / Norm(k);
                    var row = AddRow(k, weight, (-weight * Limit(k, sign)) + (hasCost ? 0 : 1), 0);
                    if (!hasCost)
                    {
                        row[bounds.Columns] = -2;
                    }
                }
            }
        }
    }

    private Span<double> AddRow(int unit, double weight, double constant, double looseness)
    {
        rows.Add((unit, weight, looseness));
        var row = simplex.AddRow();
        Add(row, unit, weight);
        row[0] += constant;
        return row;
    }

    private void Add(Span<double> row, int unit, double weight) =>
        Kernels.AddScaled(row[..bounds.Form(unit).Length], weight, bounds.Form(unit));

    /// <summary>How far a level can move, or a little more.</summary>
    private double Norm(int unit)
    {
        double sum = Residue * bounds.Size[unit];
        foreach (double entry in bounds.Form(unit)[1..])
        {
            sum += Math.Abs(entry);
        }

        return sum > 0 ? sum : 1;
    }
}
