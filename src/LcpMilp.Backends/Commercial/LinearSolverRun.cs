using System.Diagnostics;
using Google.OrTools.LinearSolver;
using LcpMilp.Modelling;

namespace LcpMilp.Backends.Commercial;

/// <summary>All that touches the linear solver interface of OR-Tools, so that its assemblies load only when it is used.</summary>
internal static class LinearSolverRun
{
    public static string Version(LinearSolverDialect dialect)
    {
        using var solver = Create(dialect);
        string words = solver.SolverVersion();
        return Array.Find(words.Split([' ', '\n']), word => word is [>= '0' and <= '9', ..]) ?? words.Trim();
    }

    public static BackendResult Solve(
        LinearSolverDialect dialect, Model model, BackendRequest request, BackendSettings settings, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = Run(dialect, model, request, settings, withCosts: true, cancellation);
        if (result.Status == BackendStatus.Infeasible && !BackendSupport.HasBoundedObjective(model))
        {
            // OR-Tools reports "infeasible or unbounded" as infeasible.
            var anyPoint =
                Run(dialect, model, request with { TimeLimit = request.TimeLimit - clock.Elapsed }, settings, false, cancellation);
            bool isCutOff = dialect.Cutoff is { } cutoff && new NativeOptions(dialect.Name, settings).Number(cutoff) is not null;
            result = anyPoint.Status switch
            {
                BackendStatus.Solved when !isCutOff => result with { Status = BackendStatus.Unbounded },
                BackendStatus.Stopped => anyPoint with { Bound = null },
                _ => result,
            };
        }

        return new NativeOptions(dialect.Name, settings).Qualify(result, model, request, dialect.Cutoff);
    }

    /// <summary>OR-Tools is not asked for a solver that is plainly absent, as it would fill standard error with its search.</summary>
    private static Solver Create(LinearSolverDialect dialect)
    {
        bool mayBeThere = dialect.Home is null || Environment.GetEnvironmentVariable(dialect.Home) is { Length: > 0 };
        return (mayBeThere ? Solver.CreateSolver(dialect.Id) : null)
            ?? throw new UnsupportedSolveException($"{dialect.Name} cannot be loaded; install it with a licence, and set {dialect.Home}");
    }

    private static BackendResult Run(
        LinearSolverDialect dialect, Model model, BackendRequest request, BackendSettings settings, bool withCosts,
        CancellationToken cancellation)
    {
        string options = dialect.Options(request, settings);
        using var solver = Create(dialect);
        var variables = Load(solver, model, withCosts);
        if (!solver.SetSolverSpecificParametersAsString(options))
        {
            throw new UnsupportedSolveException($"{dialect.Name} does not take these options: {options.ReplaceLineEndings(", ")}");
        }

        solver.SetNumThreads(request.Threads);
        if (request.TimeLimit is { } time)
        {
            // Zero would mean no limit.
            solver.SetTimeLimit((long)Math.Max(1, time.TotalMilliseconds));
        }

        (settings.Log is null ? solver.SuppressOutput : (Action)solver.EnableOutput)();
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(
            MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, Math.Max(request.RelativeGap, BackendSupport.OptimalityGap));
        var clock = Stopwatch.StartNew();
        using var registration = cancellation.Register(() => solver.InterruptSolve());
        var status = solver.Solve(parameters);
        var conclusion = status switch
        {
            Solver.ResultStatus.OPTIMAL => new BackendResult(BackendStatus.Solved),
            Solver.ResultStatus.INFEASIBLE => new BackendResult(BackendStatus.Infeasible),
            Solver.ResultStatus.UNBOUNDED => new BackendResult(BackendStatus.Unbounded),
            _ when cancellation.IsCancellationRequested => BackendResult.Stopped(StopReason.Cancelled),
            Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED =>
                LimitOf(solver, request, clock.Elapsed) ?? new NativeOptions(dialect.Name, settings).StoppedBy("a limit"),
            _ => BackendResult.Stopped(StopReason.BackendError, $"{dialect.Name} ended with the status {status}"),
        };
        bool hasPoint = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        double[]? values = hasPoint ? Array.ConvertAll(variables, variable => variable.SolutionValue()) : null;

        // Without integers, some solvers keep no bound.
        double? optimum = status == Solver.ResultStatus.OPTIMAL ? model.ObjectiveAt(values!) : null;
        return conclusion with
        {
            Values = values,
            Bound = hasPoint && model.IsInteger.Contains(true) ? solver.Objective().BestBound() : optimum,
            Iterations = Math.Max(0, solver.Iterations()),
            Nodes = Math.Max(0, solver.Nodes()),
        };
    }

    /// <summary>OR-Tools does not say which limit stopped a solver.</summary>
    private static BackendResult? LimitOf(Solver solver, BackendRequest request, TimeSpan elapsed)
    {
        const double NearlyAll = 0.9;
        if (solver.Nodes() >= request.NodeLimit)
        {
            return BackendResult.Stopped(StopReason.NodeLimit);
        }

        if (solver.Iterations() >= request.IterationLimit)
        {
            return BackendResult.Stopped(StopReason.PivotLimit);
        }

        return elapsed >= NearlyAll * request.TimeLimit ? BackendResult.Stopped(StopReason.TimeLimit) : null;
    }

    private static Variable[] Load(Solver solver, Model model, bool withCosts)
    {
        var variables = new Variable[model.VariableCount];
        var objective = solver.Objective();
        for (int j = 0; j < variables.Length; j++)
        {
            variables[j] = solver.MakeVar(model.Lower[j], model.Upper[j], model.IsInteger[j], model.VariableName(j));
            objective.SetCoefficient(variables[j], withCosts ? model.Cost[j] : 0);
        }

        for (int i = 0; i < model.RowCount; i++)
        {
            var row = solver.MakeConstraint(model.RowLower[i], model.RowUpper[i], model.RowName(i));
            for (int k = model.RowStarts[i]; k < model.RowStarts[i + 1]; k++)
            {
                row.SetCoefficient(variables[model.EntryVariables[k]], model.EntryValues[k]);
            }
        }

        objective.SetMinimization();
        return variables;
    }
}
