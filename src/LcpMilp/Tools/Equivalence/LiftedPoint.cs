using LcpMilp.Formulations;

namespace LcpMilp.Equivalence;

/// <summary>The point of the RLT model that a solution z gives: xₖ says which side of pair k holds, and yₖ = xₖz.</summary>
internal static class LiftedPoint
{
    /// <summary>Whether that point meets the model's rows and has the value zero, each within a share of its terms.</summary>
    public static bool HasValueZero(ModelSource source, double[] solution, double tolerance)
    {
        if (RltFormulation.Encode(source, _ => 1)?.Model is not { } model)
        {
            return false;
        }

        var system = source.System;
        double[] z = system.WithParts(solution);
        bool[] switches = Array.ConvertAll(system.Pairs, pair => system.GapAt(pair.Second, z) < system.GapAt(pair.First, z));
        double[] zeros = new double[z.Length];
        double[] point = [.. z, .. switches.Select(isOn => isOn ? 1.0 : 0), .. switches.SelectMany(isOn => isOn ? z : zeros)];
        bool Holds(int row)
        {
            var (value, size) = Residuals.Row(model.Matrix, row, 0, point);
            return Math.Max(model.RowLower[row] - value, value - model.RowUpper[row]) <= tolerance * Math.Max(1, size);
        }

        double terms = model.Cost.Select((cost, j) => Math.Abs(cost * point[j])).Sum();
        return Enumerable.Range(0, model.RowCount).All(Holds) && model.ObjectiveAt(point) <= tolerance * Math.Max(1, terms);
    }
}
