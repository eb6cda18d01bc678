namespace LcpMilp.Numerics;

/// <summary>
/// A sparse factorisation B = L R⁻¹ U of a basis of [A −I], kept current by Forrest-Tomlin updates, whose row operations make up R.
/// L and U are numbered by pivot step. An update retires one step and appends a new one. Nothing is deleted from U:
/// a retired step has a zero diagonal, and solves drop what lands on it.
/// </summary>
internal sealed class BasisFactor
{
    /// <summary>Smaller values are rounding noise, for a right-hand side of at least unit size.</summary>
    private const double DropTolerance = 1e-14;

    /// <summary>How far the new diagonal may differ, relatively, from what the caller's pivot implies.</summary>
    private const double UpdateTolerance = 1e-7;

    private const int LeastUpdateLimit = 100;
    private const int MostUpdateLimit = 2000;
    private const int RowsPerUpdate = 20;

    /// <summary>What factorising costs per row and per entry of the factors, in entries visited by a solve.</summary>
    private const int FactorCostPerEntry = 30;

    /// <summary>How many times the size of the fresh factors the updates may add.</summary>
    private const int GrowthLimit = 3;

    private readonly ProblemMatrix columns;
    private readonly int order;
    private readonly int updateLimit;
    private readonly PivotSequence pivots;
    private readonly SingletonPasses singletons;
    private readonly MarkowitzElimination elimination;
    private readonly SparseLines lowerColumns;
    private readonly SparseLines lowerRows;
    private readonly SparseLines upperColumns;
    private readonly SparseLines upperRows;

    /// <summary>Line u holds the multiples of other rows that update u subtracted from the row that it retired.</summary>
    private readonly SparseLines rowOperations;
    private readonly int[] retiredSteps;
    private readonly OrderedVector work;

    /// <summary>R L⁻¹ times the entering column, which an update makes the last column of U.</summary>
    private readonly IndexedVector spike;
    private int updates;
    private long freshSize;
    private long rowOperationSize;
    private long spikeSize;
    private long workOnUpdates;
    private long workOnFactors;

    /// <param name="columns">Row j is column j of A. Variable RowCount + i has the column −eᵢ.</param>
    public BasisFactor(ProblemMatrix columns)
    {
        this.columns = columns;
        order = columns.ColumnCount;
        updateLimit = Math.Clamp(order / RowsPerUpdate, LeastUpdateLimit, MostUpdateLimit);
        int steps = order + updateLimit;
        pivots = new PivotSequence(order, steps);
        singletons = new SingletonPasses(order, pivots);
        elimination = new MarkowitzElimination(order, pivots);
        (lowerColumns, lowerRows, upperColumns, upperRows) = (new(order), new(order), new(steps), new(steps));
        rowOperations = new SparseLines(updateLimit);
        retiredSteps = new int[updateLimit];
        work = new OrderedVector(steps);
        spike = new IndexedVector(steps);
    }

    /// <summary>Asked now and then in a long factorisation, with the entries made so far. On true the columns left count as dependent.</summary>
    public Func<long, bool>? GiveUp { get => elimination.GiveUp; init => elimination.GiveUp = value; }

    /// <summary>A column that elimination shrinks by this factor depends on the others.</summary>
    public double DependenceTolerance { get => elimination.DependenceTolerance; init => elimination.DependenceTolerance = value; }

    /// <summary>What all factorisations and solves have cost, in entries visited by a solve.</summary>
    public long Work => workOnFactors + work.Visited;

    /// <summary>Whether the updates are at their limit, or have cost the solves as much as a new factorisation would.</summary>
    public bool IsWorn =>
        updates == updateLimit
        || rowOperationSize + spikeSize > GrowthLimit * (freshSize + LeastUpdateLimit)
        || workOnUpdates > (FactorCostPerEntry * freshSize) + elimination.Work;

