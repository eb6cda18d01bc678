using LcpMilp.Transforms;

namespace LcpMilp.Formats.Import;

/// <summary>
/// States a square model as an LCP or a mixed LCP with the same variables. A model is square if it has no objective, integers or sets,
/// each bound belongs to a condition, and the other rows are equations, as many as there are free variables.
/// </summary>
internal static class SquareForm
{
    private const int NoRow = -1;

    /// <summary>Null if the model is not square.</summary>
    public static Problem? TryState(AlgebraicModel model)
    {
        int order = model.VariableCount;
        if (!model.SeeksAnyPoint || model.Integers.Length > 0 || model.Sets.Length > 0 || Equations(model) is not { } equations)
        {
            return null;
        }

        int[] rowOf = new int[order];
        double[] q = new double[order], lower = new double[order], upper = new double[order];
        rowOf.AsSpan().Fill(NoRow);
        lower.AsSpan().Fill(double.NegativeInfinity);
        upper.AsSpan().Fill(double.PositiveInfinity);
        foreach (var condition in model.Conditions)
        {
            int j = condition.Variable;
            if (rowOf[j] != NoRow)
            {
                return null;
            }

            (rowOf[j], q[j]) = (condition.Row, condition.Constant);
            (lower[j], upper[j]) = model.AnchorsOf(condition);
        }

        if (FreeVariables(model, rowOf, lower, upper) is not { } free || free.Length != equations.Length)
        {
            return null;
        }

        double[] signs = EquationMatching.Complete(model.Matrix, rowOf, equations, free, looksAtEntries: false);
        foreach (int j in free)
        {
            q[j] = -signs[j] * model.RowLower[rowOf[j]];
        }

        var lcp = Lcp.FromMatrix(Arrange(model.Matrix, rowOf, signs), q);
        bool isPlain = !lower.AsSpan().ContainsAnyExcept(0) && !upper.AsSpan().ContainsAnyExcept(double.PositiveInfinity);
        Problem problem = isPlain ? lcp : lcp.WithBounds(lower, upper);
        problem.Names = new ProblemNames(model.Names.Variables, Array.ConvertAll(rowOf, model.Names.Rows.ElementAtOrDefault));
        return problem;
    }

    /// <summary>Null if a row is an inequality.</summary>
    private static int[]? Equations(AlgebraicModel model)
    {
        List<int> equations = [];
        for (int row = 0; row < model.RowCount; row++)
        {
            if (model.IsEquation(row))
            {
                equations.Add(row);
            }
            else if (!model.IsUnbounded(row))
            {
                return null;
            }
        }

        return [.. equations];
    }

    /// <summary>
    /// The variables that need an equation, or null if the conditions do not enforce every bound. A fixed one needs no row.
    /// </summary>
    private static int[]? FreeVariables(AlgebraicModel model, int[] rowOf, double[] lower, double[] upper)
    {
        double[] least = [.. lower], most = [.. upper];
        foreach (var condition in model.Conditions)
        {
            if (model.Matrix.ColumnsOf(condition.Row) is [int sole])
            {
                var implied = condition.BoundsOnSoleVariable(model.Matrix.ValuesOf(condition.Row)[0]);
                (least[sole], most[sole]) = (Math.Max(least[sole], implied.Lower), Math.Min(most[sole], implied.Upper));
            }
        }

        List<int> free = [];
        for (int j = 0; j < rowOf.Length; j++)
        {
            if (rowOf[j] == NoRow && model.Lower[j] == model.Upper[j])
            {
                lower[j] = upper[j] = model.Lower[j];
            }
            else if (least[j] < model.Lower[j] || most[j] > model.Upper[j] || lower[j] > upper[j])
            {
                return null;
            }
            else if (rowOf[j] == NoRow)
            {
                free.Add(j);
            }
        }

        return [.. free];
    }

    private static ProblemMatrix Arrange(ProblemMatrix matrix, int[] rowOf, double[] signs)
    {
        var square = new MatrixBuilder(rowOf.Length, matrix.NonzeroCount);
        for (int j = 0; j < rowOf.Length; j++)
        {
            if (rowOf[j] != NoRow)
            {
                square.AddRowOf(matrix, rowOf[j], signs[j]);
            }

            square.EndRow();
        }

        return square.Build(rowOf.Length);
    }
}
