using LcpMilp.Pivoting;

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
    public static Outcome? Solve(Lpcc problem, IPointCheck check, SolveContext context) =>
        Solve(problem, check, context, Tableau.For, PlainPivots);

    public static Outcome? Solve(
        Lpcc problem, IPointCheck check, SolveContext context, Func<PairedSystem, Tableau> newTableau, int plainPivots)
    {
        var scaled = new ScaledProgram(problem);
        var best = new BestPoint(problem, scaled, check, context);
        bool isConvex = Convexity.Holds(scaled.Program.Hessian, context);
        var convexified = isConvex ? null : Convexify(scaled, context);
        if (!isConvex && convexified is null)
        {
            return context.ShouldStop() ? context.Stopped : null;
        }

        var program = convexified is var (products, multiples) ? products.Apply(multiples) : scaled.Program;
        using var plain = new QuadraticSearch(program, scaled, best, newTableau, context);
        if (plain.Try((long)plainPivots * program.System.Variables) is { } early)
        {
            return early with { Method = Name };
        }

        if (Tighten(convexified ?? Convexify(scaled, context), plain.Bound, best.Cutoff, context) is not { } tighter)
        {
            return plain.Finish() with { Method = Name };
        }

        using var tightened = new QuadraticSearch(tighter, scaled, best, newTableau, context);
        var outcome = tightened.Finish() with { Method = Name };
        return outcome.IsSettled ? outcome : best.Attach(outcome, Math.Max(plain.Bound, tightened.Bound));
    }

    private static (VanishingProducts, double[])? Convexify(ScaledProgram scaled, SolveContext context) =>
        VanishingProducts.Of(scaled) is { } products && ConvexMultiples.Find(products, context) is { } found ? (products, found) : null;

    /// <summary>The program with the best multiples, or null if its bound is too far below the one that branching has reached.</summary>
    private static QuadraticProgram? Tighten((VanishingProducts, double[])? start, double reached, double cutoff, SolveContext context)
    {
        if (start is not var (products, multiples) || BestMultiples.From(products, multiples, cutoff, context) is not { } chosen)
        {
            return null;
        }

        bool pays = chosen.Bound > reached - (Allowance * (cutoff - reached));
        return pays && !context.ShouldStop() ? products.Apply(chosen.Multiples) : null;
    }
}
