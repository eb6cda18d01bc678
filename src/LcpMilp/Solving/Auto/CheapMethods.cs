using LcpMilp.Classical;
using LcpMilp.Pivoting;
using LcpMilp.Presolve;

namespace LcpMilp.Auto;

/// <summary>The incomplete methods, each under a budget and only where the matrix gives it a chance. A try returns null to pass the problem on.</summary>
internal sealed class CheapMethods(Problem problem, IPointCheck check, SolveContext context)
{
    private const int BlockPivotingPatience = 4;

    // Gauss-Seidel gets few sweeps before any factorisation, and many once block pivoting has failed.
    private const int FewSweeps = 600;
    private const int ManySweeps = 5000;
    private const int SweepsFrom = 500;
    private const double SweepsUpToDensity = 0.1;

    /// <summary>Lemke's method goes first if it is likely to end in these nanoseconds, in which the other could not even start.</summary>
    private const double TriflingEffort = 1e6;

    /// <summary>Lemke's method takes this many times longer on the plain form of a mixed problem, whose pivots are degenerate.</summary>
    private const double MixedPenalty = 3;

    // The simplex method gets a share of what the interior-point method would take, where that is enough to be worth saving.
    private const double SimplexShare = 0.5;
    private const double LeastEffortForSimplex = 3e7;

    private const int LemkePivotsPerPair = 10;
    private const int FewContactSteps = 60, ManyContactSteps = 5000;

    /// <summary>The most estimated nanoseconds to spend on Lemke's method.</summary>
    private const double LemkeEffort = 6e10;

    private readonly MixedLcp? boxed = (problem as Lcp)?.AsMixed() ?? problem as MixedLcp;
    private PairedSystem? system;
    private bool triedLemke;
    private bool triedInterior;
    private bool? looksMonotone;

    public PairedSystem System => system ??= PairedSystem.From(problem);

    private bool LooksMonotone => looksMonotone ??= boxed is not null && MayBeMonotone(boxed.M);

    private bool IsTrifling => LemkeEstimate <= TriflingEffort;

    /// <summary>Roughly the nanoseconds of Lemke's method, which takes about one pivot for each variable of the plain form.</summary>
    private double LemkeEstimate
    {
        get
        {
            int order = boxed!.Order;
            for (int i = 0; i < boxed.Order; i++)
            {
                order += double.IsFinite(boxed.Lower[i]) == double.IsFinite(boxed.Upper[i]) ? 1 : 0;
            }

            double pivots = order > boxed.Order ? MixedPenalty * order : order;
            return pivots * Tableau.PivotEffort(order, order, boxed.M.NonzeroCount + (2L * (order - boxed.Order)));
        }
    }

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

