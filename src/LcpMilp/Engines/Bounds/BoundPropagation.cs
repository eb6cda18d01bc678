using System.Runtime.CompilerServices;
using LcpMilp.Models;

namespace LcpMilp.Engines;

/// <summary>
/// Tightens bounds so that every solution stays within them. A row bounds each of its variables by the extremes of the others.
/// A side that leaves its bound makes its partners hold, so its gap is bounded with those at rest. A side out of reach forces its partners.
/// </summary>
internal sealed class BoundPropagation
{
    /// <summary>A bound that moves by less than this share of its size and of the range is left alone.</summary>
    private const double WorthwhileChange = 1e-3;

    /// <summary>Bounds that differ by less than this share may be equal but for rounding.</summary>
    private const double Distinct = 1e-9;

    private readonly PairedSystem system;
    private readonly Integrality integers;
    private readonly PairedTerms pairedTerms;
    private readonly List<(Side Side, double Anchor, bool IsOwnPartner)> pairedSides = [];
    private readonly bool[] isStale;
    private readonly int[] costColumns;
    private readonly double[] costs;
    private ProblemMatrix? byColumns;
    private bool changed;

    /// <param name="system">The system, whose cost counts only once <see cref="CostLimit"/> is set.</param>
    /// <param name="integers">Its integer columns, if any.</param>
    /// <param name="implications">Its implications, if they are at hand.</param>
    public BoundPropagation(PairedSystem system, Integrality? integers = null, Implications? implications = null)
    {
        this.system = system;
        this.integers = integers ?? Integrality.None;
        Implications = implications ?? new Implications(system);
        pairedTerms = new PairedTerms(system, Implications);
        for (int code = 0; code < 2 * system.Variables; code++)
        {
            if (Implications.Of(new Side(code)) is { IsEmpty: false } partners)
            {
                pairedSides.Add((new Side(code), system.Anchor(new Side(code)), partners.Contains(new Side(code))));
            }
        }

        isStale = new bool[system.Rows];
        double[] cost = system.Cost ?? [];
        costColumns = [.. Enumerable.Range(0, cost.Length).Where(j => cost[j] != 0)];
        costs = Array.ConvertAll(costColumns, j => cost[j]);
        (Lower, Upper) = (new double[system.Variables], new double[system.Variables]);
        Reset(system.Lower, system.Upper);
    }

    public Implications Implications { get; }

    /// <summary>By variable, as is <see cref="Upper"/>.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Solutions that cost more than this may be left out.</summary>
    public double CostLimit { get; set; } = double.PositiveInfinity;

    /// <summary>Whether no solution lies within the bounds. They never cross, even then.</summary>
    public bool IsContradictory { get; private set; }

    /// <summary>The terms and pairs read so far, for sharing out work without a clock.</summary>
    public long Work { get; private set; }

    /// <summary>Starts again from these bounds. Those of variables beyond the system's are ignored.</summary>
    public void Reset(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        lower[..Lower.Length].CopyTo(Lower);
        upper[..Upper.Length].CopyTo(Upper);
        isStale.AsSpan().Fill(true);
        IsContradictory = false;
    }

    /// <summary>The bound on this side of its variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double BoundOn(Side side) => (side.IsUpper ? Upper : Lower)[side.Variable];

    /// <summary>The largest gap that a side can have.</summary>
    public double LimitOf(Side side) => side.Sign * (BoundOn(new Side(side.Code ^ 1)) - system.Anchor(side));

    public bool IsOutOfReach(Side side) => BoundOn(side) != system.Anchor(side);

    /// <summary>Keeps a side's gap within a limit.</summary>
    public void Restrict(Side side, double limit) => Tighten(new Side(side.Code ^ 1), system.Anchor(side) + (side.Sign * limit));

    /// <summary>Moves the bound on this side inward to a value that already allows for rounding, if that gains enough.</summary>
    public void Tighten(Side side, double value)
    {
        int v = side.Variable;
        value = integers.Inward(side, value);
        double gain = side.Sign * (value - BoundOn(side)), far = BoundOn(new Side(side.Code ^ 1));
        double beyond = side.Sign * (value - far);
        if (!(gain > 0) || !double.IsFinite(value))
        {
            return;
        }

        IsContradictory |= beyond > Distinct * (Math.Abs(value) + Math.Abs(far));
        bool isWorthwhile = beyond >= 0 || integers.StepOf(v) > 0
            || gain > WorthwhileChange * Math.Min(Math.Abs(value), Upper[v] - Lower[v]);
        if (isWorthwhile && Lower[v] < Upper[v])
        {
            (side.IsUpper ? Upper : Lower)[v] = beyond >= 0 ? far : value;
            MarkRowsOf(v);
        }
    }

