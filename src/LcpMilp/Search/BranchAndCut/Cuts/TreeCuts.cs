namespace LcpMilp.BranchAndCut;

/// <summary>Decides at which nodes one thread cuts, with the bounds that hold there. The cuts serve the node's whole subtree.</summary>
internal sealed class TreeCuts(Root root, NodeBounds bounds)
{
    private const int Rounds = 3;

    /// <summary>A node with less than this share of the root's gap has too small a subtree to pay for cuts.</summary>
    private const double Share = 0.2;

    /// <summary>The levels between two nodes that are cut. In a lifted system a branch reaches the products only through new cuts.</summary>
    private readonly int interval = root.Search.Products.Length > 0 ? 1 : 6;
    private CutLoop? loop;

    /// <summary>Roughly the bytes of all relaxations made so far, which open nodes may be holding on to.</summary>
    public long Bytes { get; private set; }

    public bool AreDue(NodeProgram program, NodeResult result, int depth)
    {
        bool isLarge = root.Search.GapAbove(result.Bound) > Share * root.Search.GapAbove(root.Bound);
        return root.Search.Settings.ForcesCuts || (root.TreeKinds.Length > 0 && depth >= program.Relaxation.Depth + interval && isLarge);
    }

    /// <summary>The program to go on with, and its result. The given one stays as it is.</summary>
    public NodeProgram Strengthen(NodeProgram program, ref NodeResult result, int depth)
    {
        if (!bounds.Propagate(program))
        {
            result = NodeResult.Infeasible;
            return program;
        }

        var narrowed = program.MovedTo(program.AtNode().With(bounds.Bounds, root.Search.Integers, all: true) with { Depth = depth });
        result = narrowed.Solve();
        var cut = (loop ??= new CutLoop(root.Search, root.TreeKinds)).Run(narrowed, ref result, Rounds);
        if (cut != narrowed)
        {
            narrowed.Dispose();
        }

        Bytes += (16L * root.Search.System.Variables) + cut.Relaxation.Cuts.Except(program.Relaxation.Cuts).Sum(Cut.BytesOf);
        return cut;
    }
}
