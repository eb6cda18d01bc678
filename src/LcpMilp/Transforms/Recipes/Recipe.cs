using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>An order of transforms that a search may rest on. A checkpoint keeps what each gave, under its name.</summary>
/// <param name="Name">It must never change.</param>
/// <param name="Current">Gives null if it has nothing to do.</param>
/// <param name="First">What stood in its place for <c>lcp-checkpoint/1</c>, or null if nothing did.</param>
internal sealed record Recipe(
    string Name, Func<PairedSystem, SolveContext, Restatement?> Current, Func<PairedSystem, SolveContext, Restatement?>? First = null)
{
    public static Recipe WithoutFarBounds { get; } = new("far bounds", SetFarBoundsAside, FirstRecipes.WithoutHugeBounds);

    public static Recipe WithoutLinkingRows { get; } = new("linking rows", SetLinkingRowsAside);

    /// <summary>Undoes the ways of writing a problem that hide what it is. No solution is lost.</summary>
    public static Recipe Structure { get; } = new("structure", RecoverStructure);

    /// <summary>Presolve where any point will do. It keeps some solution.</summary>
    public static Recipe ForAnyPoint { get; } = new("presolve", PresolveForAnyPoint, FirstRecipes.ForAnyPoint);

    /// <summary>Presolve for a linear cost or integers. It keeps an optimum, and gives units.</summary>
    public static Recipe ForLinearCost { get; } = new("presolve for a linear cost", PresolveForLinearCost, FirstRecipes.ForLinearCost);

    /// <summary>The same for a model whose blocks, solved apart, gave no point that holds.</summary>
    public static Recipe ForLinearCostInOneBlock { get; } = new("presolve in one block", FirstRecipes.ForLinearCost, FirstRecipes.ForLinearCost);

    /// <summary>Presolve for a quadratic cost. It gives one block, with units.</summary>
    public static Recipe ForQuadraticCost { get; } = new("presolve for a quadratic cost", FirstRecipes.ForQuadraticCost, FirstRecipes.ForQuadraticCost);

    /// <summary>The same for the semidefinite bounds. The open work of <c>lcp-checkpoint/1</c> is on the stationary points instead.</summary>
    public static Recipe ForNonconvexCost { get; } = new("presolve for a nonconvex cost", FirstRecipes.ForQuadraticCost);

    /// <summary>The face of a solution of the model's square core.</summary>
    public static Recipe FaceOf(double[] point) => new("face", (model, context) =>
    {
        var stack = new TransformStack(model, context);
        return stack.Push("face of that solution", SolutionFace.Of(model, point)) ? stack.Whole() : null;
    });

    private static Restatement? SetFarBoundsAside(PairedSystem model, SolveContext context)
    {
        // Without bounds, it is hard even to tell whether a quadratic cost has a minimum.
        var stack = new TransformStack(model, context);
        var relaxed = model.Quadratic is null ? FarBounds.Of(model) : FarBounds.From(Tolerances.HugeBound, model);
        return stack.Push("far bounds set aside", relaxed) ? stack.Whole() : null;
    }

    private static Restatement? SetLinkingRowsAside(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        return stack.Apply("linking rows set aside", LinkingRows.Of) && Split(stack, Block.LeastWorthASolve, context) is { Blocks.Length: > 1 } split
            ? split
            : null;
    }

    private static Restatement Split(TransformStack stack, int leastSize, SolveContext context) =>
        stack.In(Array.ConvertAll(Blocks.WorthSolvingApart(stack.Model, leastSize, context), ConstantObjective.Dropped));

    private static Restatement? RecoverStructure(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        stack.Apply("equal rows", each => EqualRows.Of(each, context));
        stack.Apply("big-M pairs", BigMPairs.Of);
        stack.Apply("opposite variables", OppositeColumns.Of);
        stack.Apply("products in the objective", each => ProductObjective.Of(each, context));
        stack.Repeat(() => stack.Apply("objective rows", ObjectiveRows.Of)
            | stack.Apply("reporting variables", ReportingColumns.Of)
            | stack.Apply("copied variables", DefinedColumns.Copies)
            | stack.Apply("unused variables", UnusedColumns.Of)
            | (ConstantObjective.IsIn(stack.Model) && stack.Apply("defined variables", DefinedColumns.OwnEquations)));
        stack.Apply("slack variables", each => SlackColumns.Of(each, SlackChoice.Unpaired));
        stack.Apply("binaries as pairs", BinaryPairs.Of);
        var restated = Split(stack, Block.LeastWorthASolve, context);
        return restated.IsUnchanged && restated.Blocks[0].Model.Cost == model.Cost ? null : restated;
    }

    private static Restatement PresolveForAnyPoint(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        bool mayHaveEquations = model.Upper.AsSpan(model.Columns).ContainsAnyExcept(double.PositiveInfinity);
        if (mayHaveEquations)
        {
            stack.Repeat(() => stack.Apply("slack variables", each => SlackColumns.Of(each, SlackChoice.FunctionsFirst))
                | stack.Apply("defined variables", DefinedColumns.All)
                | stack.Apply("slack variables in other rows", DefinedColumns.SharedSlacks));
        }

        stack.Push("needless parts", NeedlessParts.KeepingSomePoint(stack.Model, context, out bool isContradictory));
        return isContradictory ? Restatement.Contradiction : stack.In(Blocks.Finest(stack.Model));
    }

    private static Restatement PresolveForLinearCost(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        var slacks = SlackColumns.Of(model, SlackChoice.ReducedCosts);
        if (PathChoices.Of(slacks?.Result ?? model, context) is { } paths)
        {
            stack.Push("slack variables", slacks);
            stack.Push("paths of followers", paths);
        }

        var split = Split(FirstRecipes.ReducedForLinearCost(stack, context), leastSize: 0, context);
        return split.Blocks is [var only] ? split with { Blocks = [only with { Units = Scaling.UnitsOf(only.Model) }] } : split;
    }
}
