namespace LcpMilp.Formats.Import;

/// <summary>A row whose bounds hold only where a binary variable is 1, or only where it is 0.</summary>
internal readonly record struct Indicator(int Row, int Variable, bool HoldsAtOne);
