using LcpMilp.Classical;
using LcpMilp.Pivoting;

namespace LcpMilp.Auto;

/// <summary>The incomplete methods, each under a budget and only where the matrix gives it a chance. A try returns null to pass the problem on.</summary>
internal sealed class CheapMethods(Problem problem, IPointCheck check, SolveContext context)
{
    private const int BlockPivotingPatience = 4;
    private const int InteriorIterations = 100;

    // Gauss-Seidel gets few sweeps before any factorisation, and many once block pivoting has failed.
    private const int FewSweeps = 200;
    private const int ManySweeps = 5000;
    private const int SweepsFrom = 500;
    private const double SweepsUpToDensity = 0.1;

    /// <summary>Above this order, Lemke's pivots, about one per pair, cost more than the interior-point method's few factorisations.</summary>
    private const int LemkeFirstUpTo = 600;

    private const int LemkePivotsPerPair = 10;

    /// <summary>The most estimated nanoseconds to spend on Lemke's method.</summary>
    private const double LemkeEffort = 5e9;

    private readonly MixedLcp? boxed = (problem as Lcp)?.AsMixed() ?? problem as MixedLcp;
    private bool triedLemke;

    /// <summary>The methods that, if they apply at all, are likely to settle the problem in little more time than presolve takes.</summary>
    public Outcome? TryQuick()
    {
        if (boxed is null)
        {
            return null;
        }

        bool isLargeAndSparse = boxed.Order >= SweepsFrom && boxed.M.NonzeroCount <= SweepsUpToDensity * boxed.Order * boxed.Order;
        var sweeps = isLargeAndSparse && Diagonal(boxed.M) is { } diagonal && !diagonal.AsSpan().Contains(0) ? new GaussSeidel(boxed, diagonal, context.Start) : null;
        if (context.Start is null && TrySweeps(sweeps, FewSweeps) is { } swept)
        {
            return swept;
        }

        double[]? start = sweeps is { IsConverging: true } ? sweeps.Z : context.Start;
        return Ended(BlockPivoting.Run(boxed, check, context, BlockPivotingPatience, start), BlockPivoting.Name)
            ?? TrySweeps(sweeps, ManySweeps)
            ?? (problem is Lcp lcp && LemkeHowson.Applies(lcp) ? Ended(LemkeHowson.Run(lcp, check, context), "lemke-howson") : null);
    }

    /// <summary>The methods that are sure to work on a positive semidefinite matrix, if it looks like one.</summary>
    public Outcome? TryMonotone() => boxed is null || !MayBeMonotone(boxed.M) ? null
        : boxed.Order <= LemkeFirstUpTo ? TryLemke(boxed) ?? TryInterior(boxed)
        : TryInterior(boxed) ?? TryLemke(boxed);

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

    private Outcome? TrySweeps(GaussSeidel? sweeps, int most) => sweeps is null ? null : Ended(sweeps.Run(check, context, most), GaussSeidel.Name);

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
