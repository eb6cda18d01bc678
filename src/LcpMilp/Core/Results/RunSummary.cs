namespace LcpMilp;

/// <summary>A checked outcome with the work that it took: the part of a result that all kinds of problem share.</summary>
internal sealed record RunSummary(Outcome Outcome, string Method, long? Pivots, long? Nodes, double? Residual, TimeSpan Elapsed);