        var pivoted = sweeps is not null && MultilevelPivoting.Suits(boxed)
            ? TryMultilevel(boxed, start)
            : TryBlockPivoting(boxed, sweeps is { IsConverging: true } ? sweeps.Z : start);
        return pivoted
            ?? TrySweeps(sweeps ?? (IsBoxedQuadraticProgram(boxed) ? GaussSeidel.For(boxed, start) : null), ManySweeps)
            ?? TryFolded()
            ?? (problem is Lcp lcp && LemkeHowson.Applies(lcp) ? Ended(LemkeHowson.Run(lcp, check, context), "lemke-howson") : null);
    }

    /// <summary>The methods that are sure to work on a positive semidefinite matrix, if it looks like one.</summary>
    /// <param name="share">The share of the variables in presolve's largest block. The less it is, the less the whole problem is worth.</param>
    public Outcome? TryMonotone(double share = 1)
    {
        if (!LooksMonotone)
        {
            return null;
        }

        return IsTrifling ? TryLemke(share, isMonotone: true) ?? TryInterior() : TryInterior() ?? TryLemke(share, isMonotone: true);
    }

    /// <summary>The interior-point method has a presolve of its own, so a large monotone problem need not wait for the general one.</summary>
    public Outcome? TryLargeMonotone() => LooksMonotone && !IsTrifling ? TryInterior() : null;

    /// <summary>Lemke's method also works on many copositive matrices, such as those of friction. Their diagonal is not negative.</summary>
    public Outcome? TryLongShot(double share = 1)
    {
        if (boxed is null || Diagonal(boxed.M) is null)
        {
            return null;
        }

        return IsTrifling
            ? TryLemke(share, isMonotone: false) ?? TryContact(boxed)
            : TryContact(boxed) ?? TryLemke(share, isMonotone: false);
    }

    /// <summary>Sweeps are then coordinate descent in a bounded set, which ends at a solution whatever the curvature.</summary>
    private static bool IsBoxedQuadraticProgram(MixedLcp mixed) =>
        !mixed.Upper.Raw().AsSpan().Contains(double.PositiveInfinity) && !mixed.Lower.Raw().AsSpan().Contains(double.NegativeInfinity) && mixed.M.IsSymmetric();

    /// <summary>Whether a variable that can move has no diagonal entry, so that its row is a constraint on the others.</summary>
    private static bool HasConstraints(MixedLcp mixed)
    {
        for (int i = 0; i < mixed.Order; i++)
        {
            if (mixed.Lower[i] < mixed.Upper[i] && mixed.M[i, i] == 0)
            {
                return true;
            }
        }

        return false;
    }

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

    /// <summary>A pivoting method that is likely to be quicker goes first, for as long as the interior-point method would take.</summary>
    private Outcome? TryInterior()
    {
        if (triedInterior)
        {
            return null;
        }

        triedInterior = true;
        using var interior = new InteriorPoint(boxed!, check, context);
        double effort = interior.Effort;
        var pivoted = effort >= LeastEffortForSimplex ? interior.TrySimplex(SimplexShare * effort) : null;
        if (pivoted is not null)
        {
            return Ended(pivoted, SimplexRoute.Name);
        }

        if (2 * LemkeEstimate < effort && !interior.IsLinear && TryLemke(share: 1, isMonotone: true, effort) is { } byLemke)
        {
            return byLemke;
        }

        long pivotsBefore = context.Pivots;
        var outcome = interior.Run();
        bool isByPresolve = interior.Reduced.IsSettled && context.Pivots == pivotsBefore;
        return Ended(outcome, isByPresolve ? AutoSolver.PresolveName : InteriorPoint.Name);
    }

    /// <summary>Constraints and contacts make most blocks singular, so without a start they are left to the Newton methods.</summary>
    private Outcome? TryBlockPivoting(MixedLcp mixed, double[]? start) =>
        start is null && !IsTrifling && ((HasConstraints(mixed) && LooksMonotone) || ContactStructure.IsIn(mixed))
            ? null
            : Ended(BlockPivoting.Run(mixed, check, context, BlockPivotingPatience, start), BlockPivoting.Name);

    /// <summary>Lemke's path grows fast with the order, so the larger the problem, the longer it is worth keeping on.</summary>
    private Outcome? TryContact(MixedLcp mixed) => ContactStructure.IsIn(mixed)
        ? Ended(ContactNewton.Run(mixed, check, context, Math.Clamp(mixed.Order / 2, FewContactSteps, ManyContactSteps)), ContactNewton.Name)
        : null;

    private Outcome? TryMultilevel(MixedLcp mixed, double[]? start) =>
        Ended(MultilevelPivoting.Run(mixed, check, context, BlockPivotingPatience, start), BlockPivoting.Name);

    private Outcome? TryLemke(double share, bool isMonotone, double effort = LemkeEffort)
    {
        if (triedLemke)
        {
            return null;
        }

        double affordable = Math.Min(effort, share * share * LemkeEffort) / Tableau.PivotEffort(System);
        long allowance = (long)Math.Min(100.0 + (LemkePivotsPerPair * (long)System.Rows), affordable);
        PathEnd end;
        var outcome = problem is Lcp lcp
            ? Lemke.Run(lcp, null, check, context, allowance, out end)
            : Lemke.Run((MixedLcp)problem, check, context, allowance, out end);

        // A path that was cut short for another method's sake may be followed again.
        triedLemke = end != PathEnd.Cut || effort >= LemkeEffort;

        // On a monotone problem a ray means that K is empty, which an LP confirms.
        bool isEmpty = isMonotone && end == PathEnd.Ray && !outcome.IsSettled && Feasibility.Of(System, context) == LpStatus.Infeasible;
        return Ended(isEmpty ? Outcome.Infeasible : outcome, "lemke");
    }

    private Outcome? Ended(Outcome outcome, string name) => outcome.IsSettled || context.Stop is not null ? outcome with { Method = name } : null;
}
