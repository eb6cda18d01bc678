namespace LcpMilp;

/// <summary>One entry of a sparse matrix, with indices from 0.</summary>
/// <param name="Row">The row index.</param>
/// <param name="Column">The column index.</param>
/// <param name="Value">The entry.</param>
public readonly record struct MatrixEntry(int Row, int Column, double Value);
