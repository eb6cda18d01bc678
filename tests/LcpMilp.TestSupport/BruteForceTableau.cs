using System.Numerics;

namespace LcpMilp.TestSupport;

/// <summary>
/// Affine forms of free unknowns in a fraction-free tableau, with least-index pivoting. Place 0 of a row is its constant.
/// Rows 0 … n − 1 are the unknowns; every later row must be nonnegative. Rows are never changed in place, so copies share them.
/// </summary>
internal sealed class BruteForceTableau<T>
    where T : IBinaryInteger<T>
{
    private readonly int unknowns;
    private readonly List<T[]> rows;
    private readonly int[] rowOfColumn;
    private readonly bool[] frozen;
    private T denominator = T.One;

    public BruteForceTableau(int unknowns)
    {
        this.unknowns = unknowns;
        rowOfColumn = [.. Enumerable.Range(-1, unknowns + 1)];
        frozen = new bool[unknowns + 1];
        rows = [.. Enumerable.Range(1, unknowns).Select(j => rowOfColumn.Select((_, k) => k == j ? T.One : T.Zero).ToArray())];
    }

    private BruteForceTableau(BruteForceTableau<T> other) =>
        (unknowns, rows, rowOfColumn, frozen, denominator) = (other.unknowns, [.. other.rows], [.. other.rowOfColumn], [.. other.frozen], other.denominator);

    public int RowCount => rows.Count;

    /// <summary>Whether the equations leave a single point.</summary>
    public bool IsPoint => !Movable.Any();

    public (BigInteger[] Numerators, BigInteger Denominator) Point =>
        ([.. rows.Take(unknowns).Select(row => BigInteger.CreateChecked(row[0]))], BigInteger.CreateChecked(denominator));

    private IEnumerable<int> Movable => Enumerable.Range(1, unknowns).Where(j => !frozen[j]);

    public BruteForceTableau<T> Copy() => new(this);

    /// <summary>Requires a form to be nonnegative, and returns its row.</summary>
    public int Add(BigInteger[] form)
    {
        rows.Add(Express(form));
        int free = Movable.FirstOrDefault(j => rowOfColumn[j] < unknowns && !T.IsZero(rows[^1][j]));
        if (free > 0)
        {
            Pivot(rows.Count - 1, free);
        }

        return rows.Count - 1;
    }

    public bool IsConstant(int row) => Movable.All(j => T.IsZero(rows[row][j]));

    /// <summary>Makes a row an equation. False if it is a constant other than zero.</summary>
    public bool Tighten(int row)
    {
        int column = Movable.FirstOrDefault(j => !T.IsZero(rows[row][j]));
        if (column > 0)
        {
            Pivot(row, column);
            frozen[column] = true;
        }

        return T.IsZero(rows[row][0]);
    }

    public bool MakeFeasible()
    {
        for (int row; (row = rows.FindIndex(unknowns, entries => T.IsNegative(entries[0]))) >= 0;)
        {
            int column = LeastColumn(j => rows[row][j] > T.Zero);
            if (column == 0)
            {
                return false;
            }

            Pivot(row, column);
        }

        return true;
    }

    /// <summary>From a feasible point. False if the form falls without end.</summary>
    public bool Minimise(BigInteger[] form)
    {
        while (true)
        {
            var cost = Express(form);
            int column = LeastColumn(j => rowOfColumn[j] < unknowns ? !T.IsZero(cost[j]) : T.IsNegative(cost[j]));
            if (column == 0)
            {
                return true;
            }

            int best = -1;
            for (int i = unknowns; i < rows.Count; i++)
            {
                if (T.IsNegative(rows[i][column]) && (best < 0 || checked(rows[i][0] * rows[best][column]) > checked(rows[best][0] * rows[i][column])))
                {
                    best = i;
                }
            }

            if (best < 0)
            {
                return false;
            }

            Pivot(best, column);
        }
    }

    private int LeastColumn(Func<int, bool> suits) => Movable.Where(suits).DefaultIfEmpty().MinBy(j => rowOfColumn[j]);

    private T[] Express(BigInteger[] form)
    {
        T[] row = [.. Enumerable.Repeat(T.Zero, unknowns + 1)];
        row[0] = checked(T.CreateChecked(form[0]) * denominator);
        for (int k = 0; k < unknowns; k++)
        {
            var weight = T.CreateChecked(form[k + 1]);
            for (int j = 0; j < row.Length && !T.IsZero(weight); j++)
            {
                row[j] = checked(row[j] + (weight * rows[k][j]));
            }
        }

        return row;
    }

    private void Pivot(int row, int column)
    {
        var pivotRow = rows[row];
        T size = T.Abs(pivotRow[column]), sign = pivotRow[column] / size;
        for (int i = 0; i < rows.Count; i++)
        {
            T[] old = rows[i], updated = new T[old.Length];
            var multiple = checked(old[column] * sign);
            for (int j = 0; j < old.Length; j++)
            {
                updated[j] = j == column ? multiple : checked((old[j] * size) - (multiple * pivotRow[j])) / denominator;
            }

            rows[i] = updated;
        }

        (denominator, rowOfColumn[column]) = (size, row);
    }
}
