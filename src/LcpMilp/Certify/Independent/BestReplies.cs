using static System.FormattableString;

namespace LcpMilp.Certify;

/// <summary>
/// Judges a pair of strategies by what a player gains from deviating. A gain is measured against the payoffs that are in play,
/// so a penalty that nobody plays excuses nothing.
/// </summary>
internal static class BestReplies
{
    /// <summary>The error of a payoff that is not a whole number, against its size.</summary>
    private const double PayoffError = 4e-16;

    /// <summary>A difference this small against the payoffs themselves is noise, and sets no scale.</summary>
    private const double Noise = 1e-13;

    /// <summary>Beside larger differences, the smallest one is too strict a scale by up to this factor.</summary>
    private const double OrdinaryRange = 1e3;

    /// <summary>Differences beyond this size count this many times less, so a penalty that is played excuses little more than rounding.</summary>
    private const double OrdinarySize = 1e3;

    public static double Residual(BimatrixGame game, double[] x, double[] y)
    {
        double worst = 0;
        foreach (var condition in Conditions(game, x, y))
        {
            worst = Math.Max(worst, condition.Residual);
        }

        return worst;
    }

    public static IEnumerable<Condition> Conditions(BimatrixGame game, IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        OfPlayer("x", x, y, (own, other) => game.A[own, other] / 2).Concat(OfPlayer("y", y, x, (own, other) => game.B[other, own] / 2));

    /// <summary>Payoffs come halved against overflow. Only their differences are summed, so that a large common part drowns nothing.</summary>
    private static IEnumerable<Condition> OfPlayer(string name, IReadOnlyList<double> own, IReadOnlyList<double> other, Func<int, int, double> payoff)
    {
        double total = own.Sum();
        yield return new Condition(Math.Abs(total - 1), 0, () => Invariant($"{name} sums to {total}"));

        int[] played = [.. Enumerable.Range(0, other.Count).Where(j => other[j] != 0)];
        int best = 0;
        for (int i = 1; i < own.Count; i++)
        {
            best = Difference(i, best).Gain > 0 ? i : best;
        }

        double? scale = null;
        for (int i = 0; i < own.Count; i++)
        {
            var (index, weight) = (i, own[i]);
            var (gain, size) = weight > 0 ? Difference(best, i) : default;
            if (weight < 0)
            {
                yield return new Condition(-weight, 0, () => Invariant($"{name}[{index}] = {weight} is negative"));
            }
            else if (gain > 0)
            {
                // A stray weight is excused only while its cost to the player is slight too, and no penalty is in play to magnify it.
                double ordinary = gain < Noise * size ? size : scale ??= OrdinaryDifference(own.Count, other.Count, payoff);
                double inPlay = Math.Max(Math.Min(size, OrdinarySize), size / OrdinarySize);
                double residual = Math.Min(gain / Math.Max(inPlay, ordinary), weight * Math.Max(1, Math.Max(gain, size / OrdinarySize) / ordinary));
                yield return new Condition(
                    residual, 0, () => Invariant($"{name}[{index}] = {weight} is on a strategy that pays {2 * gain} less than the best reply"));
            }
        }

        (double Gain, double Size) Difference(int better, int worse)
        {
            double gain = 0, size = 0, error = 0;
            foreach (int j in played)
            {
                double a = payoff(better, j), b = payoff(worse, j);
                gain += (a - b) * other[j];
                size += Math.Abs((a - b) * other[j]);
                error += a == b || (double.IsInteger(2 * a) && double.IsInteger(2 * b)) ? 0 : PayoffError * Math.Abs(a * other[j]);
            }

            return (Math.Abs(gain) <= error ? 0 : gain, size);
        }
    }

    /// <summary>The spread of the payoffs against one opposing strategy, unless that is far more than the smallest difference.</summary>
    private static double OrdinaryDifference(int owns, int others, Func<int, int, double> payoff)
    {
        double least = double.PositiveInfinity, spread = double.Epsilon;
        for (int j = 0; j < others; j++)
        {
            double[] column = [.. Enumerable.Range(0, owns).Select(i => payoff(i, j))];
            double top = column.Max();
            foreach (double value in column)
            {
                spread = Math.Max(spread, top - value);
                least = top - value > Noise * Math.Abs(top) ? Math.Min(least, top - value) : least;
            }
        }

        return Math.Min(spread, OrdinaryRange * least);
    }
}
