using LcpMilp.AllSolutions;
using LcpMilp.Certify;
using LcpMilp.Models;

namespace LcpMilp;

public static partial class LcpSolver
{
    /// <summary>Lists lazily every solution that is a vertex of the feasible set. The time limit runs from this call.</summary>
    /// <exception cref="UnsupportedSolveException">The options name a method other than auto or enqp, a proof or a start.</exception>
    public static SolutionSet<LcpSolution> SolveAll(Lcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        AllVertices(problem, options ?? Defaults, cancellation);

    /// <summary>Lists lazily every vertex of the polyhedra that make up a mixed LCP's solution set. The time limit runs from this call.</summary>
    /// <exception cref="UnsupportedSolveException">The options name a method other than auto or enqp, a proof or a start.</exception>
    public static SolutionSet<LcpSolution> SolveAll(MixedLcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        AllVertices(problem, options ?? Defaults, cancellation);

    /// <summary>Lists lazily every extreme equilibrium of a game. The time limit runs from this call.</summary>
    /// <exception cref="UnsupportedSolveException">The options name a method other than auto or enqp, a proof or a start.</exception>
    public static SolutionSet<Equilibrium> SolveAll(BimatrixGame problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var context = BeginAll(problem, options ?? Defaults, cancellation);
        int rows = problem.A.RowCount, strategies = rows + problem.A.ColumnCount;
        return new SolutionSet<Equilibrium>(
            () => Listing(problem, options ?? Defaults, context, () => new VertexListing(Cone.Of(problem), guide: null, context)),
            vertex => new Equilibrium(problem, vertex[..rows], vertex[rows..strategies]),
            context);
    }

    private static SolutionSet<LcpSolution> AllVertices(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        var context = BeginAll(problem, options, cancellation);
        var check = new AnswerCheck(problem, context);
        VertexListing Start()
        {
            // A method that seeks one solution is far quicker to the first than a search that must keep track of all.
            var system = PairedSystem.From(problem);
            var plain = FinalAnswer.Settled(options.Method.Run(problem, check, context), check, context);
            double[]? first = plain.Point;
            bool[]? guide = first is null ? null : Array.ConvertAll(system.Pairs, pair => first[pair.First.Variable] != system.Anchor(pair.First));
            return new VertexListing(Cone.Of(system), guide, context) { StatusAsWritten = plain.Status };
        }

        return new SolutionSet<LcpSolution>(
            () => Listing(problem, options, context, Start),
            vertex => check.AsItStands(vertex) is { } judged ? new LcpSolution(judged.Point, judged.Rows, judged.Residual) : null, context);
    }

    /// <summary>A checkpoint or other ranks cannot wait for the caller, so with them the whole search runs at the first request.</summary>
    private static VertexListing Listing(Problem problem, SolveOptions options, SolveContext context, Func<VertexListing> start)
    {
        using var sharing = options.Share(problem, listsAll: true, context);
        var listing = start();
        if (sharing is not null)
        {
            listing.RunShared();
            listing.Remark = sharing.Remark;
        }

        return listing;
    }

    private static SolveContext BeginAll(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        string? refusal = options.Method != Method.Auto && options.Method != Method.Enqp ? $"the method {options.Method} cannot list all solutions; use auto"
            : options.ProofPath is not null ? "a proof covers one answer, not a list of all solutions; ask for one or the other"
            : options.GivenStart is not null ? "a start does not apply to listing all solutions; leave it out"
            : null;
        return refusal is null ? options.Begin(cancellation) : throw new UnsupportedSolveException(refusal);
    }
}