    /// <summary>Factorises the basis that has variable basic[p] at position p.</summary>
    /// <returns>How many columns depended on the others, and were replaced in <paramref name="basic"/> by row variables.</returns>
    public int Factorize(Span<int> basic)
    {
        // Until the factors are known, L's storage holds the basis itself.
        Gather(basic, pivots.Lower);
        Load(pivots.Lower, lowerColumns, lowerRows);
        pivots.Clear();
        singletons.TakeColumns(lowerColumns, lowerRows);
        singletons.TakeRows(lowerColumns, lowerRows);
        elimination.Run(lowerColumns, lowerRows);

        int rank = pivots.Count;
        ReplaceDependent(basic);
        pivots.Lower.Renumber(pivots.StepOfRow, pivots.StepOfRow, rank);
        pivots.Upper.Renumber(pivots.StepOfRow, pivots.StepOfPosition, rank);
        Load(pivots.Lower, lowerColumns, lowerRows);
        Load(pivots.Upper, upperColumns, upperRows);

        rowOperations.Clear();
        spike.Clear();
        freshSize = (long)order + pivots.Lower.Count + pivots.Upper.Count;
        workOnFactors += (FactorCostPerEntry * freshSize) + elimination.Work;
        rowOperationSize = spikeSize = workOnUpdates = updates = 0;
        return order - rank;
    }

    /// <summary>Replaces v, by row, with B⁻¹v, by position.</summary>
    /// <param name="v">The right-hand side and the result.</param>
    /// <param name="keepForUpdate">Whether v is the column that the next <see cref="Update"/> brings in.</param>
    public void Solve(IndexedVector v, bool keepForUpdate = false)
    {
        double noise = MoveToWork(v, pivots.StepOfRow);
        for (int step = work.After(OrderedVector.End); step != OrderedVector.End; step = work.After(step))
        {
            if (Math.Abs(work[step]) > noise)
            {
                work.Subtract(work[step], lowerColumns, step);
            }
        }

        ApplyRowOperations();
        if (keepForUpdate)
        {
            KeepSpike(noise);
        }

        double[] diagonal = pivots.Diagonal;
        for (int step = work.UpTo(order + updates); step != OrderedVector.End; step = work.UpTo(step))
        {
            double value = work.Take(step);
            if (diagonal[step] != 0 && !IsNoise(value, diagonal[step], noise))
            {
                value /= diagonal[step];
                v.Append(pivots.PositionOfStep[step], value);
                work.Subtract(value, upperColumns, step);
            }
        }
    }

    /// <summary>Replaces v, by position, with B⁻ᵀv, by row.</summary>
    public void SolveTransposed(IndexedVector v)
    {
        double noise = MoveToWork(v, pivots.StepOfPosition);
        SolveUpperTransposed(noise);
        for (int u = updates - 1; u >= 0; u--)
        {
            double value = work.Take(order + u);
            if (value != 0)
            {
                work[retiredSteps[u]] = value;
                work.Subtract(value, rowOperations, u);
            }
        }

        workOnUpdates += updates;
        for (int step = work.UpTo(order); step != OrderedVector.End; step = work.UpTo(step))
        {
            double value = work.Take(step);
            if (!(Math.Abs(value) <= noise))
            {
                v.Append(pivots.RowOfStep[step], value);
                work.Subtract(value, lowerRows, step);
            }
        }
    }

    /// <summary>Replaces the column at a position by the one last solved with keepForUpdate.</summary>
    /// <param name="position">The position that leaves.</param>
    /// <param name="pivot">That solve's entry at the position; its sign does not matter.</param>
    /// <returns>False if the update would be inaccurate or there is no room for it. The factors are then unchanged.</returns>
    public bool Update(int position, double pivot)
    {
        if (updates == updateLimit)
        {
            return false;
        }

        // The multiples of later rows that cancel the retired row of U; applied to the spike they give the new diagonal.
        int retired = pivots.StepOfPosition[position], added = order + updates;
        work.Subtract(-1, upperRows, retired);
        SolveUpperTransposed(DropTolerance * Math.Min(1, Math.Abs(pivots.Diagonal[retired])));
        double diagonal = spike.Values[retired];
        foreach (int step in spike.Places)
        {
            diagonal -= spike.Values[step] * work[step];
        }

        double expected = Math.Abs(pivot * pivots.Diagonal[retired]);
        if (!(Math.Abs(Math.Abs(diagonal) - expected) < UpdateTolerance * expected))
        {
            work.Clear();
            return false;
        }

        for (int step = work.After(retired); step != OrderedVector.End; step = work.After(step))
        {
            rowOperations.Append(updates, step, work.Take(step));
        }

        (pivots.Diagonal[retired], pivots.Diagonal[added]) = (0, diagonal);
        (pivots.StepOfPosition[position], pivots.PositionOfStep[added]) = (added, position);
        AppendSpike(added, retired);
        rowOperationSize += rowOperations.LengthOf(updates);
        retiredSteps[updates++] = retired;
        return true;
    }

