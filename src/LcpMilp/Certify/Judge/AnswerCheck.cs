using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Certify;

/// <summary>
/// The one place where a point is judged, against the original data. Its residual must be within the tolerance as the data stand, and in
/// units that bring them to unit size. And it cannot excuse its own miss, which is measured against the problem's constants. A point that
/// misses is refined in doubled precision. If it still misses, it stands only where exact arithmetic on exact or typed data confirms it.
/// </summary>
internal sealed class AnswerCheck : IPointCheck
{
    /// <summary>Terms this many times a row's constant leave few digits for it to count.</summary>
    private const double Large = 1e6;

    /// <summary>A miss that passes as the data stand may be this many times more in fitted units, which are rough.</summary>
    private const double RoughUnits = 1e3;

    /// <summary>On short numbers a miss of this size is no rounding, however large the constants are.</summary>
    private const double VisibleMiss = 1e-6;

    /// <summary>With up to so many variables and rows, a point in any doubt is solved again exactly.</summary>
    private const int SmallSystem = 48;

    /// <summary>With up to so many nonzeros, so is one that misses short numbers by more than rounding.</summary>
    private const int FewNonzeros = 2000;

    /// <summary>While a search waits, exact arithmetic gets this and as much as the search has had. Its point can be taken up later.</summary>
    private static readonly Budget FirstTurn = Budget.Milliseconds(10);

    private readonly Subject subject;
    private readonly Problem? problem;
    private readonly SolveContext context;
    private PairedSystem? system;
    private double[]? units;
    private bool? hasWideRange;
    private Remembered? last;
    private NearestRecord? nearest;
    private double spent;

    public AnswerCheck(Problem problem, SolveContext context) => (subject, this.problem, this.context) = (Subject.Of(problem), problem, context);

    public AnswerCheck(PairedSystem model, SolveContext context) => (subject, this.context) = (Subject.Of(model), context);

    /// <summary>The number of entries of a point.</summary>
    public int Length => subject.Matrix.ColumnCount;

    /// <summary>A further condition, such as that of the game which the problem restates.</summary>
    public IPointCheck? Also { get; init; }

    /// <summary>A point that exact arithmetic had no time for while the search was waiting.</summary>
    public double[]? Unconfirmed { get; private set; }

    /// <summary>The best of the points that were offered, for a square problem.</summary>
    public NearestRecord Nearest => LazyInitializer.EnsureInitialized(ref nearest, () => new NearestRecord(subject, context.Tolerance));

    public Rounding Rounding => System.Rounding;

    public PairedSystem System => system ??= subject.Model ?? PairedSystem.From(problem!);

    private double[] Units => units ??= System.Quadratic is null ? Scaling.UnitsOf(System) : Scaling.UnitsWithGradient(System);

    private bool HasObjective => subject.Model?.Cost is not null;

    /// <summary>The first step of <see cref="Examine"/> alone, for an LCP or a mixed LCP. It keeps and allocates nothing.</summary>
    /// <returns>The residual if the point is an answer as it stands, and then <paramref name="w"/> is filled in. Otherwise null.</returns>
    public static double? AtFirstSight(MixedLcp problem, ReadOnlySpan<double> z, Span<double> w, double tolerance)
    {
        var plain = PointMeasure.Of(Subject.Of(problem), z, w, null, tolerance);
        bool holds = (HoldsInAnyUnits(plain, tolerance) && !Rounding.IsWide(problem.M)) || IsConfined(problem.M, z, plain, tolerance);
        return holds ? plain.Residual : null;
    }

