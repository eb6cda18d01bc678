using LcpMilp.Modelling;

namespace LcpMilp.Backends;

/// <summary>What all back ends do alike.</summary>
internal static class BackendSupport
{
    /// <summary>The gap, absolute or relative, at which a solver may call a point optimal. Their defaults are up to 1e-4.</summary>
    public const double OptimalityGap = 1e-9;

    /// <summary>Refuses a model that the back end cannot take, and answers where there is no need to start the solver.</summary>
    public static BackendResult? AnswerAtOnce(IBackend backend, Model model, BackendRequest request, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(request);
        if ((model.Features & ~backend.Features) is not ModelFeatures.None and var missing)
        {
            throw new UnsupportedSolveException($"{backend.Name} does not take a model with these features: {missing}; scip does");
        }

        if (cancellation.IsCancellationRequested || request.TimeLimit <= TimeSpan.Zero)
        {
            return BackendResult.Stopped(cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit);
        }

        // Solvers differ on a model without variables: some reject it, and some ignore its rows.
        return model.VariableCount > 0 ? null
            : model.RowLower.All(lower => lower <= 0) && model.RowUpper.All(upper => upper >= 0) ? new BackendResult(BackendStatus.Solved) { Values = [], Bound = 0 }
            : new BackendResult(BackendStatus.Infeasible);
    }

    /// <summary>Whether a solver's "infeasible or unbounded" can only mean infeasible.</summary>
    public static bool HasBoundedObjective(Model model) =>
        double.IsFinite(model.ObjectiveFloor)
        || (model.Products.IsEmpty && model.Cost.Index().All(term => term.Item == 0 || double.IsFinite((term.Item > 0 ? model.Lower : model.Upper)[term.Index])));

    public static void RefuseIterationLimit(IBackend backend, BackendRequest request)
    {
        if (request.IterationLimit is not null)
        {
            throw new UnsupportedSolveException($"{backend.Name} has no limit on pivots; use a time or node limit, or highs or scip");
        }
    }

    public static T WithOrTools<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or FileNotFoundException)
        {
            throw new UnsupportedSolveException("the OR-Tools library for this platform cannot be loaded; use another back end");
        }
    }

    public static UnsupportedSolveException BadOption(string backend, string name, string value) =>
        new($"{backend} has no option '{name}', or does not take '{value}' for it");

    /// <summary>Writes to a log from a native callback, where an exception would end the process.</summary>
    public static void TryLog(TextWriter? log, string? text)
    {
        try
        {
            log?.Write(text);
        }
        catch (Exception)
        {
            // A log that fails must not take the solve with it.
        }
    }
}
