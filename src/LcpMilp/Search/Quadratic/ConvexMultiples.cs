namespace LcpMilp.Quadratics;

/// <summary>Finds multiples of the <see cref="VanishingProducts"/> that make the objective convex.</summary>
internal static class ConvexMultiples
{
    /// <summary>A common multiple is sought among the powers of two from this share of the limits upwards.</summary>
    private const int SmallestExponent = -22;

    private const int MostRounds = 80;

    /// <summary>A point whose Newton step promises less is near enough to the barrier's maximum.</summary>
    private const double Centred = 0.5;

    /// <summary>The search ends once the shift can be lowered by no more than this share, or has become this small.</summary>
    private const double LeastDrop = 1.0 / 16;
    private const double LeastShift = 1e-8;

    /// <summary>Null if none are found before the solve must stop.</summary>
    public static double[]? Find(VanishingProducts products, SolveContext context)
    {
        double[]? common = Common(products, context);
        return common ?? (Array.Exists(products.Limits, limit => limit > 0) ? ByCentres(products, context) : null);
    }

    /// <summary>
    /// Tries one multiple for all pairs in their original units, which suits the conditions of a monotone lower level, and another for
    /// all binaries. Of those that are convex it takes the least with the highest rank.
    /// </summary>
    private static double[]? Common(VanishingProducts products, SolveContext context)
    {
        double[] ofPairs = Direction(products, binaries: false), ofBinaries = Direction(products, binaries: true);
        double[] Combined(double pairs, double binaries) => [.. ofPairs.Zip(ofBinaries, (a, b) => (pairs * a) - (binaries * b))];
        int RankAt(double pairs, double binaries) => products.Factor(Combined(pairs, binaries))?.Rank ?? -1;
        var (bestStep, bestRank) = (0.0, -1);
        double most = Steps(ofBinaries).Last();
        foreach (double step in Steps(ofPairs))
        {
            int rank = RankAt(step, most);
            (bestStep, bestRank) = rank > bestRank ? (step, rank) : (bestStep, bestRank);
            if (rank < bestRank || rank == products.Order || context.ShouldStop())
            {
                break;
            }
        }

        if (bestRank < 0)
        {
            return null;
        }

        double least = Steps(ofBinaries).First(step => step == most || (!context.ShouldStop() && RankAt(bestStep, step) >= bestRank));
        return Combined(bestStep, least);
    }

    private static IEnumerable<double> Steps(double[] direction) => Array.Exists(direction, weight => weight != 0)
        ? Enumerable.Range(SmallestExponent, -SmallestExponent).Select(exponent => Math.ScaleB(1, exponent)).Prepend(0)
        : [0];

    /// <summary>Equal multiples in the original units for one kind of product, as large as the limits allow.</summary>
    private static double[] Direction(VanishingProducts products, bool binaries)
    {
        double[] weights =
            [.. products.Pairs.Select((pair, k) => pair.IsBinary == binaries && products.Limits[k] > 0 ? products.Units[k] : 0)];
        double most =
            weights.Select((weight, k) => weight == 0 ? double.MaxValue : products.Limits[k] / weight).Append(double.MaxValue).Min();
        return Array.ConvertAll(weights, weight => Math.ScaleB(weight, Math.ILogB(most)));
    }

    /// <summary>
    /// The method of centres: adds a shift to the diagonal, and by turns moves towards the barrier's maximum and lowers the shift.
    /// </summary>
    private static double[]? ByCentres(VanishingProducts products, SolveContext context)
    {
        double[] multiples = new double[products.Pairs.Length];
        var barrier =
            new ConvexityBarrier(products, [.. Enumerable.Range(0, multiples.Length).Where(k => products.Limits[k] > 0)], context);
        SemidefiniteFactor? Definite(double[] at, double shift) =>
            products.Factor(at, shift) is { } found && found.Rank == products.Order ? found : null;
        double shift = products.Size / 4;
        SemidefiniteFactor? factor;
        while ((factor = Definite(multiples, shift)) is null)
        {
            if (context.ShouldStop())
            {
                return null;
            }

            shift *= 2;
        }

        for (int round = 0; round < MostRounds && shift > LeastShift * products.Size && !context.ShouldStop(); round++)
        {
            if (barrier.Step(multiples, factor, 1) is not { } step)
            {
                return null;
            }

            double before = barrier.At(multiples, factor);
            foreach (var (moved, rise) in barrier.Along(multiples, step))
            {
                if (Definite(moved, shift) is { } next && barrier.At(moved, next) >= before + rise)
                {
                    (multiples, factor) = (moved, next);
                    break;
                }
            }

            if (step.Promise > Centred)
            {
                continue;
            }

            double drop = 1;
            while (drop >= LeastDrop && Definite(multiples, shift * (1 - drop)) is null)
            {
                drop /= 2;
            }

            if (drop == 1 || drop < LeastDrop)
            {
                return drop == 1 ? multiples : null;
            }

            shift *= 1 - (0.75 * drop);
            factor = Definite(multiples, shift);
            if (factor is null)
            {
                return null;
            }
        }

        return null;
    }
}
