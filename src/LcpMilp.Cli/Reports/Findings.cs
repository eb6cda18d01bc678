using System.Globalization;
using static LcpMilp.Cli.Experiment;

namespace LcpMilp.Cli;

/// <summary>What a comparison found, in the few sentences that open its report.</summary>
internal static class Findings
{
    public static IEnumerable<string> Of(Experiment experiment)
    {
        // The most problems settled, and among equals the shortest times.
        var ranked = experiment.Methods
            .Select(method => (Name: method, Settled: experiment.ByMethod[method].Where(IsOwnAnswer).ToList()))
            .Where(method => method.Settled.Count > 0)
            .OrderByDescending(method => method.Settled.Count)
            .ThenBy(method => GeometricMean(method.Settled.Select(SecondsOf)))
            .ToList();
        if (ranked is not [var best, ..])
        {
            yield return "No method settled any problem.";
            yield break;
        }

        string verb = experiment.Methods.Count > 1 ? "did best: it settled" : "settled";
        string mean = RunText.Time(GeometricMean(best.Settled.Select(SecondsOf)));
        string average = best.Settled.Count > 1 ? " each (geometric mean)" : "";
        string unit = experiment.Seeds.Count > 1 ? "run" : "problem";
        yield return $"{best.Name} {verb} {best.Settled.Count} of {Counted.Of(experiment.Instances, unit)}, in {mean}{average}.";
        if (ranked is [_, var next, ..])
        {
            double[] ratios =
            [
                .. from slower in next.Settled
                   join faster in best.Settled on slower.Problem equals faster.Problem
                   where experiment.AreRivals(slower, faster)
                   select SecondsOf(slower) / SecondsOf(faster),
            ];
            string speed = ratios.Length == 0
                ? ""
                : $", and took {Factor(GeometricMean(ratios))} times as long on the {ratios.Length} that both settled";
            yield return $"Next was {next.Name}, which settled {next.Settled.Count}{speed}.";
        }

        foreach (string method in experiment.Methods.Where(method => experiment.Overruled(method) > 0))
        {
            yield return $"{method} was overruled by auto on {Counted.Of(experiment.Overruled(method), unit)}.";
        }
    }

    private static string Factor(double ratio) => ratio.ToString(ratio >= 10 ? "N0" : "G2", CultureInfo.InvariantCulture);
}
