using LcpMilp.Models;

namespace LcpMilp.Inspection;

/// <summary>Names what the interior-point method sees in a matrix.</summary>
/// <param name="Structure">The name.</param>
/// <param name="Multipliers">The variables on the dual side of a program.</param>
/// <param name="NeedsRowScaling">Whether the structure shows only after the rows are scaled.</param>
internal sealed record StructureTest(ProblemStructure Structure, int Multipliers = 0, bool NeedsRowScaling = false)
{
    /// <param name="matrix">M.</param>
    /// <param name="unscaled">The definiteness of M as it stands.</param>
    /// <param name="context">The time allowed.</param>
    public static StructureTest Of(ProblemMatrix matrix, Definiteness unscaled, SolveContext context)
    {
        var saddle = SaddleStructure.Of(matrix);
        bool isScaled = saddle.RowFactors.AsSpan().ContainsAnyExcept(1);
        int multipliers = saddle.Signs.AsSpan().Count((sbyte)-1);
        if (saddle.IsLinear)
        {
            return new(ProblemStructure.LinearProgram, multipliers, isScaled);
        }

        return (isScaled ? DefinitenessTest.Of(Scaled(matrix, saddle), context, SaddleStructure.Rounding) : unscaled) switch
        {
            Definiteness.NotDecided => new(ProblemStructure.NotDecided),
            Definiteness.PositiveDefinite or Definiteness.PositiveSemidefinite => saddle.IsSymmetric
                ? new(ProblemStructure.ConvexQuadraticProgram, multipliers, isScaled)
                : new(ProblemStructure.Monotone, 0, isScaled),
            _ when saddle.IsSymmetric && !JoinsMultipliers(matrix, saddle.Signs) =>
                new(ProblemStructure.NonconvexQuadraticProgram, multipliers, isScaled),
            _ => new(ProblemStructure.General),
        };
    }

    private static bool JoinsMultipliers(ProblemMatrix matrix, sbyte[] signs) =>
        matrix.Entries.Any(entry => signs[entry.Row] < 0 && signs[entry.Column] < 0);

    private static ProblemMatrix Scaled(ProblemMatrix matrix, SaddleStructure saddle)
    {
        var builder = new MatrixBuilder(matrix.RowCount, matrix.NonzeroCount);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            builder.AddRowOf(matrix, i, saddle.RowFactors[i]);
            builder.EndRow();
        }

        return builder.Build(matrix.RowCount);
    }
}
