using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>What a kind of objective brings to the search: the program that bounds it, and the heuristics that suit it.</summary>
internal interface IObjective
{
    /// <summary>The bytes that an open node's warm start takes, besides its basis.</summary>
    long StartBytes => 0;

    NodeProgram NewProgram(SearchSystem search, Relaxation relaxation, int stream);

    Heuristics? NewHeuristics(Root root, int stream);

    /// <summary>Open work in today's form, which that of an older checkpoint may not be.</summary>
    /// <param name="work">The work.</param>
    /// <param name="search">Its system.</param>
    /// <param name="hintFor">Gives the hint that starts a node from a basis of the root's relaxation.</param>
    WorkState Upgraded(WorkState work, SearchSystem search, Func<SavedBasis, byte[]> hintFor) => work;
}

internal sealed class LinearObjective : IObjective
{
    public NodeProgram NewProgram(SearchSystem search, Relaxation relaxation, int stream) => new NodeLp(search, relaxation, stream);

    public Heuristics NewHeuristics(Root root, int stream) => new LinearHeuristics(root, stream);
}
