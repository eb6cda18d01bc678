using System.CommandLine;
using System.Text.Json;

namespace LcpMilp.Cli;

internal sealed class InspectCommand : LcpCommand
{
    private const string NotDecided = "not decided";
    private const int LabelWidth = 14;
    private const double LongestSeconds = 1e9;

    /// <summary>Entries that span more than this are worth a warning.</summary>
    private const double WideRange = 1e9;

    private readonly ProblemArguments problemArguments;
    private readonly Option<string> timeLimit = Valued("--time-limit", "SECONDS", "Leave what is still open after this time as not decided (default 5).");
    private readonly Option<bool> asJson = Flag("--json", "Write one JSON object, with null for what is not decided.");

    public InspectCommand()
        : base("inspect", "Describe a problem: size, scaling, matrix class, feasible set, and the methods sure to work.", "lcp inspect models/contact.json")
    {
        problemArguments = new ProblemArguments(this);
        AddAll(timeLimit, asJson);
    }

    public override ExitCode Run(Invocation call)
    {
        TimeSpan? limit = call.Number(timeLimit, 0, LongestSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        var problem = problemArguments.Read(call);
        var facts = ProblemInspection.Of(problem, limit, call.Cancellation);
        if (call.Has(asJson))
        {
            JsonOutput.WriteObject(call.Output, json => WriteJson(json, problem, facts));
        }
        else
        {
            foreach (var (label, text) in Lines(problem, facts))
            {
                call.Output.WriteWrapped(text, label.PadRight(LabelWidth));
            }
        }

        return call.Cancellation.IsCancellationRequested ? ExitCode.Unknown : ExitCode.Success;
    }

    private static IEnumerable<(string Label, string Text)> Lines(Problem problem, ProblemInspection facts)
    {
        var (matrix, constants) = problem is Lpcc ? ("A", "row bounds") : ("M", "q");
        yield return ("problem", Describe(problem, facts));
        yield return ("nonzeros", FormattableString.Invariant($"{facts.NonzeroCount:N0}, which is {100 * facts.Density:G3}% of {matrix}"));
        yield return ("scaling", $"{matrix} {Describe(facts.MatrixRange)}; {constants} {Describe(facts.ConstantRange)}");
        if (problem is Lpcc { IsExtended: true } extended)
        {
            yield return ("integers", $"{extended.Integers.Length}");
            yield return ("objective", ObjectiveKind(extended, facts) ?? "none");
        }

        if (problem is not Lpcc)
        {
            yield return ("symmetric", Describe(facts.IsSymmetric));
            yield return ("definiteness", Describe(facts.Definiteness));
            yield return ("structure", Describe(facts.Structure) + (facts.NeedsRowScaling ? ", once its rows are scaled" : ""));
            if (facts.MultiplierCount > 0)
            {
                yield return ("multipliers", FormattableString.Invariant($"{facts.MultiplierCount:N0} of the {facts.ColumnCount:N0} variables"));
            }

            yield return ("P-matrix", Describe(facts.IsP));
            yield return ("P0-matrix", Describe(facts.IsP0));
        }

        yield return ("feasible set", DescribeFeasibleSet(facts));
        string label = "sure to work";
        foreach (var group in facts.SureMethods.GroupBy(sure => sure.Reason))
        {
            yield return (label, $"{string.Join(", ", group.Select(sure => sure.Method))}: {group.Key}");
            label = "";
        }
    }

    private static string Describe(Problem problem, ProblemInspection facts) => problem switch
    {
        Lpcc => $"{problem.Kind} with {Counted.Of(facts.ColumnCount, "variable")}, {Counted.Of(facts.RowCount, "row")} and {Counted.Of(facts.PairCount, "pair")}",
        BimatrixGame game => $"a {game.A.RowCount} by {game.A.ColumnCount} game, restated as an LCP of order {facts.PairCount}",
        _ => $"{problem.Kind} of order {facts.PairCount}",
    };

    private static string Describe((double Smallest, double Largest)? range) => range is var (smallest, largest)
        ? FormattableString.Invariant($"from {smallest:g6} to {largest:g6}{(largest > WideRange * smallest ? " (a wide range)" : "")}")
        : "all zero";

    private static string Describe(bool? holds) => holds is null ? NotDecided : holds.Value ? "yes" : "no";

    private static string Describe(Definiteness definiteness) => definiteness switch
    {
        Definiteness.PositiveDefinite => "positive semidefinite (PSD), and strictly so",
        Definiteness.PositiveSemidefinite => "positive semidefinite (PSD)",
        Definiteness.NegativeDefinite => "negative semidefinite (NSD), and strictly so",
        Definiteness.NegativeSemidefinite => "negative semidefinite (NSD)",
        Definiteness.Indefinite => "indefinite",
        _ => NotDecided,
    };

    private static string Describe(ProblemStructure structure) => structure switch
    {
        ProblemStructure.LinearProgram => "a linear program",
        ProblemStructure.ConvexQuadraticProgram => "a convex quadratic program",
        ProblemStructure.NonconvexQuadraticProgram => "a nonconvex quadratic program",
        ProblemStructure.Monotone => "monotone, but no one program",
        ProblemStructure.General => "general",
        _ => NotDecided,
    };

    private static string? NameOf(ProblemStructure structure) => structure switch
    {
        ProblemStructure.LinearProgram => "lp",
        ProblemStructure.ConvexQuadraticProgram => "convex-qp",
        ProblemStructure.NonconvexQuadraticProgram => "nonconvex-qp",
        ProblemStructure.Monotone => "monotone",
        ProblemStructure.General => "general",
        _ => null,
    };

    private static string? ObjectiveKind(Lpcc problem, ProblemInspection facts) => (problem, facts.IsObjectiveConvex) switch
    {
        ({ Objective: null }, _) => null,
        ({ Quadratic: null }, _) => "linear",
        (_, true) => "convex",
        (_, false) => "nonconvex",
        _ => "quadratic",
    };

    private static string DescribeFeasibleSet(ProblemInspection facts) => (facts.IsFeasible, facts.IsBounded) switch
    {
        (false, _) => "K is empty, so the problem is infeasible",
        (true, true) => "K is not empty, and bounded",
        (true, false) => "K is not empty, and unbounded",
        (true, null) => $"K is not empty; whether it is bounded is {NotDecided}",
        _ => NotDecided,
    };

    private static void WriteJson(Utf8JsonWriter json, Problem problem, ProblemInspection facts)
    {
        json.WriteString("kind", ProblemKinds.NameOf(problem));
        json.WriteNumber("rows", facts.RowCount);
        json.WriteNumber("columns", facts.ColumnCount);
        json.WriteNumber("pairs", facts.PairCount);
        if (problem is Lpcc lpcc)
        {
            json.WriteNumber("integers", lpcc.Integers.Length);
            json.WriteString("objective", ObjectiveKind(lpcc, facts));
        }

        json.WriteNumber("nonzeros", facts.NonzeroCount);
        json.WriteNumber("density", facts.Density);
        json.WriteNumberOrNull("smallestEntry", facts.MatrixRange?.Smallest);
        json.WriteNumberOrNull("largestEntry", facts.MatrixRange?.Largest);
        json.WriteNumberOrNull("smallestConstant", facts.ConstantRange?.Smallest);
        json.WriteNumberOrNull("largestConstant", facts.ConstantRange?.Largest);
        WriteTruth(json, "symmetric", facts.IsSymmetric);
        var (sign, isStrict) = facts.Definiteness switch
        {
            Definiteness.PositiveDefinite => ("psd", true),
            Definiteness.PositiveSemidefinite => ("psd", false),
            Definiteness.NegativeDefinite => ("nsd", true),
            Definiteness.NegativeSemidefinite => ("nsd", false),
            Definiteness.Indefinite => ("indefinite", false),
            _ => ((string?)null, (bool?)null),
        };
        json.WriteString("definiteness", sign);
        WriteTruth(json, "strictlyDefinite", isStrict);
        json.WriteString("structure", NameOf(facts.Structure));
        json.WriteNumber("multipliers", facts.MultiplierCount);
        json.WriteBoolean("needsRowScaling", facts.NeedsRowScaling);
        WriteTruth(json, "p", facts.IsP);
        WriteTruth(json, "p0", facts.IsP0);
        WriteTruth(json, "feasible", facts.IsFeasible);
        WriteTruth(json, "bounded", facts.IsBounded);
        json.WriteStartArray("sureMethods");
        foreach (var sure in facts.SureMethods)
        {
            json.WriteStringValue(sure.Method);
        }

        json.WriteEndArray();
    }

    private static void WriteTruth(Utf8JsonWriter json, string name, bool? value)
    {
        if (value is { } known)
        {
            json.WriteBoolean(name, known);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
