namespace LcpMilp.Numerics;

/// <summary>
/// Eliminates what the singleton passes leave, choosing pivots that are large enough in their column and promise the least fill.
/// Long lines cost no more than their length: a row's pattern forgets its finished columns only when it is searched,
/// and long columns wait until the short ones are done.
/// </summary>
internal sealed class MarkowitzElimination(int order, PivotSequence pivots)
{
    private const double PivotThreshold = 0.1;
    private const int LinesToSearch = 4;
    private const long WorkBetweenQuestions = 1_000_000;

    private readonly int longColumn = 32 + (int)(4 * Math.Sqrt(order));
    private readonly SparseLines columns = new(order);
    private readonly SparseLines rowPatterns = new(order);
    private readonly CountBuckets columnBuckets = new(order);
    private readonly CountBuckets rowBuckets = new(order);

    // Sizes are compared as if each row had been scaled to a largest entry of one.
    private readonly double[] rowWeights = new double[order];
    private readonly double[] firstSizes = new double[order];
    private readonly double[] scattered = new double[order];
    private readonly int[] lastUpdatedBy = new int[order];
    private readonly int[] rowLengths = new int[order];
    private readonly List<int> postponed = [];
    private int remaining;
    private long nextQuestion;

    /// <summary>See <see cref="BasisFactor.GiveUp"/>.</summary>
    public Func<long, bool>? GiveUp { get; set; }

    /// <summary>See <see cref="BasisFactor.DependenceTolerance"/>.</summary>
    public double DependenceTolerance { get; set; } = 1e-11;

    /// <summary>The entries visited by the last run.</summary>
    public long Work { get; private set; }

    /// <summary>Leaves every position either pivoted or marked as dependent.</summary>
    public void Run(SparseLines basisColumns, SparseLines basisRows)
    {
        (Work, nextQuestion) = (0, WorkBetweenQuestions);
        if (pivots.Count == order)
        {
            return;
        }

        int firstMultiplier = pivots.Lower.Count;
        Prepare(basisRows);
        for (int position = 0; position < order; position++)
        {
            if (pivots.IsPositionOpen(position))
            {
                LoadOrPostpone(basisColumns, position);
            }
        }

        EliminateLoaded();
        for (int k = 0; k < postponed.Count && !GivesUp(); k++)
        {
            LoadPostponed(basisColumns, postponed[k], firstMultiplier);
        }

        EliminateLoaded();
        pivots.StepOfPosition.AsSpan().Replace(PivotSequence.Open, PivotSequence.Dependent);
    }

    private bool GivesUp()
    {
        if (Work >= nextQuestion && GiveUp?.Invoke(pivots.Lower.Count + pivots.Upper.Count) != true)
        {
            nextQuestion = Work + WorkBetweenQuestions;
        }

        return Work >= nextQuestion;
    }

    private void Prepare(SparseLines basisRows)
    {
        columns.Clear();
        rowPatterns.Clear();
        postponed.Clear();
        columnBuckets.Clear();
        remaining = 0;
        Array.Clear(rowLengths);
        for (int row = 0; row < order; row++)
        {
            double largest = 0;
            var positions = pivots.IsRowOpen(row) ? basisRows.IndicesOf(row) : [];
            for (int k = 0; k < positions.Length; k++)
            {
                largest = Math.Max(largest, pivots.IsPositionOpen(positions[k]) ? Math.Abs(basisRows.ValuesOf(row)[k]) : 0);
            }

            rowWeights[row] = largest > 0 ? 1 / largest : 0;
        }
    }

    private void LoadOrPostpone(SparseLines basisColumns, int position)
    {
        var rows = basisColumns.IndicesOf(position);
        var values = basisColumns.ValuesOf(position);
        firstSizes[position] = LargestIn(basisColumns, position);
        if (rows.Length > longColumn)
        {
            postponed.Add(position);
            return;
        }

        for (int k = 0; k < rows.Length; k++)
        {
            if (pivots.IsRowOpen(rows[k]))
            {
                Insert(rows[k], position, values[k]);
            }
        }

        columnBuckets.Add(position, columns.LengthOf(position));
        remaining++;
    }

