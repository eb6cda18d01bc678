namespace LcpMilp.BranchAndCut;

/// <summary>One kind of cut. Its cuts hold for every solution within the node's bounds.</summary>
internal interface ISeparator
{
    /// <summary>Offers the builder cuts that the optimum of the program may violate.</summary>
    void Separate(NodeProgram program, CutBuilder cut);
}

/// <summary>A kind of cut, and how a thread makes its separator: null where the system has no such cuts.</summary>
internal sealed record CutKind(string Name, Func<SearchSystem, ISeparator?> Make)
{
    /// <summary>The kinds that rest on the variables' bounds, and not on a basis.</summary>
    public static CutKind[] FromBounds { get; } =
    [
        new("bound", search => new BoundCuts(search)),
        new("clique", CliqueCuts.For),
        new("McCormick", McCormickCuts.For),
        new("odd cycle", OddCycleCuts.For),
        new("square", SquareCuts.For),
        new("gap", GapCuts.For),
    ];

    /// <summary>Those that need neither a linear cost nor lifted columns.</summary>
    public static CutKind[] FromPairs { get; } = FromBounds[..3];

    public static CutKind[] All { get; } = [.. FromBounds, new("disjunctive", search => new DisjunctiveCuts(search))];

    /// <summary>Checkpoints hold the names. Null for one that is not known.</summary>
    public static CutKind? Named(string name) => Array.Find(All, kind => kind.Name == name);
}
