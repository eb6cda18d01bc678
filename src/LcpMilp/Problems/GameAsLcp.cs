namespace LcpMilp;

/// <summary>
/// A game as the LCP with q = −e and M = [0 P; Qᵀ 0], where P and Q are the players' losses, shifted and scaled to lie between
/// 1 and 2. Its solutions, normalised to sum to one for each player, are the equilibria.
/// </summary>
internal static class GameAsLcp
{
    public static Lcp Restate(BimatrixGame game)
    {
        int rows = game.A.RowCount, columns = game.A.ColumnCount;
        var matrix = new MatrixBuilder(rows + columns, 2 * rows * columns);
        AddLosses(matrix, game.A, rows);
        AddLosses(matrix, game.B.Transpose(), 0);
        return Lcp.FromMatrix(matrix.Build(rows + columns), Enumerable.Repeat(-1.0, rows + columns));
    }

    public static Equilibrium ToEquilibrium(BimatrixGame game, double[] z) =>
        new(game, Normalised(z[..game.A.RowCount]), Normalised(z[game.A.RowCount..]));

    /// <summary>Adds a row per own strategy. Each column is measured from its own best payoff, which changes no best reply and keeps small differences between huge payoffs.</summary>
    private static void AddLosses(MatrixBuilder matrix, ProblemMatrix payoffs, int shift)
    {
        double[] best = new double[payoffs.ColumnCount];
        double spread = 0;
        for (int j = 0; j < best.Length; j++)
        {
            double[] halves = [.. Enumerable.Range(0, payoffs.RowCount).Select(i => payoffs[i, j] / 2)];
            best[j] = halves.Max();
            spread = Math.Max(spread, best[j] - halves.Min());
        }

        int exponent = spread == 0 ? 0 : Math.ILogB(spread) + 1;
        for (int i = 0; i < payoffs.RowCount; i++)
        {
            for (int j = 0; j < best.Length; j++)
            {
                matrix.Add(shift + j, 1 + Math.ScaleB(best[j] - (payoffs[i, j] / 2), -exponent));
            }

            matrix.EndRow();
        }
    }

    private static double[] Normalised(double[] weights)
    {
        double sum = weights.Sum(weight => Math.Max(0, weight));
        return Array.ConvertAll(weights, weight => Math.Max(0, weight) / sum);
    }
}
