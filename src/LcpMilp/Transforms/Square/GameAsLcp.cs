namespace LcpMilp.Transforms;

/// <summary>
/// A game as the LCP with q = −e and M = [0 P; Qᵀ 0], where P and Q are the players' losses, shifted to be positive.
/// Its solutions, normalised to sum to one for each player, are the equilibria.
/// </summary>
internal static class GameAsLcp
{
    /// <summary>With losses this far apart, the largest are penalties, and must not set the scale of the others.</summary>
    private const double PenaltyRatio = 1 << 16;
    private const double LargestWhole = 1e15;

    public static Lcp Restate(BimatrixGame game)
    {
        int rows = game.A.RowCount, columns = game.A.ColumnCount;
        var matrix = new MatrixBuilder(rows + columns, 2 * rows * columns);
        AddLosses(matrix, game.A, rows);
        AddLosses(matrix, game.B.Transpose(), 0);
        return Lcp.FromMatrix(matrix.Build(rows + columns), Enumerable.Repeat(-1.0, rows + columns));
    }

    public static (double[] X, double[] Y) Strategies(BimatrixGame game, ReadOnlySpan<double> z) =>
        (Normalised([.. z[..game.A.RowCount]]), Normalised([.. z.Slice(game.A.RowCount, game.A.ColumnCount)]));

    public static Equilibrium ToEquilibrium(BimatrixGame game, double[] z)
    {
        var (x, y) = Strategies(game, z);
        return new Equilibrium(game, x, y);
    }

    /// <summary>
    /// Adds a row per own strategy. Each column is measured from its own best payoff, which changes no best reply and keeps small
    /// differences between huge payoffs. Payoffs are halved against overflow.
    /// </summary>
    private static void AddLosses(MatrixBuilder matrix, ProblemMatrix payoffs, int firstColumn)
    {
        int columns = payoffs.ColumnCount;
        double[] losses = new double[payoffs.RowCount * columns], best = new double[columns];
        double power = PowerOfTenToWhole(payoffs);
        best.AsSpan().Fill(double.NegativeInfinity);
        for (int k = 0; k < losses.Length; k++)
        {
            double payoff = payoffs[k / columns, k % columns];
            losses[k] = (power > 1 ? Math.Round(payoff * power) : payoff) / 2;
            best[k % columns] = Math.Max(best[k % columns], losses[k]);
        }

        for (int k = 0; k < losses.Length; k++)
        {
            losses[k] = best[k % columns] - losses[k];
        }

        var (scale, shift) = ScaleAndShift(losses);
        for (int k = 0; k < losses.Length; k++)
        {
            matrix.Add(firstColumn + (k % columns), shift + Math.ScaleB(losses[k], scale));
            if (k % columns == columns - 1)
            {
                matrix.EndRow();
            }
        }
    }

    /// <summary>Usually what brings the losses between 1 and 2. Beside penalties, the shift is of the size of the small losses.</summary>
    private static (int Exponent, double Shift) ScaleAndShift(double[] losses)
    {
        double least = double.PositiveInfinity, spread = 0;
        foreach (double loss in losses)
        {
            (least, spread) = (loss > 0 && loss < least ? loss : least, Math.Max(spread, loss));
        }

        double ordinary = spread;
        if (spread > PenaltyRatio * least && spread < LargestWhole)
        {
            double[] sorted = Array.FindAll(losses, loss => loss > spread / LargestWhole);
            Array.Sort(sorted);
            int gap = Enumerable.Range(0, sorted.Length - 1).FirstOrDefault(k => sorted[k + 1] > PenaltyRatio * sorted[k], sorted.Length - 1);
            ordinary = sorted[gap];
        }

        int exponent = spread == 0 ? 0 : Math.ILogB(ordinary) + 1;

        // Whole payoffs stay whole, as a long binary fraction would pass for a rounded number.
        bool isLong = spread > PenaltyRatio * least && spread < LargestWhole && exponent >= 0;
        return isLong ? (1, Math.ScaleB(2, exponent)) : (-exponent, 1);
    }

    /// <summary>The power of ten that makes typed payoffs whole, so that their differences are exact; one if there is none.</summary>
    private static double PowerOfTenToWhole(ProblemMatrix payoffs)
    {
        double power = 1, largest = 0;
        foreach (double payoff in payoffs.Values.AsSpan(0, payoffs.NonzeroCount))
        {
            largest = Math.Max(largest, Math.Abs(payoff));
            while (Math.Round(payoff * power) / power != payoff && power < LargestWhole)
            {
                power *= 10;
            }

            if (Math.Max(1, largest) * power >= LargestWhole)
            {
                return 1;
            }
        }

        return power;
    }

    private static double[] Normalised(double[] weights)
    {
        double sum = weights.Sum(weight => Math.Max(0, weight));
        return Array.ConvertAll(weights, weight => Math.Max(0, weight) / sum);
    }
}
