namespace LcpMilp.Formats.Tables;

/// <summary>A row of a <see cref="Table"/> that is not empty.</summary>
/// <param name="Line">Its line in the file, or its row in the sheet, from 1.</param>
/// <param name="Start">Where its cells begin among the table's.</param>
/// <param name="Length">Its cells, up to the last that is not empty.</param>
/// <param name="First">The column of its first number.</param>
/// <param name="End">The column after its last number.</param>
/// <param name="Numbers">How many of its cells are numbers.</param>
internal readonly record struct TableRow(int Line, int Start, int Length, int First, int End, int Numbers);
