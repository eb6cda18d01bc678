using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// The transforms, in their order, that the open work in <c>lcp-checkpoint/1</c> files rests on. Such a file holds no system, so these
/// must give the same one for ever: <c>StoredCheckpointTests</c> fails if they do not. A recipe that is to change first takes a copy.
/// </summary>
internal static class FirstRecipes
{
    public static Restatement? WithoutHugeBounds(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        bool applies = model.Cost is not null || model.Integers.Length > 0;
        return applies && stack.Push("far bounds set aside", FarBounds.From(Tolerances.HugeBound, model)) ? stack.Whole() : null;
    }

    public static Restatement ForAnyPoint(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        stack.Push("needless parts", NeedlessParts.KeepingSomePoint(model, context, out bool isContradictory));
        return isContradictory ? Restatement.Contradiction : stack.In(Blocks.Finest(stack.Model));
    }

    public static Restatement ForLinearCost(PairedSystem model, SolveContext context)
    {
        var stack = ReducedForLinearCost(new TransformStack(model, context), context);
        return stack.In([Block.Whole(stack.Model) with { Units = Scaling.UnitsOf(stack.Model) }]);
    }

    public static TransformStack ReducedForLinearCost(TransformStack stack, SolveContext context)
    {
        stack.Repeat(() =>
        {
            stack.Apply("slack variables", each => SlackColumns.Of(each));
            return stack.Apply("needless parts", each => NeedlessParts.KeepingAnOptimum(each, context))
                | stack.Apply("opposite variables", OppositeColumns.Of);
        });
        stack.Apply("absolute values", AbsoluteValues.Of);
        return stack;
    }

    public static Restatement ForQuadraticCost(PairedSystem model, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        stack.Apply("slack variables", each => SlackColumns.Of(each));
        return stack.In([Block.Whole(stack.Model) with { Units = Scaling.UnitsWithGradient(stack.Model) }]);
    }
}
