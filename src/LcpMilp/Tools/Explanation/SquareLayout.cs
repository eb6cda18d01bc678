using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Explaining;

/// <summary>A model that is meant to be square: each variable has the function of its condition, or needs one of the equations.</summary>
/// <param name="Matrix">The rows.</param>
/// <param name="Variables">The columns that count, in ascending order.</param>
/// <param name="Functions">For each of those, the row of its function, or <see cref="NoRow"/>.</param>
/// <param name="Equations">The other rows that are equations.</param>
internal sealed record SquareLayout(ProblemMatrix Matrix, int[] Variables, int[] Functions, int[] Equations)
{
    public const int NoRow = -1;

    /// <summary>The factor that makes a row its variable's function.</summary>
    public Func<int, double> SignOf { get; init; } = _ => 1;

    /// <summary>The user's index of a column, as is <see cref="RowOrigin"/> of a row.</summary>
    public Func<int, int> ColumnOrigin { get; init; } = column => column;

    public Func<int, int> RowOrigin { get; init; } = row => row;

    /// <summary>Null unless there is no objective, and there are choices, each of a column and a row.</summary>
    public static SquareLayout? Of(ChoiceSystem system)
    {
        var linear = system.Linear;
        if (linear.Cost is not null || system.Choices.Length == 0
            || Array.Exists(system.Choices, choice => choice.Second.Variable < linear.Columns))
        {
            return null;
        }

        int[] rowOf = [.. Enumerable.Repeat(NoRow, linear.Columns)];
        Array.ForEach(system.Choices, choice => rowOf[choice.First.Variable] = choice.Second.Variable - linear.Columns);
        int[] variables = Array.FindAll(Indices.Below(linear.Columns), j => !linear.IsFixed(j));
        int[] equations = Array.FindAll(Indices.Below(linear.Rows), row => linear.IsFixed(linear.Columns + row));
        return new SquareLayout(linear.Matrix, variables, Array.ConvertAll(variables, j => rowOf[j]), equations);
    }

    /// <summary>Null unless there is no objective, and every pair can be read as a variable and the row that defines its partner.</summary>
    public static SquareLayout? Of(Lpcc problem)
    {
        var model = PairedSystem.From(problem);
        if (problem.Objective is not null || problem.Pairs.IsEmpty || SquareReading.Of(model) is not { Roles.PairsLeft: 0 } reading
            || reading.Roles.BareFunctions.Count > 0)
        {
            return null;
        }

        int[] functions = Array.ConvertAll(reading.Variables, j => reading.Roles.RowOf[j]);
        return new SquareLayout(model.Matrix, reading.Variables, functions, reading.Equations) { SignOf = row => reading.Roles.Signs[row] };
    }
}
