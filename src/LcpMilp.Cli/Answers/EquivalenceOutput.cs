using System.Text.Json;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>The findings of an equivalence check, in sentences and in JSON.</summary>
internal static class EquivalenceOutput
{
    public static void Describe(TextWriter output, EquivalenceReport report, Problem problem)
    {
        string set = problem is Lcp ? "K, the set of z >= 0 with q + Mz >= 0," : "K, the set of points that meet the bounds and rows,";
        string kind = problem.Kind.Split(' ', 2)[1];
        if (report.Status == SolveStatus.Infeasible)
        {
            output.WriteLine($"{set} is empty: the {kind} is infeasible, and so is the RLT model.");
            output.WriteLine($"The model is equivalent to this {kind}.");
            return;
        }

        bool? isSolvable = report.Status == SolveStatus.Unknown ? null : report.Status == SolveStatus.Solved;
        output.WriteLine($"{set} {Either(report.IsBounded, "is bounded", "is unbounded", "may or may not be bounded")}.");
        output.WriteLine($"The optimum of the unrepaired RLT model is {Value(report.RltOptimum)}, "
            + $"and the bound of its LP relaxation is {Value(report.RelaxationBound)}.");
        output.WriteLine(
            $"The model's point {Either(report.PointSolves, $"solves the {kind}", $"does not solve the {kind}", "was not found")}.");
        output.WriteLine($"{(problem is Lcp ? "ENQP" : "auto")} "
            + $"{Either(isSolvable, "finds a solution", "finds that there is no solution", "did not finish")}.");
        output.WriteLine(report switch
        {
            { IsEquivalent: null } => $"Whether the model is equivalent to this {kind} is unknown ({Names.Of(report.Reason)}).",
            { IsEquivalent: false } =>
                $"The model is not equivalent to this {kind}: its optimum is zero although there is no solution. "
                + "--method rlt repairs that.",
            { Status: SolveStatus.Solved, PointSolves: false } =>
                $"The model is equivalent to this {kind} in its optimum, but its point needs the repair that --method rlt makes.",
            _ => $"The model is equivalent to this {kind}.",
        });
    }

    public static void Describe(TextWriter output, EquivalenceCounts counts, int order)
    {
        output.WriteLine($"Of {counts.Problems:N0} random problems of order {order}, with entries from -2 to 3:");
        output.WriteLine($"  {counts.Solved,7:N0} have a solution; for {counts.WrongPoints:N0} of them the point of the unrepaired RLT model is not one");
        output.WriteLine($"  {counts.NoSolution,7:N0} are feasible but have none; for {counts.Counterexamples:N0} of them its optimum is zero all the same");
        output.WriteLine($"  {counts.Infeasible,7:N0} are infeasible");
        if (counts.Unknown > 0)
        {
            output.WriteLine($"  {counts.Unknown,7:N0} were not settled");
        }

        output.WriteLine(counts.SmallestCounterexample is { } smallest ? $"The smallest counterexample:\n{AsJson(smallest)}" : "No counterexample was found.");
    }

    public static void WriteFields(Utf8JsonWriter json, EquivalenceReport report)
    {
        json.WriteString("status", Names.Of(report.Status));
        WriteTruth(json, "bounded", report.IsBounded);
        json.WriteNumberOrNull("rltOptimum", report.RltOptimum);
        json.WriteNumberOrNull("relaxationBound", report.RelaxationBound);
        WriteTruth(json, "pointSolves", report.PointSolves);
        WriteTruth(json, "equivalent", report.IsEquivalent);
        json.WriteString("reason", Names.Of(report.Reason));
    }

    public static void WriteFields(Utf8JsonWriter json, EquivalenceCounts counts)
    {
        json.WriteNumber("problems", counts.Problems);
        json.WriteNumber("solved", counts.Solved);
        json.WriteNumber("noSolution", counts.NoSolution);
        json.WriteNumber("infeasible", counts.Infeasible);
        json.WriteNumber("unknown", counts.Unknown);
        json.WriteNumber("wrongPoints", counts.WrongPoints);
        json.WriteNumber("counterexamples", counts.Counterexamples);
        json.WritePropertyName("counterexample");
        json.WriteRawValue(counts.SmallestCounterexample is { } smallest ? AsJson(smallest).ReplaceLineEndings("") : "null");
    }

    private static string Either(bool? truth, string yes, string no, string open) => truth is null ? open : truth.Value ? yes : no;

    private static string Value(double? value) => value is null ? "unknown" : $"{value:G7}";

    private static void WriteTruth(Utf8JsonWriter json, string name, bool? truth)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Either(truth, "true", "false", "null"));
    }

    private static string AsJson(Lcp problem)
    {
        using var text = new StringWriter();
        ProblemFile.WriteJson(problem, text);
        return text.ToString().TrimEnd();
    }
}
