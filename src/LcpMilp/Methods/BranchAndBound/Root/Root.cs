namespace LcpMilp.Optimisation;

/// <summary>Where a tree starts. The same problem and options always give the same root, whatever the number of threads.</summary>
/// <param name="Search">The system that the tree is about.</param>
/// <param name="Plain">That system without lifted columns, for the heuristics.</param>
/// <param name="Start">The root's relaxation and basis.</param>
/// <param name="Bound">A checked lower bound on every solution that beats the incumbent.</param>
internal sealed record Root(SearchSystem Search, SearchSystem Plain, WarmStart Start, double Bound)
{
    public PseudoCosts PseudoCosts { get; init; } = new(Search.System);

    /// <summary>The kinds of cut that paid at the root, and are tried in the tree.</summary>
    public CutKind[] TreeKinds { get; init; } = [];

    public Relaxation Relaxation => Start.Relaxation;

    public double Cutoff => Search.Incumbent.Cutoff(Search.CostUnit);
}
