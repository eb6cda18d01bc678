using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Merges duplicate and opposite rows. An LCP writes an equation as two rows that are opposite but for the entries of their own
/// partners, so rows are also matched without those; the difference of the two may then force the few columns left in it.
/// </summary>
internal sealed class ParallelRows(Draft draft)
{
    private const int MostLeftOver = 4;
    private const int NoForm = -1;

    /// <summary>The low bits of a fingerprint, which rounding may differ in.</summary>
    private const int NoisyBits = 16;

    private readonly PairedSystem system = draft.System;
    private readonly int[] leftColumns = new int[MostLeftOver];
    private readonly double[] leftValues = new double[MostLeftOver];
    private Entry[] table = [];

    /// <summary>The leading entry of each form: form 2r is row r in full, and form 2r + 1 is that row without its partner.</summary>
    private double[] leads = [];

    public void Apply()
    {
        int live = system.Rows - draft.IsRemoved.AsSpan().Count(true);
        table = new Entry[BitOperations.RoundUpToPowerOf2((uint)(3 * live))];
        table.AsSpan().Fill(new Entry(0, NoForm));
        leads = leads.Length > 0 ? leads : new double[2 * system.Rows];
        for (int row = 0; row < system.Rows && !draft.IsContradictory; row++)
        {
            if (draft.IsRemoved[row])
            {
                continue;
            }

            int variable = system.Columns + row, partner = draft.PairsOf(variable) == 1 ? draft.Partner[variable].Variable : -1;
            var columns = system.Matrix.ColumnsOf(row);
            var values = system.Matrix.ValuesOf(row);
            double sum = 0, ownTerm = 0, first = 0, firstOther = 0;
            for (int k = columns.Length - 1; k >= 0; k--)
            {
                if (draft.IsFixed(columns[k]))
                {
                    continue;
                }

                double term = values[k] * (1 + ((uint)(columns[k] * 0x9E3779B1L) * (1.0 / uint.MaxValue)));
                first = values[k];
                (sum, ownTerm, firstOther) = columns[k] == partner ? (sum, term, firstOther) : (sum + term, ownTerm, first);
            }

            Match(2 * row, sum + ownTerm, first);
            if (ownTerm != 0 && !draft.IsRemoved[row])
            {
                Match((2 * row) + 1, sum, firstOther);
            }
        }
    }

    private void Match(int form, double weightedSum, double lead)
    {
        if (lead == 0)
        {
            return;
        }

        long fingerprint = (BitConverter.DoubleToInt64Bits(weightedSum / lead) + (1L << (NoisyBits - 1))) >> NoisyBits;
        ulong hash = SplitMix.Mix((ulong)fingerprint);
        int at = (int)hash & (table.Length - 1), tag = (int)(hash >> 32), row = form / 2;
        while (table[at].Form != NoForm && table[at].Tag != tag)
        {
            at = (at + 1) & (table.Length - 1);
        }

        var met = table[at];
        if (met.Form != NoForm && met.Form / 2 != row && !draft.IsRemoved[met.Form / 2])
        {
            Relate(met.Form / 2, row, lead / leads[met.Form]);
        }

        // Comparing with the latest of a kind reads each row a bounded number of times.
        (table[at], leads[form]) = (draft.IsRemoved[row] ? met : new Entry(tag, form), lead);
    }

    /// <summary>Works with row − factor × earlier = shift + what is left over.</summary>
    private void Relate(int earlier, int row, double factor)
    {
        int count = Subtract(earlier, row, factor);
        double shift = count < 0 ? double.NaN : ExactSum.Add(draft.ConstantOf(row), -factor, draft.ConstantOf(earlier));
        int a = system.Columns + earlier, b = system.Columns + row;
        if (double.IsNaN(shift) || !double.IsNormal(factor))
        {
            return;
        }

        if (count == 0)
        {
            draft.TryReplace(row, new Alias(a, factor, shift));
            return;
        }

        ReadOnlySpan<int> columns = leftColumns.AsSpan(0, count);
        var allowed = draft.Activity(0, [a, b], [-factor, 1]);
        var (least, most) = draft.Activity(shift, columns, leftValues);
        if (double.IsFinite(most) && most == allowed.Least)
        {
            draft.FixAtExtreme(columns, leftValues, 1, (row, earlier, -factor));
        }
        else if (double.IsFinite(least) && least == allowed.Most)
        {
            draft.FixAtExtreme(columns, leftValues, -1, (row, earlier, -factor));
        }
    }

    /// <summary>The number of entries left over, or −1 if there are too many or one is not exact.</summary>
    private int Subtract(int earlier, int row, double factor)
    {
        var matrix = system.Matrix;
        int p = matrix.RowStart[earlier], pEnd = matrix.RowStart[earlier + 1], k = matrix.RowStart[row], kEnd = matrix.RowStart[row + 1], count = 0;
        while (p < pEnd || k < kEnd)
        {
            int fromEarlier = p < pEnd ? matrix.Columns[p] : int.MaxValue, fromRow = k < kEnd ? matrix.Columns[k] : int.MaxValue;
            int column = Math.Min(fromEarlier, fromRow);
            double left = ExactSum.Add(fromRow == column ? matrix.Values[k++] : 0, -factor, fromEarlier == column ? matrix.Values[p++] : 0);
            if (left == 0 || draft.IsFixed(column))
            {
                continue;
            }

            if (count == MostLeftOver || double.IsNaN(left))
            {
                return -1;
            }

            (leftColumns[count], leftValues[count]) = (column, left);
            count++;
        }

        return count;
    }

    /// <summary>Small, as the table is read at random. A tag that matches by chance costs only one exact comparison.</summary>
    private readonly record struct Entry(int Tag, int Form);
}