    private static void Load(EntryList entries, SparseLines byColumn, SparseLines byRow)
    {
        byColumn.Load(entries.Columns, entries.Rows, entries.Values);
        byRow.Load(entries.Rows, entries.Columns, entries.Values);
    }

    /// <summary>Whether a value is negligible both before and after its division by the diagonal.</summary>
    private static bool IsNoise(double value, double diagonal, double noise) => Math.Abs(value) <= noise && Math.Abs(value) <= noise * Math.Abs(diagonal);

    private void Gather(ReadOnlySpan<int> basic, EntryList entries)
    {
        entries.Count = 0;
        for (int position = 0; position < order; position++)
        {
            int variable = basic[position];
            if (variable >= columns.RowCount)
            {
                entries.Add(variable - columns.RowCount, position, -1);
                continue;
            }

            for (int k = columns.RowStart[variable]; k < columns.RowStart[variable + 1]; k++)
            {
                entries.Add(columns.Columns[k], position, columns.Values[k]);
            }
        }
    }

    private void ReplaceDependent(Span<int> basic)
    {
        for (int row = 0, position = 0; pivots.Count < order; row++)
        {
            if (pivots.IsRowOpen(row))
            {
                position = Array.IndexOf(pivots.StepOfPosition, PivotSequence.Dependent, position);
                basic[position] = columns.RowCount + row;
                pivots.Add(row, position, -1);
            }
        }
    }

    /// <summary>Empties v into the work vector, and returns the size below which values are noise.</summary>
    private double MoveToWork(IndexedVector v, int[] stepOf)
    {
        double largest = 0;
        foreach (int place in v.Places)
        {
            work[stepOf[place]] = v.Values[place];
            largest = Math.Max(largest, Math.Abs(v.Values[place]));
        }

        v.Clear();
        return DropTolerance * Math.Min(1, largest);
    }

    private void ApplyRowOperations()
    {
        workOnUpdates += updates + rowOperationSize;
        for (int u = 0; u < updates; u++)
        {
            double value = work.Take(retiredSteps[u]) - work.Dot(rowOperations.IndicesOf(u), rowOperations.ValuesOf(u));
            if (value != 0)
            {
                work[order + u] = value;
            }
        }
    }

    private void SolveUpperTransposed(double noise)
    {
        double[] diagonal = pivots.Diagonal;
        for (int step = work.After(OrderedVector.End); step != OrderedVector.End; step = work.After(step))
        {
            double value = work.Take(step);
            if (diagonal[step] != 0 && !IsNoise(value, diagonal[step], noise))
            {
                value /= diagonal[step];
                work[step] = value;
                work.Subtract(value, upperRows, step);
            }
        }
    }

    private void KeepSpike(double noise)
    {
        spike.Clear();
        for (int step = work.After(OrderedVector.End); step != OrderedVector.End; step = work.After(step))
        {
            if (!IsNoise(work[step], pivots.Diagonal[step], noise))
            {
                spike.Append(step, work[step]);
            }
        }
    }

    private void AppendSpike(int added, int retired)
    {
        foreach (int step in spike.Places)
        {
            if (step != retired)
            {
                upperColumns.Append(added, step, spike.Values[step]);
                upperRows.Append(step, added, spike.Values[step]);
            }
        }

        spikeSize += spike.Count;
        spike.Clear();
    }
}
