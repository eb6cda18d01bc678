using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Formats.Import;

/// <summary>
/// Takes out the variables that only carry a function to its condition. Pyomo writes F ⊥ z as v ⊥ z with an equation v = F,
/// and people write w ⊥ z with w = q + Mz. The equation becomes the condition's function, with no change but of sign.
/// </summary>
internal sealed class Substitution
{
    private readonly AlgebraicModel model;
    private readonly List<Carrier> carriers = [];

    /// <summary>For each row, the factor that it keeps; zero for a row that is gone.</summary>
    private readonly double[] rowSigns;
    private readonly Condition[] conditions;

    public Substitution(AlgebraicModel model)
    {
        this.model = model;
        conditions = [.. model.Conditions];
        rowSigns = new double[model.RowCount];
        rowSigns.AsSpan().Fill(1);
        if (conditions.Length > 0)
        {
            FindCarriers();
        }

        int[] places = new int[model.VariableCount];
        carriers.ForEach(carrier => places[carrier.Variable] = -1);
        Kept = Number(places);
        Reduced = carriers.Count == 0 ? model : Without(places);
        Recovery = Recover();
    }

    public AlgebraicModel Reduced { get; }

    /// <summary>For each variable of the reduced model, its index in the original.</summary>
    public int[] Kept { get; }

    /// <summary>The same for each row.</summary>
    public int[] KeptRows => field ??= [.. Enumerable.Range(0, rowSigns.Length).Where(row => rowSigns[row] != 0)];

    /// <summary>The way back for points and directions.</summary>
    public Recovery Recovery { get; }

    public double[] Reduce(double[] point) => Pick(point, Kept);