    /// <summary>
    /// The same for contacts at rest, whose rows have constants near zero. Fitting units to those takes longer than a warm step, so the
    /// point is measured in the units of the diagonal, where no row may miss by more than the rounding of the constants.
    /// </summary>
    public static double? InDiagonalUnits(MixedLcp problem, ReadOnlySpan<double> z, Span<double> w, double tolerance)
    {
        var plain = PointMeasure.Of(Subject.Of(problem), z, w, null, tolerance);
        if (!(plain.Residual <= tolerance && plain.Doubt <= tolerance * plain.Constants))
        {
            return null;
        }

        var (ofVariable, ofRow) = DiagonalUnits.Of(problem.M, problem.Q.AsSpan());
        var scaled = PointMeasure.Of(Subject.Of(problem), z, w, [.. ofVariable, .. ofRow], tolerance);
        double margin = Math.Min(Rounding.Margin, tolerance);
        return scaled.Residual <= tolerance && scaled.Miss <= margin && scaled.Doubt <= margin * scaled.Constants ? plain.Residual : null;
    }

    public bool Accepts(ReadOnlySpan<double> point) => Confirmed(point) is not null;

    public void Offer(ReadOnlySpan<double> point)
    {
        if (subject.Model is null && point.Length >= Length)
        {
            Nearest.Offer(point);
        }
    }

    public double[]? Confirmed(ReadOnlySpan<double> point)
    {
        var judged = Examine(point, isFinal: false);
        Unconfirmed ??= judged.Standing == Standing.Unconfirmed && !HasObjective ? judged.Point : null;
        return judged.Standing == Standing.Holds ? judged.Point : null;
    }

    /// <summary>What the point is worth.</summary>
    /// <param name="point">Entries past the problem's own variables are ignored.</param>
    /// <param name="isFinal">Whether no search is waiting, so that exact arithmetic may take as long as the limits allow.</param>
    public Judged Examine(ReadOnlySpan<double> point, bool isFinal)
    {
        if (point.Length < Length)
        {
            return Judged.Failed;
        }

        point = point[..Length];
        if (last is { } known && (point.SequenceEqual(known.Given) || point.SequenceEqual(known.Verdict.Point)))
        {
            return known.Verdict;
        }

        double[] rows = new double[subject.Matrix.RowCount];
        double[]? whole = subject.Model is { Integers.Length: > 0 } ? point.ToArray() : null;
        bool isWhole = whole is null || PointSnap.TryRoundIntegers(System.Integers, whole, context.Tolerance);
        var plain = Measure(whole ?? point, rows, null);
        if (!isWhole || !(plain.Residual <= context.Tolerance))
        {
            return Judged.Failed;
        }

        double[] given = point.ToArray();
        var asGiven = new Judged(Standing.Holds, whole ?? given, rows, plain.Residual);
        var verdict = IsEvident(asGiven.Point, plain) && Also?.Accepts(asGiven.Point) != false ? asGiven : Weigh(asGiven, plain, isFinal);
        last = verdict.Standing == Standing.Holds ? new Remembered(given, verdict) : last;
        return verdict;
    }

    /// <summary>A point that is exact for the doubles, as proofs and lists of all solutions have them. Null if rounding spoilt it.</summary>
    public Judged? AsItStands(double[] point)
    {
        double[] rows = new double[subject.Matrix.RowCount];
        double residual = Measure(point.AsSpan(0, Length), rows, null).Residual;
        return residual <= context.Tolerance ? new Judged(Standing.Holds, point[..Length], rows, residual) : null;
    }

    /// <summary>Whether the rows are too large for floating point to show a miss that would matter on short numbers.</summary>
    private static bool IsCoarse(in PointMeasure plain) => plain.Doubt > Rounding.Margin * Rounding.OrdinarySize;

    private static bool HoldsInAnyUnits(in PointMeasure plain, double tolerance) =>
        plain.Residual <= tolerance && plain.Share <= Math.Min(Rounding.Margin, tolerance) && plain.OverOwnConstant <= Large && !IsCoarse(plain)
        && plain.Doubt <= Math.Max(tolerance, Tolerances.Feasibility) * plain.Constants;

    /// <summary>Whether the point holds to rounding, and lies within the tolerance of a solution that is sure to exist.</summary>
    private static bool IsConfined(ProblemMatrix m, ReadOnlySpan<double> z, in PointMeasure plain, double tolerance) =>
        z.Length > SmallSystem && plain.Residual <= tolerance && plain.Share <= Math.Min(Rounding.Margin, tolerance)
        && DiagonalDominance.Confines(m, z, plain.Doubt, tolerance);

