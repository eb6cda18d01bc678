using System.Collections;
using System.Globalization;
using System.Text.Json;
using Google.OrTools.Init;
using Google.OrTools.Sat;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using LcpMilp.Modelling;

namespace LcpMilp.Backends.CpSat;

/// <summary>All that touches OR-Tools' types, so that its assemblies load only when CP-SAT is used.</summary>
internal static class CpSatRun
{
    /// <summary>Stands in for an infinite bound of a row: beyond any sum, with room left for CP-SAT's own arithmetic.</summary>
    private const double Unlimited = 1L << 60;

    public static string Version() => OrToolsVersion.VersionString();

    public static BackendResult Solve(Model model, BackendRequest request, BackendSettings settings, CancellationToken cancellation)
    {
        if (model.Lower.Concat(model.Upper).Any(double.IsInfinity))
        {
            throw new UnsupportedSolveException("cp-sat needs both bounds on every variable; use highs, scip or cbc");
        }

        using var solver = new SolveWrapper();
        using var log = new LogRelay(settings.Log);
        solver.SetStringParameters(AsText(Parameters(request, settings)));
        solver.AddLogCallbackFromClass(log);
        using var registration = cancellation.Register(solver.StopSearch);
        var response = solver.Solve(ToProto(model));
        var options = new NativeOptions("cp-sat", settings);
        var conclusion = response.Status switch
        {
            CpSolverStatus.Optimal => new BackendResult(BackendStatus.Solved),
            CpSolverStatus.Infeasible => new BackendResult(BackendStatus.Infeasible),
            CpSolverStatus.ModelInvalid => BackendResult.Stopped(StopReason.BackendError, $"CP-SAT rejected the model or an option: {response.SolutionInfo}"),
            _ when cancellation.IsCancellationRequested => BackendResult.Stopped(StopReason.Cancelled),
            _ => LimitOf(response, request, options),
        };
        var result = conclusion with
        {
            Values = response.Solution.Count == 0 ? null : [.. response.Solution.Select(value => (double)value)],
            Bound = response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? response.BestObjectiveBound : null,
            Iterations = response.NumLpIterations,
            Nodes = response.NumConflicts,
        };
        return options.Qualify(result, model, request);
    }

    /// <summary>CP-SAT does not say which limit stopped it.</summary>
    private static BackendResult LimitOf(CpSolverResponse response, BackendRequest request, NativeOptions options)
    {
        double? seconds = options.Number("max_time_in_seconds") ?? request.TimeLimit?.TotalSeconds;
        if (response.WallTime >= seconds)
        {
            return BackendResult.Stopped(StopReason.TimeLimit);
        }

        if (request.NodeLimit is not null || options.Number("max_number_of_conflicts") is not null)
        {
            return BackendResult.Stopped(StopReason.NodeLimit);
        }

        // It also stops a little before its time is up.
        return options.Any ? options.StoppedBy("a limit") : BackendResult.Stopped(StopReason.TimeLimit);
    }

    private static SatParameters Parameters(BackendRequest request, BackendSettings settings)
    {
        var parameters = new SatParameters
        {
            MaxTimeInSeconds = request.TimeLimit?.TotalSeconds ?? double.PositiveInfinity,
            MaxNumberOfConflicts = request.NodeLimit ?? long.MaxValue,

            // The limit on conflicts holds for each worker and each of its subproblems, so only one worker keeps to it.
            NumWorkers = request.NodeLimit is null ? request.Threads : 1,
            RandomSeed = request.Seed,
            CatchSigintSignal = false,
            LogSearchProgress = settings.Log is not null,
            LogToStdout = false,
        };
        foreach (var (name, value) in settings.Options)
        {
            try
            {
                string json = AsJson(name, value) ?? throw BackendSupport.BadOption("cp-sat", name, value);
                parameters.MergeFrom(SatParameters.Parser.ParseJson($"{{\"{JsonEncodedText.Encode(name)}\": {json}}}"));
            }
            catch (InvalidProtocolBufferException)
            {
                throw BackendSupport.BadOption("cp-sat", name, value);
            }
        }

        return parameters;
    }

    /// <summary>
    /// A list is written a,b or [a, b], and its members may be in quotes. Null for options that are parameters themselves.
    /// </summary>
    private static string? AsJson(string name, string value)
    {
        // Protocol buffers read numbers and enum names from JSON strings, but not truth values.
        static string One(string text) =>
            bool.TryParse(text, out bool flag) ? (flag ? "true" : "false") : $"\"{JsonEncodedText.Encode(text)}\"";

        var field =
            SatParameters.Descriptor.Fields.InDeclarationOrder().FirstOrDefault(field => field.Name == name || field.JsonName == name);
        if (field is not { IsRepeated: true })
        {
            return One(value);
        }

        string[] members = value.Trim().Trim('[', ']').Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return field.FieldType == FieldType.Message ? null : $"[{string.Join(',', members.Select(member => One(member.Trim('"', '\''))))}]";
    }

    /// <summary>The wrapper takes only the text format, and aborts on a fault in it, so the text is made from parsed values.</summary>
    private static string AsText(SatParameters parameters) => string.Join(' ',
        from field in SatParameters.Descriptor.Fields.InFieldNumberOrder()
        where field.IsRepeated || field.Accessor.HasValue(parameters)
        let content = field.Accessor.GetValue(parameters)
        from value in field.IsRepeated ? ((IList)content).Cast<object>() : [content]
        select $"{field.Name}:" + value switch
        {
            bool flag => flag ? "true" : "false",
            Enum choice => choice.ToString("D"),
            string text => $"\"{string.Concat(System.Text.Encoding.UTF8.GetBytes(text).Select(code => $"\\x{code:x2}"))}\"",
            var number => Convert.ToString(number, CultureInfo.InvariantCulture),
        });

    private static CpModelProto ToProto(Model model)
    {
        static long[] Domain(double lower, double upper) => [(long)Math.Ceiling(Math.Max(lower, -Unlimited)), (long)Math.Floor(Math.Min(upper, Unlimited))];
        var proto = new CpModelProto();
        for (int j = 0; j < model.VariableCount; j++)
        {
            proto.Variables.Add(new IntegerVariableProto { Domain = { Domain(model.Lower[j], model.Upper[j]) } });
            if (model.Cost[j] != 0)
            {
                (proto.Objective ??= new CpObjectiveProto()).Vars.Add(j);
                proto.Objective.Coeffs.Add((long)model.Cost[j]);
            }
        }

        for (int i = 0; i < model.RowCount; i++)
        {
            // A range that holds no whole number is written as an empty domain.
            long[] domain = Domain(model.RowLower[i], model.RowUpper[i]);
            var row = new LinearConstraintProto { Domain = { domain[0] <= domain[1] ? domain : [] }, Vars = { model.VariablesOf(i).ToArray() } };
            row.Coeffs.AddRange(model.CoefficientsOf(i).ToArray().Select(value => (long)value));
            proto.Constraints.Add(new ConstraintProto { Linear = row });
        }

        return proto;
    }

    private sealed class LogRelay(TextWriter? log) : LogCallback
    {
        public override void NewMessage(string message) => BackendSupport.TryLog(log, message + "\n");
    }
}
