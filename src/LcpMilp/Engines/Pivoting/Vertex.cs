using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// A basic point of a system under the current fixings: the tableau, the bounds and the values. It need not be feasible.
/// Values and bounds are mirrored by row and by slot, in padded arrays, so that the kernels read them in order.
/// </summary>
internal sealed class Vertex : IBasicPoint
{
    private readonly Scratch scratch;

    /// <summary>The point where every column rests at a bound.</summary>
    public Vertex(PairedSystem system)
        : this(system, Tableau.For(system))
    {
    }

    public Vertex(PairedSystem system, Tableau tableau)
        : this(system, tableau, new Scratch(system))
    {
        system.Lower.AsSpan().CopyTo(Lower);
        system.Upper.AsSpan().CopyTo(Upper);
        system.Constant.CopyTo(scratch.Values, system.Columns);
        Lay(scratch.Values);
        if (SlotValue.AsSpan().ContainsAnyExcept(0))
        {
            Refine();
        }
    }

    private Vertex(PairedSystem system, Tableau tableau, Scratch scratch)
    {
        System = system;
        Tableau = tableau;
        this.scratch = scratch;
        Lower = new double[system.Variables];
        Upper = new double[system.Variables];
        RowValue = new double[Kernels.Padded(system.Rows)];
        RowLower = new double[RowValue.Length];
        RowUpper = new double[RowValue.Length];
        SlotValue = new double[tableau.PaddedSlots];
        CanRise = new double[SlotValue.Length];
        CanFall = new double[SlotValue.Length];
    }

    public PairedSystem System { get; }

    public Tableau Tableau { get; }

    /// <summary>By variable, as is <see cref="Upper"/>.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] RowValue { get; }

    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    public double[] SlotValue { get; }

    /// <summary>By slot: 1 where the variable is below its upper bound, else 0.</summary>
    public double[] CanRise { get; }

    /// <summary>By slot: 1 where the variable is above its lower bound, else 0.</summary>
    public double[] CanFall { get; }

    /// <summary>The last column loaded. Twins share it.</summary>
    public IndexedVector Column => scratch.Column;

    /// <summary>A copy for the same thread. It shares this vertex's scratch space.</summary>
    public Vertex NewTwin()
    {
        var twin = new Vertex(System, Tableau.NewTwin(), scratch);
        twin.CopyFrom(this);
        return twin;
    }

    IBasicPoint IBasicPoint.NewTwin() => NewTwin();

    void IBasicPoint.CopyFrom(IBasicPoint other) => CopyFrom((Vertex)other);