    /// <summary>Whether the point holds to rounding in any units, or with no rounding at all, so that there is no need to find them.</summary>
    private bool IsEvident(double[] point, in PointMeasure plain) =>
        (HoldsInAnyUnits(plain, context.Tolerance) && !HasWideRange())
        || (subject.Model is null && IsConfined(subject.Matrix, point, plain, context.Tolerance))
        || (plain.Share == 0 && PointSnap.SumsExactly(subject, point) && (plain.OverOwnConstant <= Large || !Rounding.IsNoisy));

    private bool HasWideRange() => hasWideRange ??= Rounding.IsWide(subject.Matrix);

    private Judged Weigh(Judged asGiven, in PointMeasure plain, bool isFinal)
    {
        double[] point = asGiven.Point;
        var given = new Weighed(asGiven, plain, Measure(point, asGiven.Rows, Units));
        if (!(given.Scaled.Residual <= context.Tolerance))
        {
            return Judged.Refuted;
        }

        double[] onPiece = PointSnap.OntoPiece(subject, point, Units);
        var snapped = onPiece.AsSpan().SequenceEqual(point) ? given : WeighedAt(onPiece);
        var held = Holds(snapped) && !HasVisibleMiss(snapped) ? snapped : Refined(onPiece);
        if (held is not null && !IsWorthSolvingAgain(held))
        {
            return held.Judged;
        }

        bool isLarge = Math.Min(snapped.Plain.OverOwnConstant, snapped.Scaled.OverConstants) > Large;
        var piece = Rounding.IsNoisy && System.Variables > SmallSystem ? null : SolvePiece(point, isLarge && !HasObjective, isFinal || held is not null);
        if (piece?.Values is { } values && WeighedAt(Array.ConvertAll(values[..Length], value => value.ToDouble() + 0.0)) is var exact)
        {
            // The exact solution of noisy data may be one of the noise, so it is judged like any other point.
            var confirmed = Rounding.IsNoisy ? (Holds(exact) ? exact : Refined(exact.Judged.Point)) : Passes(exact, inUnits: false) ? exact : null;
            return (confirmed ?? (Rounding.IsNoisy || held?.Scaled.Miss <= Rounding.Margin ? held : null))?.Judged ?? Judged.Failed;
        }

        return Rounding.IsNoisy ? held?.Judged ?? (Holds(given) ? asGiven with { Standing = Standing.Unpolished } : Judged.Refuted)
            : piece?.Ray is not null ? Judged.Refuted
            : held?.Judged ?? asGiven with { Standing = Standing.Unconfirmed };
    }

    private bool Passes(Weighed point, bool inUnits = true) =>
        point.Plain.Residual <= context.Tolerance && (!inUnits || point.Scaled.Residual <= context.Tolerance)
        && Also?.Accepts(point.Judged.Point) != false;

    private bool Holds(Weighed point) => IsSlight(point.Plain.Doubt, point.Scaled.Doubt, point) && Passes(point);

    /// <summary>Whether a miss, as the data stand and in units, is within the tolerance of the constants that determine the point.</summary>
    private bool IsSlight(double plain, double scaled, Weighed point)
    {
        double tolerance = Math.Max(context.Tolerance, Tolerances.Feasibility), allowed = tolerance * Math.Max(1, point.Scaled.Constants);
        return scaled <= allowed || (scaled <= RoughUnits * allowed && plain <= tolerance * point.Plain.Constants);
    }

    /// <summary>A big-M is a constant too, and must not drown the number that was typed beside it.</summary>
    private bool HasVisibleMiss(Weighed point) =>
        point.Plain.BeyondRounding > VisibleMiss && context.Tolerance <= Tolerances.Feasibility && HasWideRange() && !Rounding.IsNoisy;

