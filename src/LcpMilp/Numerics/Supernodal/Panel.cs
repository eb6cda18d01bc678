namespace LcpMilp.Numerics;

/// <summary>
/// A few adjacent columns of a triangular factor that share their rows. It is stored row by row, starting with the square on the diagonal,
/// so an update needs no copy of its tall operand and scatters whole rows.
/// </summary>
/// <param name="First">Its first column.</param>
/// <param name="Width">Its number of columns.</param>
/// <param name="Height">Its number of rows, with those of the square.</param>
/// <param name="RowsAt">Where its rows are listed.</param>
/// <param name="ValuesAt">Where its values start.</param>
internal readonly record struct Panel(int First, int Width, int Height, int RowsAt, long ValuesAt)
{
    /// <summary>A square of this width stays in the first-level cache, and is a whole number of the kernel's tiles.</summary>
    public const int MostWidth = 60;

    /// <summary>The distance between rows. All but the narrowest panels are padded with zeros to whole vectors.</summary>
    public int Stride => Width <= 2 ? Width : (Width + 3) & -4;

    public long Size => (long)Height * Stride;
}
