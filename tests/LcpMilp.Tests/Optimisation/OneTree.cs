using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Branch and cut on the whole of a problem, with settings that <c>auto</c> never uses.</summary>
internal static class OneTree
{
    public static Outcome Solve(Lpcc problem, SolveContext context, SearchSettings settings)
    {
        var model = PairedSystem.From(problem);
        var presolved = Restatements.Of(Recipe.ForLinearCostInOneBlock, model, context);
        var outcome = BranchAndBound.Solve(model, presolved, known: null, new AnswerCheck(problem, context), context, settings);
        return outcome.Status == SolveStatus.NoSolution ? Feasibility.Refine(outcome, model, context) : outcome;
    }
}
