using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>T = −B⁻¹N, never formed: B and N are the basic and nonbasic columns of [A −I], and B is held as a sparse LU.</summary>
internal sealed class SparseTableau : Tableau
{
    private const double NanosecondsPerEntry = 3;

    /// <summary>What a pivot's passes over all rows and slots take.</summary>
    public const double NanosecondsPerVariable = 2;

    private readonly ProblemMatrix columns;
    private readonly BasisFactor factor;
    private readonly IndexedVector multipliers;
    private readonly double[] lastRow;
    private DualEdgeWeights? edges;
    private long entriesPriced;
    private bool lostAccuracy;

    public SparseTableau(PairedSystem system)
        : this(system, system.Matrix.Transpose())
    {
    }

    private SparseTableau(PairedSystem system, ProblemMatrix columns)
        : base(system)
    {
        this.columns = columns;
        factor = new BasisFactor(columns);
        multipliers = new IndexedVector(Rows);
        lastRow = new double[PaddedSlots];
        FactorizeBasis();
    }

    public override bool IsWorn => lostAccuracy || factor.IsWorn;

    public override double Effort =>
        (NanosecondsPerEntry * (factor.Work + entriesPriced)) + (NanosecondsPerVariable * Exchanges * System.Variables);

    public override ReadOnlySpan<double> RowWeights => edges is null ? [] : edges.Weights;

    /// <summary>
    /// Starts or stops keeping <see cref="RowWeights"/>, at a further solve per pivot. They are exact from the first basis.
    /// </summary>
    public void KeepRowWeights(bool keep) => edges = keep ? new DualEdgeWeights(Rows, System.Variables) : null;

    public override Tableau NewTwin()
    {
        var twin = new SparseTableau(System, columns);
        twin.KeepRowWeights(edges is not null);
        return twin;
    }

    public override void LoadColumn(int slot, IndexedVector column)
    {
        column.Clear();
        int variable = Nonbasic[slot];
        if (variable >= Slots)
        {
            column.Append(variable - Slots, -1);
        }
        else
        {
            for (int k = columns.RowStart[variable]; k < columns.RowStart[variable + 1]; k++)
            {
                column.Append(columns.Columns[k], columns.Values[k]);
            }
        }

        factor.Solve(column, keepForUpdate: true);
        foreach (int i in column.Places)
        {
            column.Values[i] = -column.Values[i];
        }
    }

    public override ReadOnlySpan<double> Row(int row)
    {
        multipliers.Clear();
        multipliers.Append(row, 1);
        PriceMultipliers(lastRow);
        edges?.Load(row, multipliers);
        return lastRow;
    }

    public override void CombineRows(IndexedVector weights, Span<double> sum)
    {
        multipliers.Clear();
        foreach (int i in weights.Places)
        {
            multipliers.Append(i, weights.Values[i]);
        }

        PriceMultipliers(sum);
    }

    public override void CombineColumns(IndexedVector weights, IndexedVector sum)
    {
        sum.Clear();
        double[] values = sum.Values;
        foreach (int slot in weights.Places)
        {
            int variable = Nonbasic[slot];
            if (variable >= Slots)
            {
                values[variable - Slots] += weights.Values[slot];
                continue;
            }

            for (int k = columns.RowStart[variable]; k < columns.RowStart[variable + 1]; k++)
            {
                values[columns.Columns[k]] -= weights.Values[slot] * columns.Values[k];
            }
        }

        for (int i = 0; i < Rows; i++)
        {
            if (values[i] != 0)
            {
                sum.Indices[sum.Count++] = i;
            }
        }

        factor.Solve(sum);
    }

    public override void Exchange(int row, int slot, IndexedVector column)
    {
        edges?.Update(row, column, factor);
        lostAccuracy = !factor.Update(row, -column.Values[row]);
        SwapLabels(row, slot);
    }

    public override void Rebase(ReadOnlySpan<bool> basic, IndexedVector scratch)
    {
        edges?.PutAside(Basic);
        for (int slot = 0, row = 0; slot < Slots; slot++)
        {
            if (basic[Nonbasic[slot]])
            {
                while (row < Rows && basic[Basic[row]])
                {
                    row++;
                }

                if (row < Rows)
                {
                    SwapLabels(row, slot);
                }
            }
        }

        FactorizeBasis();
        edges?.TakeBack(Basic, edges);
    }

    public override void Factorize(IndexedVector scratch)
    {
        edges?.PutAside(Basic);
        FactorizeBasis();
        edges?.TakeBack(Basic, edges);
    }

    public override void CopyFrom(Tableau other)
    {
        base.CopyFrom(other);
        FactorizeBasis();
        if (other is SparseTableau { edges: { } theirs })
        {
            theirs.PutAside(other.Basic);
            edges?.TakeBack(Basic, theirs);
        }
    }

    private void FactorizeBasis()
    {
        if (factor.Factorize(Basic) > 0)
        {
            Place.AsSpan().Fill(-1);
            for (int i = 0; i < Rows; i++)
            {
                Place[Basic[i]] = i;
            }

            for (int variable = 0, slot = 0; variable < Place.Length; variable++)
            {
                if (Place[variable] < 0)
                {
                    (Nonbasic[slot], Place[variable]) = (variable, ~slot);
                    slot++;
                }
            }
        }

        Age = 0;
        lostAccuracy = false;
    }

    /// <summary>sum = −(B⁻ᵀ multipliers)ᵀN, along the rows of A so that only rows with a multiplier are read.</summary>
    private void PriceMultipliers(Span<double> sum)
    {
        factor.SolveTransposed(multipliers);
        sum.Clear();
        int[] place = Place;
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i];
            var variables = System.Matrix.ColumnsOf(i);
            var values = System.Matrix.ValuesOf(i);
            entriesPriced += variables.Length;
            for (int k = 0; k < variables.Length; k++)
            {
                if (place[variables[k]] < 0)
                {
                    sum[~place[variables[k]]] -= y * values[k];
                }
            }

            if (place[Slots + i] < 0)
            {
                sum[~place[Slots + i]] = y;
            }
        }
    }
}
