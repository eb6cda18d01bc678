using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// A basis, and the matrix T with Δx_basic = T Δx_nonbasic. Each basic variable has a row of T and each nonbasic one a slot.
/// Spans over slots have the padded length <see cref="PaddedSlots"/>.
/// </summary>
internal abstract class Tableau : IDisposable
{
    protected Tableau(PairedSystem system)
    {
        System = system;
        Rows = system.Rows;
        Slots = system.Columns;
        PaddedSlots = Kernels.Padded(Slots);
        Basic = new int[Rows];
        Nonbasic = new int[Slots];
        Place = new int[Rows + Slots];
        MakeRowsBasic();
    }

    public int Rows { get; }

    public int Slots { get; }

    public int PaddedSlots { get; }

    /// <summary>The variable of each row.</summary>
    public int[] Basic { get; }

    /// <summary>The variable of each slot.</summary>
    public int[] Nonbasic { get; }

    /// <summary>For each variable its row, or the bitwise complement of its slot.</summary>
    public int[] Place { get; }

    /// <summary>The exchanges since the last factorisation.</summary>
    public int Age { get; protected set; }

    /// <summary>Whether the owner should call <see cref="Factorize"/> before going on.</summary>
    public abstract bool IsWorn { get; }

    /// <summary>The pivoting after which the simplex methods give up.</summary>
    public Budget Budget { get; set; } = Budget.Unlimited;

    public bool IsSpent => Budget.IsLimited && Effort > Budget.Effort;

    /// <summary>Roughly the nanoseconds spent on its pivots.</summary>
    public virtual double Effort => Exchanges * PivotCost.Of(System);

    /// <summary>By row, the squared length of the dual simplex method's edge; empty where they are not kept.</summary>
    public virtual ReadOnlySpan<double> RowWeights => [];

    protected long Exchanges { get; private set; }

    public PairedSystem System { get; }

    /// <summary>The tableau of the basis of all rows, dense or sparse as suits the system.</summary>
    public static Tableau For(PairedSystem system) => PivotCost.SuitsDense(system) ? new DenseTableau(system) : new SparseTableau(system);

    /// <summary>A tableau of the same kind, to be filled by <see cref="CopyFrom"/>.</summary>
    public abstract Tableau NewTwin();

    public abstract void LoadColumn(int slot, IndexedVector column);

    /// <summary>A row of T, valid until the next call on this tableau.</summary>
    public abstract ReadOnlySpan<double> Row(int row);

    /// <summary>sum = Σ weightᵢ × row i.</summary>
    public abstract void CombineRows(IndexedVector weights, Span<double> sum);

    /// <summary>sum = Σ weightⱼ × column j.</summary>
    public abstract void CombineColumns(IndexedVector weights, IndexedVector sum);

    /// <summary>Swaps the variables of a row and a slot, whose column must be the last one loaded.</summary>
    public abstract void Exchange(int row, int slot, IndexedVector column);

    /// <summary>Moves to the basis with these variables, or as near as is nonsingular. Rows and slots may be reassigned.</summary>
    public abstract void Rebase(ReadOnlySpan<bool> basic, IndexedVector scratch);

    /// <summary>Computes T again from the matrix. Rows and slots may be reassigned, and a singular basis is mended.</summary>
    public abstract void Factorize(IndexedVector scratch);

    public virtual void CopyFrom(Tableau other)
    {
        other.Basic.AsSpan().CopyTo(Basic);
        other.Nonbasic.AsSpan().CopyTo(Nonbasic);
        other.Place.AsSpan().CopyTo(Place);
        Age = other.Age;
    }

    public virtual void Dispose()
    {
    }

    protected void MakeRowsBasic()
    {
        for (int j = 0; j < Slots; j++)
        {
            (Nonbasic[j], Place[j]) = (j, ~j);
        }

        for (int i = 0; i < Rows; i++)
        {
            (Basic[i], Place[Slots + i]) = (Slots + i, i);
        }
    }

    protected void SwapLabels(int row, int slot)
    {
        int entering = Nonbasic[slot], leaving = Basic[row];
        (Basic[row], Place[entering]) = (entering, row);
        (Nonbasic[slot], Place[leaving]) = (leaving, ~slot);
        Age++;
        Exchanges++;
    }
}
