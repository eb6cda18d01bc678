using System.Collections.Immutable;

namespace LcpMilp.Formats.Arrays;

/// <summary>One matrix or vector of a problem under its key, for the writers: the inverse of <see cref="ProblemParts"/>.</summary>
internal sealed record ProblemPart(string Key, ProblemMatrix? Matrix, ImmutableArray<double> Vector)
{
    /// <summary>Whether no other part tells the shape of this one.</summary>
    public bool NeedsShape => Key is Keys.A or Keys.B or Keys.Pairs;

    public static IEnumerable<ProblemPart> Of(Problem problem) => problem switch
    {
        Lcp lcp => [Of(Keys.M, lcp.M), Of(Keys.Q, lcp.Q)],
        MixedLcp mixed => [Of(Keys.M, mixed.M), Of(Keys.Q, mixed.Q), Of(Keys.Lower, mixed.Lower), Of(Keys.Upper, mixed.Upper)],
        FrictionLcp friction =>
            [.. Of(friction.Data), Of(Keys.FrictionIndex, [.. friction.FrictionIndex.Select(index => index ?? double.NegativeInfinity)])],
        BimatrixGame game => [Of(Keys.A, game.A), Of(Keys.B, game.B)],
        _ => OfLpcc((Lpcc)problem),
    };

    /// <summary>M with q as a last column, for the formats that hold one table.</summary>
    public static ProblemMatrix Augmented(Lcp problem)
    {
        var builder = new MatrixBuilder(problem.Order, problem.M.NonzeroCount + problem.Order);
        for (int i = 0; i < problem.Order; i++)
        {
            builder.AddRowOf(problem.M, i);
            builder.Add(problem.Order, problem.Q[i]);
            builder.EndRow();
        }

        return builder.Build(problem.Order + 1);
    }

    /// <summary>Refuses to spell out more zeros than could be read back.</summary>
    public static void RequireDenseSize(ProblemMatrix matrix)
    {
        if ((long)matrix.RowCount * matrix.ColumnCount > ReadLimits.Entries)
        {
            throw new InvalidProblemException($"a {matrix.RowCount} by {matrix.ColumnCount} matrix is too large to write with its zeros; use .json or .mtx");
        }
    }

    /// <summary>Every row with its zeros, in one array that is reused.</summary>
    public static IEnumerable<double[]> DenseRows(ProblemMatrix matrix)
    {
        double[] row = new double[matrix.ColumnCount];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            Array.Clear(row);
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                row[matrix.Columns[k]] = matrix.Values[k];
            }

            yield return row;
        }
    }

    private static IEnumerable<ProblemPart> OfLpcc(Lpcc lpcc)
    {
        if (lpcc.Objective is { } objective)
        {
            yield return Of(Keys.Objective, objective);
        }

        if (lpcc.Quadratic is { } quadratic)
        {
            yield return Of(Keys.Quadratic, quadratic);
        }

        yield return Of(Keys.Constraints, lpcc.Constraints);
        yield return Of(Keys.RowLower, lpcc.RowLower);
        yield return Of(Keys.RowUpper, lpcc.RowUpper);
        yield return Of(Keys.Lower, lpcc.Lower);
        yield return Of(Keys.Upper, lpcc.Upper);
        yield return Of(Keys.Pairs, ProblemMatrix.FromRows([.. lpcc.Pairs.Select(pair => new double[] { pair.First, pair.Second })]));
        if (!lpcc.Integers.IsEmpty)
        {
            yield return Of(Keys.Integers, ImmutableArray.CreateRange(lpcc.Integers, variable => (double)variable));
        }
    }

    private static ProblemPart Of(string key, ProblemMatrix matrix) => new(key, matrix, []);

    private static ProblemPart Of(string key, ImmutableArray<double> vector) => new(key, null, vector);
}