    /// <summary>Gives each place that is not negative its rank among those, and returns their indices.</summary>
    private static int[] Number(int[] places)
    {
        var kept = new List<int>(places.Length);
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] >= 0)
            {
                places[i] = kept.Count;
                kept.Add(i);
            }
        }

        return [.. kept];
    }

    private static double[] Pick(double[] values, int[] indices) => Array.ConvertAll(indices, i => values[i]);

    private static ProblemMatrix Pick(ProblemMatrix matrix, int[] rows, double[]? signs, int[] places, int columnCount)
    {
        var picked = new MatrixBuilder(rows.Length, matrix.NonzeroCount);
        foreach (int row in rows)
        {
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                if (places[matrix.Columns[k]] is >= 0 and int place)
                {
                    picked.Add(place, (signs?[row] ?? 1) * matrix.Values[k]);
                }
            }

            picked.EndRow();
        }

        return picked.Build(columnCount);
    }

    /// <summary>Each function is summed once, in a place of its own, and is nonzero only where its condition allows or it is no noise.</summary>
    private Recovery Recover()
    {
        var steps = new RecoveryBuilder();
        int count = model.VariableCount;
        foreach (var group in carriers.GroupBy(carrier => carrier.Condition))
        {
            int function = count++;
            foreach (var (variable, coefficient, constant, _) in group)
            {
                steps.Add(new RecoveryStep(variable, coefficient, constant), (function, -1));
            }

            var condition = Reduced.Conditions[group.Key];
            var (lower, upper) = Reduced.AnchorsOf(condition);
            (int, double)[] terms = [.. LpccDraft.Terms(Reduced.Matrix, condition.Row).Select(t => (Kept[t.Variable], t.Factor)), (function, -1)];
            var sum = new RecoveryStep(function, -1, condition.Constant);
            steps.Add(sum with { Direction = 1, Guard = (Kept[condition.Variable], lower) }, terms);
            steps.Add(sum with { Direction = -1, Guard = (Kept[condition.Variable], upper) }, terms);
        }

        return steps.Build(model.VariableCount, new double[count], Kept);
    }

    private void FindCarriers()
    {
        var columns = model.Matrix.Transpose();
        bool[] isNeeded = NeededVariables(), isFunction = new bool[model.RowCount];
        for (int index = 0; index < conditions.Length; index++)
        {
            ref var condition = ref conditions[index];
            for (int previous = -1; SoleEntry(condition.Row, previous) is var (variable, coefficient); previous = variable)
            {
                var (least, most) = condition.BoundsOnSoleVariable(coefficient);
                bool hasOwnBounds = model.Lower[variable] > least || model.Upper[variable] < most;
                if (isNeeded[variable] || hasOwnBounds || columns.ColumnsOf(variable) is not [int first, int second])
                {
                    break;
                }

                int equation = first == condition.Row ? second : first;
                double entry = columns[variable, equation];
                if (!model.IsEquation(equation) || isFunction[equation] || Math.Abs(entry) != Math.Abs(coefficient))
                {
                    break;
                }

                double ratio = coefficient / entry;
                carriers.Add(new Carrier(variable, coefficient, condition.Constant, index));
                (rowSigns[condition.Row], rowSigns[equation], isFunction[equation]) = (0, -ratio, true);
                condition = condition with { Row = equation, Constant = condition.Constant + (ratio * model.RowLower[equation]) };
            }
        }
    }

    private bool[] NeededVariables()
    {
        bool[] isNeeded = new bool[model.VariableCount];
        for (int j = 0; j < isNeeded.Length; j++)
        {
            isNeeded[j] = model.Objective?.DependsOn(j) ?? false;
        }

        Array.ForEach(model.Integers, j => isNeeded[j] = true);
        Array.ForEach(model.Sets, set => Array.ForEach(set, j => isNeeded[j] = true));
        foreach (var condition in conditions)
        {
            isNeeded[condition.Variable] = true;
        }

        return isNeeded;
    }

    /// <summary>The only entry of a row apart from the variable that was just taken out of it, with the row's sign; or null.</summary>
    private (int Variable, double Coefficient)? SoleEntry(int row, int takenOut)
    {
        var variables = model.Matrix.ColumnsOf(row);
        if (variables.Length != (takenOut < 0 ? 1 : 2))
        {
            return null;
        }

        int at = variables[0] == takenOut ? 1 : 0;
        return (variables[at], rowSigns[row] * model.Matrix.ValuesOf(row)[at]);
    }

    private AlgebraicModel Without(int[] places)
    {
        int[] rowPlaces = Array.ConvertAll(rowSigns, sign => sign == 0 ? -1 : 0), rows = Number(rowPlaces);
        double[] rowLower = Pick(model.RowLower, rows), rowUpper = Pick(model.RowUpper, rows);
        foreach (ref var condition in conditions.AsSpan())
        {
            condition = condition with { Row = rowPlaces[condition.Row], Variable = places[condition.Variable] };
            (rowLower[condition.Row], rowUpper[condition.Row]) = (double.NegativeInfinity, double.PositiveInfinity);
        }

        var objective = model.Objective is not { } given ? null : given with
        {
            Cost = Pick(given.Cost, Kept),
            Quadratic = given.Quadratic is null ? null : Pick(given.Quadratic, Kept, null, places, Kept.Length),
        };
        var matrix = Pick(model.Matrix, rows, rowSigns, places, Kept.Length);
        return new AlgebraicModel(matrix, rowLower, rowUpper, Pick(model.Lower, Kept), Pick(model.Upper, Kept))
        {
            Integers = Array.ConvertAll(model.Integers, j => places[j]),
            Conditions = conditions,
            Sets = Array.ConvertAll(model.Sets, set => Array.ConvertAll(set, j => places[j])),
            Objective = objective,
            Names = new ModelNames(
                model.Names.Variables.Length == 0 ? [] : Array.ConvertAll(Kept, j => model.Names.Variables[j]),
                model.Names.Rows.Length == 0 ? [] : Array.ConvertAll(rows, model.Names.Rows.ElementAtOrDefault)),
        };
    }

    /// <summary>A variable v for which Coefficient · v + Constant is the function of a condition.</summary>
    private sealed record Carrier(int Variable, double Coefficient, double Constant, int Condition);
}