    /// <summary>Brings a column up to date with the steps that it missed.</summary>
    private void LoadPostponed(SparseLines basisColumns, int position, int firstMultiplier)
    {
        var rows = basisColumns.IndicesOf(position);
        for (int k = 0; k < rows.Length; k++)
        {
            // A row without weight left with the singletons, which have put its entry into U.
            scattered[rows[k]] = rowWeights[rows[k]] > 0 ? basisColumns.ValuesOf(position)[k] : 0;
        }

        var lower = pivots.Lower;
        Work += order + lower.Count - firstMultiplier;
        for (int k = firstMultiplier; k < lower.Count; k++)
        {
            scattered[lower.Rows[k]] -= lower.Values[k] * scattered[lower.Columns[k]];
        }

        for (int row = 0; row < order; row++)
        {
            if (scattered[row] != 0 && pivots.IsRowOpen(row))
            {
                Insert(row, position, scattered[row]);
            }
            else if (scattered[row] != 0)
            {
                pivots.Upper.Add(row, position, scattered[row]);
            }
        }

        Array.Clear(scattered);
        columnBuckets.Add(position, columns.LengthOf(position));
        remaining++;
    }

    private void Insert(int row, int position, double value)
    {
        columns.Append(position, row, value);
        rowPatterns.Append(row, position, 0);
        rowLengths[row]++;
    }

    private void EliminateLoaded()
    {
        rowBuckets.Clear();
        for (int row = 0; remaining > 0 && row < order; row++)
        {
            if (pivots.IsRowOpen(row))
            {
                rowBuckets.Add(row, rowLengths[row]);
            }
        }

        for (; remaining > 0 && !GivesUp(); remaining--)
        {
            var choice = Choose();
            columnBuckets.Remove(choice.Position);
            if (choice.Row == CountBuckets.None)
            {
                pivots.StepOfPosition[choice.Position] = PivotSequence.Dependent;
            }
            else
            {
                Eliminate(choice.Row, choice.Position);
            }

            foreach (int row in columns.IndicesOf(choice.Position))
            {
                rowBuckets.Move(row, --rowLengths[row]);
            }
        }
    }

    /// <summary>The best pivot in the few shortest lines, or a dependent column, which has no row.</summary>
    private Candidate Choose()
    {
        var best = new Candidate(CountBuckets.None, CountBuckets.None, long.MaxValue, 0);
        for (int count = 0, searched = 0, rowsTried = 0; count <= order; count++)
        {
            long leastFill = (long)(count - 1) * (count - 1);
            for (int position = columnBuckets.First(count); position != CountBuckets.None; position = columnBuckets.Next(position))
            {
                Search(position, CountBuckets.None, ref best);
                if (best.Fill <= leastFill || ++searched >= LinesToSearch)
                {
                    return best;
                }
            }

            // A dependent row is left with noise, and offers no pivot however often it is searched.
            int row = count == 0 ? CountBuckets.None : rowBuckets.First(count);
            for (; row != CountBuckets.None && rowsTried < LinesToSearch; row = rowBuckets.Next(row), rowsTried++)
            {
                SearchRow(row, ref best);
                if (best.Fill <= leastFill || (++searched >= LinesToSearch && best.Fill < long.MaxValue))
                {
                    return best;
                }
            }

            if (best.Fill <= (long)count * count)
            {
                break;
            }
        }

        return best;
    }

    private void SearchRow(int row, ref Candidate best)
    {
        for (int k = rowPatterns.LengthOf(row) - 1; k >= 0; k--)
        {
            int position = rowPatterns.IndicesOf(row)[k];
            if (!pivots.IsPositionOpen(position))
            {
                rowPatterns.RemoveAt(row, k);
            }
            else if ((rowLengths[row] - 1L) * (columns.LengthOf(position) - 1) <= best.Fill)
            {
                Search(position, row, ref best);
            }
        }
    }

