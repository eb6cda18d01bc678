namespace LcpMilp.BranchAndCut;

/// <summary>Where a tree starts.</summary>
/// <param name="Search">The system that the tree is about.</param>
/// <param name="Plain">That system without lifted columns, for the heuristics.</param>
/// <param name="Start">The root's relaxation and basis.</param>
/// <param name="Bound">A checked lower bound on every solution that beats the incumbent.</param>
internal sealed record Root(SearchSystem Search, SearchSystem Plain, WarmStart Start, double Bound)
{
    private const int PropagationRounds = 20;

    public PseudoCosts PseudoCosts { get; init; } = new(Search.System);

    /// <summary>The kinds of cut that paid at the root, and are tried in the tree.</summary>
    public CutKind[] TreeKinds { get; init; } = [];

    public Relaxation Relaxation => Start.Relaxation;

    public double Cutoff => Search.Incumbent.Cutoff(Search.CostUnit);

    /// <summary>The root that propagation alone gives, and its tree, which has ended if that shows that there is no solution.</summary>
    /// <param name="plain">The system.</param>
    /// <param name="takesAllBounds">False to take only fixings and integers' bounds.</param>
    public static (Root Root, SearchTree Tree) Plant(SearchSystem plain, bool takesAllBounds)
    {
        var bounds = plain.NewPropagation();
        bounds.RoundIntegers();
        bool isPossible = bounds.Run(PropagationRounds);
        var relaxation = Relaxation.Of(plain.System).With(bounds, plain.Integers, takesAllBounds);
        var root = new Root(plain, plain, new WarmStart(relaxation, null), double.NegativeInfinity);
        var tree = new SearchTree(plain, root.Bound);
        if (!isPossible)
        {
            tree.End(Outcome.NoSolution);
        }

        return (root, tree);
    }
}

/// <summary>A <see cref="Strengthening"/> between two of its steps.</summary>
/// <param name="Reached">The root so far.</param>
/// <param name="Lifted">A lifted root that is being cut and has yet to pay, or null.</param>
/// <param name="Step">The number of thorough steps that are done.</param>
/// <param name="OpenAtFirst">The pairs that were open before the first cheap step.</param>
internal sealed record RootDraft(Root Reached, Root? Lifted, int Step, int OpenAtFirst);
