using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>
/// Turns a model's decisions into units. No row is substituted into another, so every weight is within a few roundings of the model's.
/// </summary>
internal sealed class NetworkReader(PairedSystem model)
{
    private readonly List<Unit> units = [];
    private readonly Reading[] readings = new Reading[model.Variables];

    /// <summary>Null unless the model is a network of at most so many inputs, all with bounds.</summary>
    public static Network? Read(PairedSystem model, int mostInputs) => DecisionOrder.Of(model, mostInputs)
        .Select(order => new NetworkReader(model).Read(order.Inputs, order.InOrder))
        .FirstOrDefault(network => network.WholeBox() is not null);

    private Network Read(int[] inputs, List<Decision> decisions)
    {
        for (int variable = 0; variable < model.Variables; variable++)
        {
            readings[variable] = new Reading(-1, model.IsFixed(variable) ? model.Lower[variable] : 0, 0);
        }

        Array.ForEach(inputs, input => AddLinear(input, new Unit([], [], 0)));
        int[] uses = new int[model.Variables];
        foreach (int column in model.Matrix.Columns.AsSpan(0, model.Matrix.NonzeroCount))
        {
            uses[column]++;
        }

        foreach (var decision in decisions)
        {
            if (decision.Pair is { } pair)
            {
                // Later rows should read the rectified side, as the other one brings in all of its row. A short row makes a short unit.
                bool isSwapped = decision.Row == decision.SecondRow
                    ? uses[pair.Second.Variable] > uses[pair.First.Variable]
                    : model.Matrix.ColumnsOf(decision.SecondRow).Length < model.Matrix.ColumnsOf(decision.Row).Length;
                var (first, second) = ((pair.First, decision.Row), (pair.Second, decision.SecondRow));
                AddPair(isSwapped ? second : first, isSwapped ? first : second, decision.Variable);
            }
            else
            {
                AddLinear(decision.Variable, Solved(decision.Variable, decision.Row));
            }
        }

        if (model.Cost is { } cost)
        {
            units.Add(Sum([.. Indices.Below(cost.Length)], [.. cost], 0, 0));
        }

        return new Network(model, [.. units], inputs.Length, readings);
    }

    private void AddLinear(int variable, Unit unit)
    {
        readings[variable] = new Reading(units.Count, 0, 1);
        units.Add(unit with { Least = model.Lower[variable], Most = model.Upper[variable] });
    }

    /// <summary>
    /// The gap of the main side is the positive part of what the rows leave, and the other variables follow from their rows.
    /// </summary>
    private void AddPair((Side Side, int Row) main, (Side Side, int Row) other, int shared)
    {
        var (variable, partner) = (main.Side.Variable, other.Side.Variable);
        double divisor = -DecisionOrder.Coefficient(model, main.Row, variable) * main.Side.Sign;
        (int Row, double Divisor)[] rows = shared < 0
            ? [(main.Row, divisor)]
            : [(main.Row, divisor), (other.Row, -divisor * model.Matrix[other.Row, shared] / model.Matrix[main.Row, shared])];

        readings[variable] = new Reading(-1, model.Anchor(main.Side), 0);
        readings[partner] = new Reading(-1, model.Anchor(other.Side), 0);
        int rectified = units.Count;
        double widestGap = Math.BitIncrement(model.Upper[variable] - model.Lower[variable]);
        units.Add(OfRows(rows, but: shared) with { IsRectified = true, Most = widestGap });
        readings[variable] = new Reading(rectified, model.Anchor(main.Side), main.Side.Sign);
        if (shared >= 0)
        {
            AddLinear(shared, Solved(shared, main.Row));
        }

        // The bound that the side names holds by itself.
        AddLinear(partner, Solved(partner, other.Row));
        units[^1] = other.Side.IsUpper
            ? units[^1] with { Most = double.PositiveInfinity }
            : units[^1] with { Least = double.NegativeInfinity };
        readings[partner] = readings[partner] with { Rest = (rectified, model.Anchor(other.Side)) };
    }

    private Unit Solved(int variable, int row) => OfRows([(row, -DecisionOrder.Coefficient(model, row, variable))], but: variable);

    /// <summary>The sum of some equations, each over its divisor, without one variable.</summary>
    private Unit OfRows((int Row, double Divisor)[] rows, int but)
    {
        List<int> variables = [];
        List<double> weights = [];
        double constant = 0, size = 0, largest = 0, leastDivisor = double.PositiveInfinity;
        foreach (var (row, divisor) in rows)
        {
            var columns = model.Matrix.ColumnsOf(row);
            var values = model.Matrix.ValuesOf(row);
            for (int k = 0; k < columns.Length; k++)
            {
                variables.Add(columns[k]);
                weights.Add(columns[k] == but ? 0 : values[k] / divisor);
                largest = Math.Max(largest, Math.Abs(values[k]));
            }

            variables.Add(model.Columns + row);
            weights.Add(model.Columns + row == but ? 0 : -1 / divisor);
            leastDivisor = Math.Min(leastDivisor, Math.Abs(divisor));
            (constant, size) = (constant + (model.Constant[row] / divisor), size + Math.Abs(model.Constant[row] / divisor));
        }

        return Sum(variables, weights, constant, size) with { Divisor = leastDivisor / rows.Length, RowUnit = largest };
    }

    private Unit Sum(List<int> variables, List<double> factors, double bias, double biasSize)
    {
        List<int> sources = [];
        List<double> weights = [];
        for (int k = 0; k < variables.Count; k++)
        {
            var (reading, weight) = (readings[variables[k]], factors[k]);
            (bias, biasSize) = (bias + (weight * reading.Offset), biasSize + Math.Abs(weight * reading.Offset));
            if (reading.Unit >= 0 && weight != 0)
            {
                sources.Add(reading.Unit);
                weights.Add(weight * reading.Sign);
            }
        }

        return new Unit([.. sources], [.. weights], bias) { BiasSize = biasSize };
    }
}
