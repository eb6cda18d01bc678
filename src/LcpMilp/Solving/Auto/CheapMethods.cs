using LcpMilp.Classical;
using LcpMilp.Pivoting;
using LcpMilp.Presolve;

namespace LcpMilp.Auto;

/// <summary>The incomplete methods, each under a budget and only where the matrix gives it a chance. A try returns null to pass the problem on.</summary>
internal sealed class CheapMethods(Problem problem, IPointCheck check, SolveContext context)
{
    private const int BlockPivotingPatience = 4;
    private const int InteriorIterations = 100;

    // Gauss-Seidel gets few sweeps before any factorisation, and many once block pivoting has failed.
    private const int FewSweeps = 600;
    private const int ManySweeps = 5000;
    private const int SweepsFrom = 500;
    private const double SweepsUpToDensity = 0.1;

    /// <summary>Up to this order a dense tableau stays in the cache, and Lemke's method is the quicker.</summary>
    private const int LemkeFirstUpTo = 600;

    private const int LemkePivotsPerPair = 10;

    /// <summary>The most estimated nanoseconds to spend on Lemke's method.</summary>
    private const double LemkeEffort = 6e10;

    private readonly MixedLcp? boxed = (problem as Lcp)?.AsMixed() ?? problem as MixedLcp;
    private PairedSystem? system;
    private bool triedLemke;

    public PairedSystem System => system ??= PairedSystem.From(problem);

    /// <summary>The methods that, if they apply at all, are likely to settle the problem in little more time than presolve takes.</summary>
    public Outcome? TryQuick(double[]? start = null)
    {
        if (boxed is null)
        {
            return null;
        }

        bool isLargeAndSparse = boxed.Order >= SweepsFrom && boxed.M.NonzeroCount <= SweepsUpToDensity * boxed.Order * boxed.Order;
        var sweeps = isLargeAndSparse ? GaussSeidel.For(boxed, start) : null;
        if (start is null && TrySweeps(sweeps, FewSweeps) is { } swept)
        {
            return swept;
        }

        return Ended(BlockPivoting.Run(boxed, check, context, BlockPivotingPatience, sweeps is { IsConverging: true } ? sweeps.Z : start), BlockPivoting.Name)
            ?? TrySweeps(sweeps ?? (IsBoxedQuadraticProgram(boxed) ? GaussSeidel.For(boxed, start) : null), ManySweeps)
            ?? TryFolded()
            ?? (problem is Lcp lcp && LemkeHowson.Applies(lcp) ? Ended(LemkeHowson.Run(lcp, check, context), "lemke-howson") : null);
    }

    /// <summary>The methods that are sure to work on a positive semidefinite matrix, if it looks like one.</summary>
    /// <param name="share">The share of the variables in presolve's largest block. The less it is, the less the whole problem is worth.</param>
    public Outcome? TryMonotone(double share = 1) => boxed is null || !MayBeMonotone(boxed.M) ? null
        : IsLemkeQuicker(boxed) ? TryLemke(share, isMonotone: true) ?? TryInterior(boxed)
        : TryInterior(boxed) ?? TryLemke(share, isMonotone: true);

    /// <summary>Lemke's method also works on many copositive matrices, such as those of friction. Their diagonal is not negative.</summary>
    public Outcome? TryLongShot(double share = 1) => boxed is not null && !triedLemke && Diagonal(boxed.M) is not null ? TryLemke(share, isMonotone: false) : null;

    /// <summary>Sweeps are then coordinate descent in a bounded set, which ends at a solution whatever the curvature.</summary>
    private static bool IsBoxedQuadraticProgram(MixedLcp mixed) =>
        !mixed.Upper.Raw().AsSpan().Contains(double.PositiveInfinity) && !mixed.Lower.Raw().AsSpan().Contains(double.NegativeInfinity) && mixed.M.IsSymmetric();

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

    private Outcome? TryFolded()
    {
        if (problem is not Lcp lcp || FoldedBounds.Of(lcp) is not { } folded)
        {
            return null;
        }

        var outcome = new CheapMethods(folded.Mixed, new PointCheck(z => check.Accepts(folded.Unfold(z))), context).TryQuick();
        return outcome?.Point is { } point ? outcome with { Point = folded.Unfold(point) } : outcome;
    }

    private Outcome? TrySweeps(GaussSeidel? sweeps, int most) => sweeps is null ? null : Ended(sweeps.Run(check, context, most), GaussSeidel.Name);

    private Outcome? TryInterior(MixedLcp mixed) => Ended(InteriorPoint.Run(mixed, check, context, InteriorIterations), InteriorPoint.Name);

    /// <summary>Lemke's method takes about one pivot per pair, and the interior-point method a few factorisations, which may fill in.</summary>
    private bool IsLemkeQuicker(MixedLcp mixed) => mixed.Order <= LemkeFirstUpTo
        || (!Tableau.SuitsDense(System) && mixed.Order * Tableau.PivotEffort(System) < InteriorPoint.SparseEffort(mixed.M));

    private Outcome? TryLemke(double share, bool isMonotone)
    {
        triedLemke = true;
        long allowance = (long)Math.Min(100.0 + (LemkePivotsPerPair * (long)System.Rows), share * share * LemkeEffort / Tableau.PivotEffort(System));
        PathEnd end;
        var outcome = problem is Lcp lcp ? Lemke.Run(lcp, null, check, context, allowance, out end) : Lemke.Run((MixedLcp)problem, check, context, allowance, out end);

        // On a monotone problem a ray means that K is empty, which an LP confirms.
        bool isEmpty = isMonotone && end == PathEnd.Ray && !outcome.IsSettled && Feasibility.Of(System, context) == LpStatus.Infeasible;
        return Ended(isEmpty ? Outcome.Infeasible : outcome, "lemke");
    }

    private Outcome? Ended(Outcome outcome, string name) => outcome.IsSettled || context.Stop is not null ? outcome with { Method = name } : null;
}
