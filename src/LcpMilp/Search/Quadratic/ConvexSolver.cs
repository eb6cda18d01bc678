using LcpMilp.BranchAndCut;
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

    /// <summary>The tree cuts if that closes this share of the root's gap.</summary>
    private const double LeastCutGain = 0.15;

    /// <summary>A program without pairs or integers that has more variables and rows goes to the methods for monotone LCPs.</summary>
    private const int MostForPivoting = 500;

    /// <summary>Null if the objective could not be made convex.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="known">A point to beat, or null.</param>
    /// <param name="check">The judge.</param>
    /// <param name="solve">Solves the optimality conditions of a program that is large, or that pivoting fails on.</param>
    /// <param name="context">The limits.</param>
    public static Outcome? SolveOrPassOn(Lpcc problem, double[]? known, IPointCheck check, Func<MixedLcp, Outcome> solve, SolveContext context)
    {
        if (context.ShouldStop())
        {
            return context.Stopped;
        }

        bool isLarge = problem.VariableCount + problem.RowLower.Length > MostForPivoting;
        var outcome = (isLarge ? TryAsLcp(problem, check, solve, context) : null) ?? Solve(problem, check, context, known);
        bool hasFailed = !isLarge && outcome?.Reason == StopReason.NumericalTrouble;
        return (hasFailed ? TryAsLcp(problem, check, solve, context) : null) ?? outcome;
    }

    /// <summary>The same by the search alone.</summary>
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
        var scaled = ScaledProgram.Of(problem, context);
        bool isConvex = Convexity.Holds(scaled.Program.Hessian, context);
        var convexified = isConvex ? null : Convexify(scaled, context);
        if (!isConvex && convexified is null)
        {
            return context.ShouldStop() ? context.Stopped : null;
        }

        var program = convexified is var (products, multiples)
            ? products.Apply(multiples)
            : scaled.Program with { IsConvexEverywhere = true };
        var plain =
            scaled.ToSearch(new ConvexObjective(scaled, program), known, check, context, new SearchSettings { NewTableau = newTableau });
        TreePhase Begin(Groundwork groundwork)
        {
            var (root, tree) = Root.Plant(plain, takesAllBounds: false);
            var choice = groundwork.Known.Length > 0 ? Choice.FromBytes(groundwork.Known) : new Choice { IsOpen = true };
            if (choice.IsOpen && context.Sharing is not { Rank: > 0 })
            {
                // A trial that a limit has cut short is not made again, as its nodes are in the checkpoint.
                double trial = groundwork.Known.Length > 0 ? 0 : (double)plainPivots * program.System.Variables;
                bool isOver = tree.HasEnded || new TreePhase(root, tree).Finishes(trial);
                choice = choice with { Bound = Math.Max(choice.Bound, tree.Bound / scaled.CostUnit) };
                var made = isOver ? new Choice() : Choose(convexified ?? Convexify(scaled, context), choice.Bound, root, context);
                choice = context.Stop is null ? made : choice;
                groundwork.Latest = choice.ToBytes;
            }

            if (choice.ProgramOf(scaled, context) is { } tighter)
            {
                (root, tree) = Root.Plant(plain with { Objective = new ConvexObjective(scaled, tighter) }, takesAllBounds: false);
            }

            root = root with { Bound = choice.Bound * scaled.CostUnit, TreeKinds = choice.HasCuts ? CutKind.FromPairs : [] };
            return new TreePhase(root, tree);
        }

        return TreePhase.Run(plain, () => scaled.Fingerprint(context), Begin) with { Method = Name };
    }

    /// <summary>
    /// Null unless the problem is a plain convex program, and its optimality conditions give a point that passes the check.
    /// </summary>
    private static Outcome? TryAsLcp(Lpcc problem, IPointCheck check, Func<MixedLcp, Outcome> solve, SolveContext context)
    {
        if (problem is not { Pairs.IsEmpty: true, Integers.IsEmpty: true, Quadratic: { } quadratic }
            || !Convexity.Holds(quadratic, context))
        {
            return null;
        }

        var conditions = KktConditions.AsMixedLcp(problem);
        var outcome = context.ShouldStop() ? context.Stopped : solve(conditions);
        if (outcome is { Status: SolveStatus.Solved, Point: { } point } && check.Confirmed(point) is { } x)
        {
            double objective = problem.ObjectiveAt(x), gap = KktConditions.Gap(conditions, point);
            if (gap <= context.FinestGap * Math.Max(1, Math.Abs(objective)))
            {
                return outcome with { Status = SolveStatus.Optimal, Point = x, Bound = objective - gap };
            }
        }

        return context.ShouldStop() ? context.Stopped : null;
    }

    private static (VanishingProducts, double[])? Convexify(ScaledProgram scaled, SolveContext context) =>
        VanishingProducts.Of(scaled, context) is { } products && ConvexMultiples.Find(products, context) is { } found
            ? (products, found)
            : null;

    /// <summary>The best multiples, unless their bound is too far below the one that branching has reached, or else cuts.</summary>
    private static Choice Choose((VanishingProducts, double[])? start, double reached, Root root, SolveContext context)
    {
        double cutoff = root.Cutoff / root.Search.CostUnit;
        if (start is var (products, multiples) && BestMultiples.From(products, multiples, cutoff, context) is { } chosen
            && chosen.Bound > reached - (Allowance * (cutoff - reached)))
        {
            return new Choice { Multiples = chosen.Multiples, Bound = reached, Products = products };
        }

        return new Choice { Bound = reached, HasCuts = root.Search.System.Pairs.Length > 0 && !context.ShouldStop() && CutsPay(root) };
    }

    private static bool CutsPay(Root root)
    {
        var search = root.Search;
        using var program = search.NewProgram(root.Relaxation, stream: 0);
        var (plain, bounds) = (program.Solve(), new NodeBounds(search));
        var result = plain;
        if (plain.Kind != NodeKind.Violated)
        {
            return false;
        }

        var cut = new TreeCuts(root with { TreeKinds = CutKind.FromPairs }, bounds).Strengthen(program, ref result, depth: 0);
        if (cut != program)
        {
            cut.Dispose();
        }

        return result.Bound - plain.Bound > LeastCutGain * search.GapAbove(plain.Bound);
    }

    /// <summary>How the search goes on after its trial.</summary>
    private sealed record Choice
    {
        /// <summary>The multiples that it starts again with, or none.</summary>
        public double[] Multiples { get; init; } = [];

        /// <summary>The scaled bound that the trial had reached.</summary>
        public double Bound { get; init; } = double.NegativeInfinity;

        public bool HasCuts { get; init; }

        /// <summary>Whether the choice has yet to be made.</summary>
        public bool IsOpen { get; init; }

        /// <summary>Null if the choice was made by another rank or run.</summary>
        public VanishingProducts? Products { get; init; }

        /// <summary>In <c>lcp-checkpoint/1</c> it ends after the bound.</summary>
        public static Choice FromBytes(byte[] bytes) => Wire.FromBytes(bytes, reader =>
        {
            var choice = new Choice { Multiples = reader.ReadAll<double>(), Bound = reader.ReadDouble() };
            return reader.BaseStream.Position == bytes.Length
                ? choice
                : choice with { HasCuts = reader.ReadBoolean(), IsOpen = reader.ReadBoolean() };
        });

        public byte[] ToBytes() => Wire.ToBytes(writer =>
        {
            writer.WriteAll(Multiples);
            writer.Write(Bound);
            writer.Write(HasCuts);
            writer.Write(IsOpen);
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
