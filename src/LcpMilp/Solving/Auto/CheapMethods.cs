using LcpMilp.Classical;
using LcpMilp.Pivoting;

namespace LcpMilp.Auto;

/// <summary>The incomplete methods, each under a budget and only where the matrix gives it a chance. A try returns null to pass the problem on.</summary>
internal sealed class CheapMethods(Problem problem, IPointCheck check, SolveContext context)
{
    private const int BlockPivotingPatience = 4;
    private const int InteriorIterations = 100;

    /// <summary>Above this order, Lemke's pivots, about one per pair, cost more than the interior-point method's few factorisations.</summary>
    private const int LemkeFirstUpTo = 600;

    private const int LemkePivotsPerPair = 10;

    /// <summary>The most estimated nanoseconds to spend on Lemke's method.</summary>
    private const double LemkeEffort = 5e9;

    private readonly MixedLcp? boxed = (problem as Lcp)?.AsMixed() ?? problem as MixedLcp;
    private bool triedLemke;

    /// <summary>The methods that are likely to settle the problem if they apply at all.</summary>
    public Outcome? TryLikely()
    {
        if (boxed is null)
        {
            return null;
        }

        if (Ended(BlockPivoting.Run(boxed, check, context, BlockPivotingPatience), BlockPivoting.Name) is { } outcome)
        {
            return outcome;
        }

        if (problem is Lcp lcp && LemkeHowson.Applies(lcp))
        {
            return Ended(LemkeHowson.Run(lcp, check, context), "lemke-howson");
        }

        return !MayBeMonotone(boxed.M) ? null
            : boxed.Order <= LemkeFirstUpTo ? TryLemke(boxed) ?? TryInterior(boxed)
            : TryInterior(boxed) ?? TryLemke(boxed);
    }

    /// <summary>Lemke's method also works on many copositive matrices, such as those of friction. Their diagonal is not negative.</summary>
    public Outcome? TryLongShot() => boxed is not null && !triedLemke && Diagonal(boxed.M) is not null ? TryLemke(boxed) : null;

    /// <summary>The diagonal, or null if an entry of it is negative.</summary>
    private static double[]? Diagonal(ProblemMatrix m)
    {
        double[] diagonal = new double[m.RowCount];
        for (int i = 0; i < diagonal.Length; i++)
        {
            if ((diagonal[i] = m[i, i]) < 0)
            {
                return null;
            }
        }

        return diagonal;
    }

    /// <summary>Whether every principal block of order two is positive semidefinite under some scaling of its rows.</summary>
    private static bool MayBeMonotone(ProblemMatrix m)
    {
        const double rounding = 1e-6;
        if (Diagonal(m) is not { } diagonal)
        {
            return false;
        }

        for (int i = 0; i < diagonal.Length; i++)
        {
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                double mirror = m[m.Columns[k], i], diagonals = diagonal[i] * diagonal[m.Columns[k]];
                if (m.Values[k] * mirror > (1 + rounding) * diagonals || (mirror == 0 && diagonals == 0))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private Outcome? TryInterior(MixedLcp mixed) => Ended(InteriorPoint.Run(mixed, check, context, InteriorIterations), InteriorPoint.Name);

    private Outcome? TryLemke(MixedLcp mixed)
    {
        triedLemke = true;
        long allowance = (long)Math.Min(100 + (LemkePivotsPerPair * (long)mixed.Order), LemkeEffort / Tableau.PivotEffort(PairedSystem.From(problem)));
        var outcome = problem is Lcp lcp ? Lemke.Run(lcp, null, check, context, allowance, out _) : Lemke.Run(mixed, check, context, allowance, out _);
        return Ended(outcome, "lemke");
    }

    private Outcome? Ended(Outcome outcome, string name) => outcome.IsSettled || context.Stop is not null ? outcome with { Method = name } : null;
}
