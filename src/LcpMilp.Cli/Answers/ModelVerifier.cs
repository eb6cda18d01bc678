using LcpMilp.Formats;
using LcpMilp.Formats.Import;

namespace LcpMilp.Cli;

/// <summary>Checks an answer in a model's own variables: first against the model as written, then as any answer to its problem.</summary>
internal static class ModelVerifier
{
    public static Verification Check(ImportedModel model, Answer answer, double tolerance)
    {
        var restated = new Answer { Status = answer.Status };
        foreach (var (point, _) in answer.Points)
        {
            if (ModelCheck.Fault(model.Source, point, tolerance) is { } fault)
            {
                return new Verification(false, SolveStatus.Solved, isExact: false, fault);
            }

            restated.Points.Add((model.ToProblem(point, "x", tolerance), null));
        }

        if (answer.Ray is { Length: > 0 } ray)
        {
            restated.Ray = model.ToProblem(ray, "the ray", tolerance, isDirection: true);
        }

        var verdict = AnswerVerifier.Check(model.Problem, restated, tolerance, judgesObjective: false);
        if (!verdict.Holds || restated.Ray is not null || restated.Points is not [var (x, _)])
        {
            return verdict;
        }

        string better = model.Source.Objective is { IsMaximised: true } ? "higher" : "lower";
        return model.InOwnTerms((model.Problem as Lpcc)?.ObjectiveAt(x) ?? 0) is { } objective
            ? AnswerVerifier.WithObjective(verdict, objective, answer.Objective, better)
            : verdict;
    }
}