    /// <summary>Moves the integers' bounds inward to whole numbers, unless they are whole but for rounding.</summary>
    public void RoundIntegers()
    {
        foreach (var side in integers.Columns.SelectMany(j => new[] { Side.Lower(j), Side.Upper(j) }))
        {
            Tighten(side, BoundOn(side) - (side.Sign * Math.Min(Distinct * Math.Abs(BoundOn(side)), integers.StepOf(side.Variable) / 2)));
        }
    }

    /// <summary>Sweeps the rows and pairs until nothing changes, or this often. False if there is no solution.</summary>
    public bool Run(int rounds)
    {
        changed = true;
        for (; changed && rounds > 0 && !IsContradictory; rounds--)
        {
            changed = false;
            ForcePartners();
            for (int i = 0; i < isStale.Length && !IsContradictory; i++)
            {
                if (isStale[i])
                {
                    isStale[i] = false;
                    Use(system.Matrix.ColumnsOf(i), system.Matrix.ValuesOf(i), system.Constant[i], system.Columns + i, 1);
                    Use(system.Matrix.ColumnsOf(i), system.Matrix.ValuesOf(i), system.Constant[i], system.Columns + i, -1);
                }
            }

            if (double.IsFinite(CostLimit))
            {
                Use(costColumns, costs, -CostLimit, row: -1, -1);
            }

            ForcePartners();
        }

        return !IsContradictory;
    }

    private void ForcePartners()
    {
        Work += pairedSides.Count;
        foreach (var (side, anchor, isOwnPartner) in pairedSides)
        {
            if (isOwnPartner)
            {
                Restrict(side, 0);
            }

            if (BoundOn(side) != anchor)
            {
                foreach (var partner in Implications.Of(side))
                {
                    Restrict(partner, 0);
                }
            }
        }
    }

    private void MarkRowsOf(int variable)
    {
        changed = true;
        if (variable >= system.Columns)
        {
            isStale[variable - system.Columns] = true;
            return;
        }

        foreach (int row in (byColumns ??= system.Matrix.Transpose()).ColumnsOf(variable))
        {
            isStale[row] = true;
        }
    }

    /// <summary>
    /// Uses sign × (constant + Σ value × column − row) ≥ 0: each term must make up what the others, at their largest, leave.
    /// </summary>
    private void Use(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double constant, int row, double sign)
    {
        var most = Activity.Of(sign * constant).Plus(row >= 0 ? Largest(row, -sign) : 0);
        int mostInfinite = row >= 0 ? 1 + Implications.Longest : 1;
        for (int k = 0; k < columns.Length; k++)
        {
            most = most.Plus(Largest(columns[k], sign * values[k]));
            if (most.Infinite > mostInfinite)
            {
                Work += k;
                return;
            }
        }

        Work += 2 * columns.Length;
        bool isExact = row >= 0 && most.IsShort && system.Rounding.IsExact;
        for (int k = 0; k < columns.Length && most.Infinite <= 1; k++)
        {
            Limit(columns[k], sign * values[k], most, isExact);
        }

        if (row >= 0)
        {
            Limit(row, -sign, most, isExact);
            foreach (var term in pairedTerms.Of(row - system.Columns, sign))
            {
                LimitThroughPairs(term, most, isExact);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Largest(int variable, double coefficient) => coefficient * (coefficient > 0 ? Upper : Lower)[variable];

    /// <summary>Bounds how far a variable can be from the side on which its term is largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Limit(int variable, double a, Activity most, bool isExact)
    {
        var others = most.Minus(Largest(variable, a));
        if (others.Infinite == 0 && others.Sum < Largest(variable, -a))
        {
            Tighten(a > 0 ? Side.Lower(variable) : Side.Upper(variable), others.BoundFor(a, isExact));
        }
    }

    /// <summary>The same with the side's partners at rest, as they are unless the side holds.</summary>
    private void LimitThroughPairs(PairedTerm term, Activity most, bool isExact)
    {
        var (side, a, partners) = term;
        if (Lower[side.Variable] == Upper[side.Variable])
        {
            return;
        }

        Work += 4 * partners.Length;
        var others = most.Minus(Largest(side.Variable, a));
        foreach (var (variable, b, atRest) in partners)
        {
            others = others.Minus(Largest(variable, b)).Plus(atRest);
        }

        if (others.Infinite == 0)
        {
            double bound = others.BoundFor(a, isExact && others.IsShort), anchor = system.Anchor(side);
            Tighten(new Side(side.Code ^ 1), side.IsUpper ? Math.Min(bound, anchor) : Math.Max(bound, anchor));
        }
    }
}
