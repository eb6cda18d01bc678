using System.Globalization;
using System.Text.Json;
using Google.OrTools.Init;
using Google.OrTools.Sat;
using Google.Protobuf;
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
        var conclusion = response.Status switch
        {
            CpSolverStatus.Optimal => new BackendResult(BackendStatus.Solved),
            CpSolverStatus.Infeasible => new BackendResult(BackendStatus.Infeasible),
            CpSolverStatus.ModelInvalid => BackendResult.Stopped(StopReason.BackendError, $"CP-SAT rejected the model or an option: {response.SolutionInfo}"),
            _ => BackendResult.Stopped(ReasonFor(response, request, cancellation)),
        };
        return conclusion with
        {
            Values = response.Solution.Count == 0 ? null : [.. response.Solution.Select(value => (double)value)],
            Bound = response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? response.BestObjectiveBound : null,
            Iterations = response.NumLpIterations,
            Nodes = response.NumConflicts,
        };
    }

    /// <summary>CP-SAT does not say which limit stopped it.</summary>
    private static StopReason ReasonFor(CpSolverResponse response, BackendRequest request, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested ? StopReason.Cancelled
        : request.NodeLimit is not null && !(response.WallTime >= request.TimeLimit?.TotalSeconds) ? StopReason.NodeLimit
        : StopReason.TimeLimit;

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
                // Protocol buffers read numbers and enum names from JSON strings, but not truth values.
                string json = bool.TryParse(value, out bool flag) ? (flag ? "true" : "false") : $"\"{JsonEncodedText.Encode(value)}\"";
                parameters.MergeFrom(SatParameters.Parser.ParseJson($"{{\"{JsonEncodedText.Encode(name)}\": {json}}}"));
            }
            catch (InvalidProtocolBufferException)
            {
                throw BackendSupport.BadOption("cp-sat", name, value);
            }
        }

        return parameters;
    }

    /// <summary>The wrapper takes only the text format, and aborts on a fault in it, so the text is made from parsed values.</summary>
    private static string AsText(SatParameters parameters) => string.Join(' ',
        from field in SatParameters.Descriptor.Fields.InFieldNumberOrder()
        where field.HasPresence && field.Accessor.HasValue(parameters)
        select $"{field.Name}:" + field.Accessor.GetValue(parameters) switch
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