    /// <summary>Weighs the entries of a column, or only the one in a given row.</summary>
    private void Search(int position, int onlyRow, ref Candidate best)
    {
        double largest = LargestIn(columns, position);
        if (!(largest > DependenceTolerance * firstSizes[position] && largest < double.PositiveInfinity))
        {
            best = new Candidate(CountBuckets.None, position, -1, 0);
            return;
        }

        var rows = columns.IndicesOf(position);
        var values = columns.ValuesOf(position);
        for (int k = 0; k < rows.Length; k++)
        {
            double share = Math.Abs(values[k]) * rowWeights[rows[k]] / largest;
            long fill = (rowLengths[rows[k]] - 1L) * (rows.Length - 1);
            if ((onlyRow == CountBuckets.None || onlyRow == rows[k]) && share >= PivotThreshold
                && (fill < best.Fill || (fill == best.Fill && share > best.Share)))
            {
                best = new Candidate(rows[k], position, fill, share);
            }
        }
    }

    private double LargestIn(SparseLines lines, int position)
    {
        var rows = lines.IndicesOf(position);
        var values = lines.ValuesOf(position);
        double largest = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(values[k]) * rowWeights[rows[k]]);
        }

        return largest;
    }

    private void Eliminate(int pivotRow, int pivotPosition)
    {
        double pivot = Take(pivotRow, pivotPosition);
        pivots.Add(pivotRow, pivotPosition, pivot);
        rowBuckets.Remove(pivotRow);
        int first = pivots.Lower.Count;
        var rows = columns.IndicesOf(pivotPosition);
        for (int k = 0; k < rows.Length; k++)
        {
            double multiplier = columns.ValuesOf(pivotPosition)[k] / pivot;
            if (multiplier != 0)
            {
                pivots.Lower.Add(rows[k], pivotRow, multiplier);
                (scattered[rows[k]], lastUpdatedBy[rows[k]]) = (multiplier, pivotPosition);
            }
        }

        var multipliedRows = pivots.Lower.Rows[first..];
        for (int k = 0; k < rowPatterns.LengthOf(pivotRow); k++)
        {
            int position = rowPatterns.IndicesOf(pivotRow)[k];
            if (pivots.IsPositionOpen(position))
            {
                UpdateColumn(position, pivotRow, multipliedRows);
                columnBuckets.Move(position, columns.LengthOf(position));
            }
        }

        foreach (int row in multipliedRows)
        {
            scattered[row] = 0;
        }
    }

    private void UpdateColumn(int position, int pivotRow, ReadOnlySpan<int> multipliedRows)
    {
        double factor = Take(pivotRow, position);
        if (factor == 0)
        {
            return;
        }

        pivots.Upper.Add(pivotRow, position, factor);
        var rows = columns.IndicesOf(position);
        var values = columns.ValuesOf(position);
        Work += rows.Length + multipliedRows.Length;
        for (int k = 0; k < rows.Length; k++)
        {
            values[k] -= factor * scattered[rows[k]];
            lastUpdatedBy[rows[k]] = position;
        }

        foreach (int row in multipliedRows)
        {
            if (lastUpdatedBy[row] != position)
            {
                Insert(row, position, -factor * scattered[row]);
            }
        }
    }

    private double Take(int row, int position) => columns.RemoveAt(position, columns.IndicesOf(position).IndexOf(row));

    /// <param name="Row">The pivot's row.</param>
    /// <param name="Position">The pivot's column.</param>
    /// <param name="Fill">Markowitz's bound on the new entries.</param>
    /// <param name="Share">The pivot's size over the largest in its column.</param>
    private readonly record struct Candidate(int Row, int Position, long Fill, double Share);
}