    public void CopyFrom(Vertex other)
    {
        Tableau.CopyFrom(other.Tableau);
        other.Lower.AsSpan().CopyTo(Lower);
        other.Upper.AsSpan().CopyTo(Upper);
        if (Tableau is SparseTableau)
        {
            other.Gather(scratch.Values);
            Scatter(scratch.Values);
            return;
        }

        other.RowValue.AsSpan().CopyTo(RowValue);
        other.RowLower.AsSpan().CopyTo(RowLower);
        other.RowUpper.AsSpan().CopyTo(RowUpper);
        other.SlotValue.AsSpan().CopyTo(SlotValue);
        other.CanRise.AsSpan().CopyTo(CanRise);
        other.CanFall.AsSpan().CopyTo(CanFall);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueOf(int variable)
    {
        int place = Tableau.Place[variable];
        return place >= 0 ? RowValue[place] : SlotValue[~place];
    }

    /// <summary>How far the side is from holding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(Side side) => side.IsUpper
        ? System.Upper[side.Variable] - ValueOf(side.Variable)
        : ValueOf(side.Variable) - System.Lower[side.Variable];

    /// <summary>Whether the bounds force the side to hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(Side side) => side.IsUpper
        ? Lower[side.Variable] == System.Upper[side.Variable]
        : Upper[side.Variable] == System.Lower[side.Variable];

    /// <summary>Whether the bounds forbid the side, because the variable is fixed at its other bound.</summary>
    public bool IsExcluded(Side side) => side.IsUpper
        ? Upper[side.Variable] < System.Upper[side.Variable]
        : Lower[side.Variable] > System.Lower[side.Variable];

    public void Fix(Side side) => SetBounds(side.Variable, System.Anchor(side), System.Anchor(side));

    public void Release(int variable) => SetBounds(variable, System.Lower[variable], System.Upper[variable]);

    /// <summary>A nonbasic variable is moved inside its new bounds; a basic one may be left outside them.</summary>
    public void SetBounds(int variable, double lower, double upper)
    {
        (Lower[variable], Upper[variable]) = (lower, upper);
        int place = Tableau.Place[variable];
        if (place >= 0)
        {
            (RowLower[place], RowUpper[place]) = (lower, upper);
            return;
        }

        double rest = RestingPlace(variable, SlotValue[~place]);
        if (rest != SlotValue[~place])
        {
            LoadColumn(~place);
            Shift(rest - SlotValue[~place]);
        }

        SetSlot(~place, rest);
    }

    public void LoadColumn(int slot) => Tableau.LoadColumn(slot, Column);

    /// <summary>Moves the slot whose column is loaded to another of its bounds.</summary>
    public void Flip(int slot, double bound)
    {
        Shift(bound - SlotValue[slot]);
        SetSlot(slot, bound);
    }

    /// <summary>Moves several slots to the values given, at once.</summary>
    public void FlipAll(IndexedVector targets)
    {
        foreach (int slot in targets.Places)
        {
            double target = targets.Values[slot];
            targets.Values[slot] -= SlotValue[slot];
            SetSlot(slot, target);
        }

        Tableau.CombineColumns(targets, Column);
        Shift(1);
    }

    /// <summary>
    /// Moves the slot whose column is loaded until the row's variable reaches <paramref name="bound"/>, and exchanges the two.
    /// The caller then calls <see cref="Maintain"/>.
    /// </summary>
    public void Pivot(int row, int slot, double bound)
    {
        double step = (bound - RowValue[row]) / Column.Values[row];
        int entering = Tableau.Nonbasic[slot];
        Shift(step);
        (RowValue[row], RowLower[row], RowUpper[row]) = (SlotValue[slot] + step, Lower[entering], Upper[entering]);
        Tableau.Exchange(row, slot, Column);
        SetSlot(slot, bound);
    }

    /// <summary>Factorises a worn tableau again. True if it did, so that rows and slots may have changed.</summary>
    public bool Maintain()
    {
        bool worn = Tableau.IsWorn;
        if (worn)
        {
            Factorize();
        }

        return worn;
    }

    public void Factorize()
    {
        Gather(scratch.Values);
        Tableau.Factorize(Column);
        Scatter(scratch.Values);
        Refine();
    }

    /// <summary>Moves to another basis, with each nonbasic variable at the bound nearest to the value given.</summary>
    public void Rebase(ReadOnlySpan<bool> basic, ReadOnlySpan<double> values)
    {
        Tableau.Rebase(basic, Column);
        Scatter(values);
        if (Tableau.IsWorn || Refine() > Tolerances.Drift)
        {
            Factorize();
        }
    }

    /// <summary>One step of iterative refinement against the rows of the matrix. Returns the relative error that it found.</summary>
    public double Refine()
    {
        Span<double> values = scratch.Values;
        Gather(values);
        var corrections = scratch.BySlot;
        corrections.Clear();
        double worst = 0;
        for (int i = 0; i < System.Rows; i++)
        {
            var (activity, size) = Residuals.Row(System.Matrix, i, System.Constant[i], values);
            double error = values[System.Columns + i] - activity;
            worst = Fast.Max(worst, Math.Abs(error) / (1 + size));
            int place = Tableau.Place[System.Columns + i];
            if (place >= 0)
            {
                RowValue[place] = activity;
            }
            else if (error != 0)
            {
                corrections.Append(~place, error);
            }
        }

        if (corrections.Count > 0)
        {
            Tableau.CombineColumns(corrections, Column);
            Shift(1);
        }

        return worst;
    }

    /// <summary>Copies out the values, by variable.</summary>
    public void Gather(Span<double> values)
    {
        for (int v = 0; v < values.Length; v++)
        {
            values[v] = ValueOf(v);
        }
    }

    public void Dispose() => Tableau.Dispose();

    /// <summary>Lays out values by row and slot after the tableau's labels changed, and makes the basic ones fit the nonbasic ones.</summary>
    private void Scatter(ReadOnlySpan<double> values)
    {
        Lay(values);
        Refine();
    }

    private void Lay(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < System.Rows; i++)
        {
            int variable = Tableau.Basic[i];
            (RowValue[i], RowLower[i], RowUpper[i]) = (double.IsFinite(values[variable]) ? values[variable] : 0, Lower[variable], Upper[variable]);
        }

        for (int slot = 0; slot < System.Columns; slot++)
        {
            SetSlot(slot, RestingPlace(Tableau.Nonbasic[slot], values[Tableau.Nonbasic[slot]]));
        }
    }

    /// <summary>The finite bound nearest to the value; or zero, for a free variable and for one that is not at a far bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RestingPlace(int variable, double value)
    {
        double lower = Lower[variable], upper = Upper[variable];
        double nearest = double.IsInfinity(upper) || value - lower <= upper - value ? lower : upper;
        bool isFar = Math.Abs(nearest) >= Tolerances.FarBound && lower < 0 && upper > 0;
        return isFar && (double.IsInfinity(nearest) || !(2 * Math.Abs(value) >= Math.Abs(nearest))) ? 0 : nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetSlot(int slot, double value)
    {
        int variable = Tableau.Nonbasic[slot];
        SlotValue[slot] = value;
        CanRise[slot] = value < Upper[variable] ? 1 : 0;
        CanFall[slot] = value > Lower[variable] ? 1 : 0;
    }

    private void Shift(double step)
    {
        if (Column.IsCrowded)
        {
            Kernels.AddScaled(RowValue, step, Column.Values);
            return;
        }

        foreach (int i in Column.Places)
        {
            RowValue[i] += step * Column.Values[i];
        }
    }

    private sealed class Scratch(PairedSystem system)
    {
        public IndexedVector Column { get; } = new(Kernels.Padded(system.Rows));

        public IndexedVector BySlot { get; } = new(Kernels.Padded(system.Columns));

        public double[] Values { get; } = new double[system.Variables];
    }
}
