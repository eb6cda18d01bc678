using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

// Moving a basis to a system that has lost or gained rows, without eliminating again.
internal sealed partial class DenseTableau
{
    /// <summary>The tableau of the same basis in a system with the same columns, in which rows that are new are basic.</summary>
    /// <param name="system">The other system.</param>
    /// <param name="image">For each variable here its index there, or −1 for a row that is gone, which must be basic.</param>
    public DenseTableau MovedTo(PairedSystem system, ReadOnlySpan<int> image)
    {
        var moved = new DenseTableau(system, fill: false) { Age = Age };
        for (int slot = 0; slot < Slots; slot++)
        {
            (moved.Nonbasic[slot], moved.Place[image[Nonbasic[slot]]]) = (image[Nonbasic[slot]], ~slot);
        }

        int row = 0;
        for (int i = 0; i < Rows; i++)
        {
            if (image[Basic[i]] is >= 0 and var variable)
            {
                RowAt(i).CopyTo(moved.RowAt(row));
                (moved.masks[row], moved.Basic[row], moved.Place[variable]) = (masks[i], variable, row);
                row++;
            }
        }

        for (; row < moved.Rows; row++)
        {
            moved.ExpressRow(row);
        }

        return moved;
    }

    /// <summary>Makes a row of the matrix basic in the row of T with the same index, by substituting its basic columns.</summary>
    private void ExpressRow(int row)
    {
        var target = RowAt(row);
        target.Clear();
        var columns = System.Matrix.ColumnsOf(row);
        var values = System.Matrix.ValuesOf(row);
        for (int k = 0; k < columns.Length; k++)
        {
            int place = Place[columns[k]];
            if (place >= 0)
            {
                Kernels.AddScaled(target, values[k], RowAt(place));
            }
            else
            {
                target[~place] += values[k];
            }
        }

        ulong everyBlock = PaddedSlots == 0 ? 0 : ulong.MaxValue >> (63 - ((PaddedSlots - 1) >> blockShift));
        (masks[row], Basic[row], Place[Slots + row]) = (ScaleRow(target, everyBlock, 1), Slots + row, row);
    }
}
