using LcpMilp.BranchAndCut;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Quadratics;

/// <summary>A convex objective in branch and cut.</summary>
/// <param name="Scaled">The problem.</param>
/// <param name="Program">A convex program with the same objective at each of its points.</param>
internal sealed record ConvexObjective(ScaledProgram Scaled, QuadraticProgram Program) : IObjective
{
    public NodeProgram NewProgram(SearchSystem search, Relaxation relaxation, int stream) =>
        new ConvexProgram(this, search, relaxation, stream);

    public Heuristics NewHeuristics(Root root, int stream) => new ConvexHeuristics(Program, root, stream);

    public WorkState Upgraded(WorkState work, SearchSystem search, Func<SavedBasis, byte[]> hintFor) =>
        FirstFormatWork.Upgraded(work, search, hintFor);

    /// <summary>
    /// Searches around the best point, and around the ends of descents. Both are set up only when their first turn comes.
    /// </summary>
    private sealed class ConvexHeuristics(QuadraticProgram program, Root root, int stream) : Heuristics(root.Plain), IHeuristic
    {
        private const double Share = 0.25;

        /// <summary>
        /// The tree first gets this many pivots and one for each variable, so that small problems do not pay for heuristics.
        /// </summary>
        private const int Wait = 100;

        private NeighbourhoodSearch? neighbourhoods;
        private PenaltyDescent? descent;

        public void Run(NodeProgram node) => (neighbourhoods ??= new NeighbourhoodSearch(root, stream, Descend)).Run(node);

        public override void Dispose()
        {
            neighbourhoods?.Dispose();
            descent?.Dispose();
        }

        protected override Turn[] NewTurns(NodeProgram node) =>
            [new(this) { FirstShare = Share, Spent = Share * (Wait + Plain.System.Variables) * node.PivotEffort }];

        private double[]? Descend() =>
            (descent ??= new PenaltyDescent(program, Plain, new SplitMix(((long)stream << 32) + Plain.Context.Seed))).Run();
    }
}
