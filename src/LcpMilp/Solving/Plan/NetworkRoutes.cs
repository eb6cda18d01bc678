using LcpMilp.Networks;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The route for a model in which a few bounded variables decide all the others, as the inputs of a ReLU network do.</summary>
internal static class NetworkRoutes
{
    private const int MostInputs = 32;

    /// <summary>With fewer pairs in all, or for each input, the searches over the pairs have the smaller tree.</summary>
    private const int LeastPairs = 12, LeastPairsPerInput = 2;

    /// <summary>The boxes multiply with each input, so more than a few inputs need more pairs for each.</summary>
    private const int FewInputs = 8, PairsPerManyInputs = 10;

    /// <summary>The forms of a box take memory that grows with the square of the number of pairs.</summary>
    private const int MostPairs = 4096;

    /// <summary>Roughly the nanoseconds that a node or a pivot takes for each nonzero of the model.</summary>
    private const double EffortPerEntry = 0.5;

    public static Route InputSplitting => field ??= new(BoxSearch.Name, Obstacle, Solve) { IsComplete = true };

    private static string? Obstacle(Subproblem problem)
    {
        if (problem.Square is not null || problem.Search == Budget.None || problem.Has(Tried.Presolve)
            || problem.Model is not { Quadratic: null, Integers: [], Pairs.Length: >= LeastPairs and <= MostPairs } model)
        {
            return Irrelevant;
        }

        int fewInputs = Math.Min(FewInputs, model.Pairs.Length / LeastPairsPerInput);
        problem.Network = NetworkReader.Read(model, Math.Clamp(model.Pairs.Length / PairsPerManyInputs, fewInputs, MostInputs));
        return problem.Network is null || problem.HasStoredSearch ? Irrelevant : null;
    }

    private static Outcome Solve(Subproblem problem, Budget budget)
    {
        var network = problem.Network!;
        problem.Context.Log?.Write($"all variables follow from {Counted.Of(network.Inputs, "input")}");
        var context = budget.IsLimited
            ? problem.Context.Within(budget, EffortPerEntry * problem.Model.Matrix.NonzeroCount)
            : problem.Context;
        var outcome = new BoxSearch(network, problem.Check, context).Solve(problem.Known);
        context.Join();
        if (outcome.Reason != StopReason.NumericalTrouble)
        {
            return outcome with { Method = BoxSearch.Name };
        }

        problem.Known = outcome.Point ?? problem.Known;
        return Outcome.Moot("rounding left a box unsettled");
    }
}