    /// <summary>Null unless the point holds in doubled precision, and does not hang on the last digits of the data.</summary>
    private Weighed? Refined(double[] point)
    {
        if (new PieceRefinement(System, Units, WithExtraColumns(point), context).Run() is not { } refined)
        {
            return null;
        }

        var weighed = WeighedAt(refined.Columns[..Length]);
        return IsSlight(refined.Miss, refined.ScaledMiss, weighed) && Passes(weighed) && !HasVisibleMiss(weighed) ? weighed : null;
    }

    /// <summary>Whether a point that holds may yet hide a contradiction or a better point, and the problem is small enough to look.</summary>
    private bool IsWorthSolvingAgain(Weighed point)
    {
        if (context.Tolerance > Tolerances.Feasibility)
        {
            return false;
        }

        bool misses = point.Scaled.Miss > Rounding.Margin;
        if (System.Variables > SmallSystem)
        {
            return System.Matrix.NonzeroCount <= FewNonzeros && (misses || point.Plain.BeyondRounding > Tolerances.Feasibility) && !Rounding.IsNoisy;
        }

        return misses || Math.Min(point.Plain.OverOwnConstant, point.Scaled.OverConstants) > Large || LosesObjective(point.Judged.Point)
            || ((HasWideRange() || IsCoarse(point.Plain)) && !Rounding.IsNoisy);
    }

    /// <summary>Whether a linear objective cancels so much that rounding the point changes it. The piece may have a smaller point as good.</summary>
    private bool LosesObjective(double[] point)
    {
        if (subject.Model is not { Cost: { } costs, Quadratic: null } model)
        {
            return false;
        }

        double terms = costs.Zip(point, (cost, value) => Math.Abs(cost * value)).Sum();
        return terms > Large * Math.Max(1, Math.Abs(model.ObjectiveAt(point)));
    }

    private Weighed WeighedAt(double[] point)
    {
        double[] rows = new double[subject.Matrix.RowCount];
        var plain = Measure(point, rows, null);
        return new Weighed(new Judged(Standing.Holds, point, rows, plain.Residual), plain, Measure(point, rows, Units));
    }

    private PointMeasure Measure(ReadOnlySpan<double> point, Span<double> rows, double[]? unit) =>
        PointMeasure.Of(subject, point, rows, unit, context.Tolerance);

    /// <summary>The extra column of a boxed variable is the last of its row, and takes up a negative w at the upper bound.</summary>
    private double[] WithExtraColumns(double[] point)
    {
        double[] columns = [.. point, .. new double[System.Columns - Length]];
        for (int i = 0; i < System.Rows && columns.Length > Length; i++)
        {
            if (System.Matrix.ColumnsOf(i) is [.., int extra] && extra >= Length && System.Upper[i] - point[i] <= context.Tolerance * Units[i])
            {
                columns[extra] = Math.Max(0, -Residuals.Row(System.Matrix, i, System.Constant[i], columns).Value);
            }
        }

        return columns;
    }

    private ExactVerdict SolvePiece(double[] point, bool seeksSmall, bool isFinal)
    {
        // A small piece takes no time to speak of, so the best point of a search that was stopped is judged like any other.
        bool isSmall = System.Variables <= SmallSystem;
        var turn = isFinal || isSmall ? Budget.Unlimited : new Budget(FirstTurn.Effort + (context.Pivots * PivotCost.Of(System)) - spent);
        if (turn.Effort < ExactWork.Products(System.Matrix.NonzeroCount, 1))
        {
            return ExactVerdict.Undecided;
        }

        var part = (isSmall ? new SolveContext { Tolerance = context.Tolerance } : context).Within(turn);
        var piece = new ExactPiece(System, Units, WithExtraColumns(point)) { Cost = LosesObjective(point) ? System.Cost : null };
        var verdict = piece.Solve(System.Integers, seeksSmall, part);
        spent += turn.IsLimited ? part.Spent : 0;
        return verdict;
    }

    private sealed record Remembered(double[] Given, Judged Verdict);

    private sealed record Weighed(Judged Judged, PointMeasure Plain, PointMeasure Scaled);
}
