using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Quadratics;

/// <summary>
/// Solves an LPCC whose quadratic objective is convex, or becomes so with <see cref="VanishingProducts"/>. A search that does not end
/// soon starts again with the multiples of those products that give the best bound.
/// </summary>
internal static class ConvexSolver
{
    public const string Name = "quadratic-branch-and-bound";

    /// <summary>Choosing the multiples costs about this many pivots per variable, so the plain search gets as many first.</summary>
    private const int PlainPivots = 50;

    /// <summary>The new root's bound may be below the old search's by this share of its gap, as branching soon makes that up.</summary>
    private const double Allowance = 0.5;

    /// <summary>Null if the objective could not be made convex.</summary>
    public static Outcome? Solve(Lpcc problem, IPointCheck check, SolveContext context, double[]? known = null) =>
        Solve(problem, check, context, Tableau.For, PlainPivots, known);

    public static Outcome? Solve(
        Lpcc problem,
        IPointCheck check,
        SolveContext context,
        Func<PairedSystem, Tableau> newTableau,
        int plainPivots,
        double[]? known = null)
    {
        var scaled = new ScaledProgram(problem, context);
        var best = new BestPoint(problem, scaled, check, context);
        best.Adopt(known ?? []);
        bool isConvex = Convexity.Holds(scaled.Program.Hessian, context);
        var convexified = isConvex ? null : Convexify(scaled, context);
        if (!isConvex && convexified is null)
        {
            return context.ShouldStop() ? context.Stopped : null;
        }

        var program = convexified is var (products, multiples) ? products.Apply(multiples) : scaled.Program;
        QuadraticSearch? search = null;
        Stage Prepare(Groundwork groundwork)
        {
            var choice = groundwork.Known.Length > 0 ? Choice.FromBytes(groundwork.Known) : null;
            if (choice is null)
            {
                search = new QuadraticSearch(program, scaled, best, newTableau, context);
                bool isOver = search.Finishes((long)plainPivots * program.System.Variables);
                choice = isOver ? Choice.Plain : Choose(convexified ?? Convexify(scaled, context), search.Bound, best.Cutoff, context);
                groundwork.Latest = context.Stop is null ? choice.ToBytes : groundwork.Latest;
            }

            if (choice.ProgramOf(scaled, context) is var tighter && (tighter is not null || search is null))
            {
                search?.Dispose();
                search = new QuadraticSearch(tighter ?? program, scaled, best, newTableau, context) { KnownBound = choice.Bound };
            }

            return search.AsStage();
        }

        try
        {
            var outcome = SharedSolve.Of(context)?.Run(FingerprintOf(scaled, context), best, Prepare) ?? Prepare(new Groundwork([])).RunHere();
            return outcome with { Method = Name };
        }
        finally
        {
            search?.Dispose();
        }
    }

    private static ulong FingerprintOf(ScaledProgram scaled, SolveContext context) =>
        new Digest(scaled.Program.System.Fingerprint()).With(scaled.Program.Hessian).With(scaled.Unit).With([context.RelativeGap]).Value;

    private static (VanishingProducts, double[])? Convexify(ScaledProgram scaled, SolveContext context) =>
        VanishingProducts.Of(scaled, context) is { } products && ConvexMultiples.Find(products, context) is { } found
            ? (products, found)
            : null;

    /// <summary>The best multiples, unless their bound is too far below the one that branching has reached.</summary>
    private static Choice Choose((VanishingProducts, double[])? start, double reached, double cutoff, SolveContext context)
    {
        if (start is not var (products, multiples) || BestMultiples.From(products, multiples, cutoff, context) is not { } chosen)
        {
            return Choice.Plain;
        }

        bool pays = chosen.Bound > reached - (Allowance * (cutoff - reached));
        return pays && !context.ShouldStop() ? new Choice(chosen.Multiples, reached) { Products = products } : Choice.Plain;
    }

    /// <summary>The multiples that the search starts again with, or none, and the bound that the plain search had reached.</summary>
    private sealed record Choice(double[] Multiples, double Bound)
    {
        public static Choice Plain { get; } = new([], double.NegativeInfinity);

        /// <summary>Null if the choice was made by another rank or run.</summary>
        public VanishingProducts? Products { get; init; }

        public static Choice FromBytes(byte[] bytes) =>
            Wire.FromBytes(bytes, reader => new Choice(reader.ReadAll<double>(), reader.ReadDouble()));

        public byte[] ToBytes() => Wire.ToBytes(writer =>
        {
            writer.WriteAll(Multiples);
            writer.Write(Bound);
        });

        /// <summary>Null for the plain program, which also serves if multiples from elsewhere are not convex in this arithmetic.</summary>
        public QuadraticProgram? ProgramOf(ScaledProgram scaled, SolveContext context)
        {
            if (Multiples.Length == 0 || Products is not null)
            {
                return Products?.Apply(Multiples);
            }

            var products = VanishingProducts.Of(scaled, context);
            return products?.Pairs.Length == Multiples.Length && products.Factor(Multiples) is not null ? products.Apply(Multiples) : null;
        }
    }
}
