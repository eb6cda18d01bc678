using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Certify;

/// <summary>
/// The one place where a point is judged, against the original data. Its residual must be within the tolerance twice: as the data
/// stand, and in units that bring them to unit size. But the tolerance buys nothing: a point that does not evidently hold to rounding
/// is solved again on its piece, in exact arithmetic on the numbers as written, and that point takes its place.
/// </summary>
internal sealed class AnswerCheck : IPointCheck
{
    /// <summary>Terms this many times the constants leave few digits for the constants to count.</summary>
    private const double Large = 1e6;

    /// <summary>Terms this many times the constants leave none that the tolerance would notice.</summary>
    private const double Huge = 1e11;
    private const double Epsilon = 2.3e-16;

    /// <summary>A user who sets a tolerance above this asks for points that hold only within it.</summary>
    private const double UsualTolerance = 1e-9;

    /// <summary>The effort for a point that may stand unconfirmed, which is tried only on systems of up to so many nonzeros.</summary>
    private const double SmallBudget = 2e6;
    private const int SmallSystem = 2000;

    /// <summary>With up to so many variables, the effort for any point is more than it is likely to take.</summary>
    private const double TinyBudget = 5e7;
    private const int TinySystem = 48;

    /// <summary>The effort for points that must be confirmed, to which the search's own effort is added.</summary>
    private const double BaseBudget = 1e7;

    /// <summary>With a point in reserve, the search goes on for this many pivots and nodes more than it has had.</summary>
    private const long Patience = 20_000;

    private readonly Subject subject;
    private readonly Problem? problem;
    private readonly SolveContext context;
    private PairedSystem? system;
    private double[]? units;
    private bool? hasWideRange;
    private Remembered? last;
    private double spent;

    public AnswerCheck(Problem problem, SolveContext context) => (subject, this.problem, this.context) = (Subject.Of(problem), problem, context);

    public AnswerCheck(PairedSystem model, SolveContext context) => (subject, this.context) = (Subject.Of(model), context);

    /// <summary>The number of entries of a point.</summary>
    public int Length => subject.Matrix.ColumnCount;

    /// <summary>A further condition, such as that of the game which the problem restates.</summary>
    public IPointCheck? Also { get; init; }

    /// <summary>The best point that was refused but may yet be the answer: one in reserve, or one still to be confirmed.</summary>
    public Judged? Fallback { get; private set; }

    public Rounding Rounding => System.Rounding;

    public PairedSystem System => system ??= subject.Model ?? PairedSystem.From(problem!);

    private double[] Units => units ??= Scaling.UnitsOf(System);

    private bool HasObjective => subject.Model?.Cost is not null;

    /// <summary>The first step of <see cref="Examine"/> alone, for an LCP or a mixed LCP. It keeps and allocates nothing.</summary>
    /// <returns>The residual if the point is an answer as it stands, and then <paramref name="w"/> is filled in. Otherwise null.</returns>
    public static double? AtFirstSight(MixedLcp problem, ReadOnlySpan<double> z, Span<double> w, double tolerance)
    {
        var plain = PointMeasure.Of(Subject.Of(problem), z, w, null, tolerance);
        return HoldsToRounding(plain, tolerance) && !Rounding.IsWide(problem.M) ? plain.Residual : null;
    }

    public bool Accepts(ReadOnlySpan<double> point) => Judge(point) is not null;

    public double[]? Confirmed(ReadOnlySpan<double> point) => Judge(point)?.Point;

    /// <summary>The answer that the point leads to, or null if it is none.</summary>
    public Judged? Judge(ReadOnlySpan<double> point)
    {
        var judged = Examine(point, isFinal: false);
        if (judged.Standing is Standing.Reserve or Standing.Unconfirmed && !HasObjective && !(Fallback?.Standing >= judged.Standing))
        {
            Fallback = judged;
            if (judged.Standing == Standing.Reserve)
            {
                context.EndAfter(Patience + context.Pivots + context.Nodes);
            }
        }

        return judged.Standing == Standing.Holds ? judged : null;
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
        var verdict = IsEvident(plain) && Also?.Accepts(point) != false
            ? new Judged(Standing.Holds, whole ?? given, rows, plain.Residual)
            : LookCloser(whole ?? given, rows, plain, isFinal);
        last = verdict.Standing == Standing.Holds ? new Remembered(given, verdict) : last;
        return verdict;
    }

    /// <summary>A point that is exact for the doubles, as proofs and lists of all solutions have them. Null if rounding spoilt it.</summary>
    public Judged? AsItStands(double[] point) => Described(Standing.Holds, point[..Length]) is { Standing: Standing.Holds } judged ? judged : null;

    /// <summary>Whether the rows are too large for floating point to show a miss that would matter on short numbers.</summary>
    private static bool IsCoarse(in PointMeasure measure) => measure.Violation + (Epsilon * measure.TightTerms) > Rounding.Margin * Rounding.OrdinarySize;

    private static bool HoldsToRounding(in PointMeasure plain, double tolerance) =>
        plain.Residual <= tolerance && plain.Share <= Math.Min(Rounding.Margin, tolerance) && plain.OverOwnConstant <= Large && !IsCoarse(plain);

    /// <summary>Whether the point holds to rounding in any units, so that there is no need to find them.</summary>
    private bool IsEvident(in PointMeasure plain) => HoldsToRounding(plain, context.Tolerance) && !HasWideRange();

    private bool HasWideRange() => hasWideRange ??= Rounding.IsWide(subject.Matrix);

    private Judged LookCloser(double[] point, double[] rows, PointMeasure plain, bool isFinal)
    {
        bool isExact = plain.Share == 0 && PointSnap.SumsExactly(subject, point) && (plain.OverOwnConstant <= Huge || Rounding.IsExact);
        if (isExact && Also?.Accepts(point) != false)
        {
            return new Judged(Standing.Holds, point, rows, plain.Residual);
        }

        var scaled = Measure(point, rows, Units);
        if (!(scaled.Residual <= context.Tolerance))
        {
            return Judged.Failed with { Standing = Standing.Refuted };
        }

        double[] snapped = PointSnap.OntoPiece(subject, point, Units);
        if (!snapped.AsSpan().SequenceEqual(point))
        {
            (plain, scaled) = (Measure(snapped, rows, null), Measure(snapped, rows, Units));
        }

        bool passes = Math.Max(plain.Residual, scaled.Residual) <= context.Tolerance && Also?.Accepts(snapped) != false;
        bool isClean = passes && scaled.Miss <= Rounding.Margin;
        double size = Math.Min(plain.OverOwnConstant, scaled.OverAllConstants);
        bool isFragile = size > Large || LosesObjective(point) || HasWideRange() || (IsCoarse(plain) && Rounding.Precision != Precision.Noisy);
        var kept = new Judged(Standing.Holds, snapped, rows, plain.Residual, isClean ? null : Judged.WithinTolerance);
        if (isClean && !isFragile)
        {
            return kept;
        }

        // A large point may stand unconfirmed only while it misses by far less than the constants.
        bool isHuge = size * Math.Max(scaled.Miss, 1 / (Huge * Large)) > 1 / Large && Math.Min(size, plain.OverAllConstants * Large) > Large;
        bool mustConfirm = !passes || isHuge;
        var piece = SolvePiece(point, seeksSmall: size > Large && !HasObjective, mustConfirm, isFinal);
        if (piece.Values is { } exact)
        {
            bool isAsGood = isClean && size <= Large && Rounding.Precision == Precision.Noisy;
            return isAsGood ? kept : FromExact(exact) is { Standing: not Standing.Fails } found ? found : mustConfirm ? Judged.Failed : kept;
        }

        if (piece.Ray is null)
        {
            return mustConfirm ? Described(isHuge ? Standing.Unconfirmed : Standing.Unpolished, point) : kept;
        }

        bool isTolerable = !mustConfirm && (context.Tolerance > UsualTolerance || (!Rounding.IsExact && size <= Large));
        var standing = !isTolerable ? Standing.Refuted : context.Tolerance > UsualTolerance ? Standing.Holds : Standing.Reserve;
        return kept with { Standing = standing, Caveat = Judged.WithinTolerance };
    }

    /// <summary>On noisy data a huge solution is one of the noise, so an ordinary point is sought for a while.</summary>
    private Judged FromExact(Rational[] exact)
    {
        double[] point = Array.ConvertAll(exact[..Length], value => value.ToDouble() + 0.0);
        var judged = Described(Standing.Holds, point);
        if (judged.Standing == Standing.Fails || Also?.Accepts(point) == false)
        {
            return Judged.Failed;
        }

        var scaled = Measure(point, judged.Rows, Units);
        bool isOfNoise = Rounding.Precision == Precision.Noisy && Math.Min(scaled.OverOwnConstant, scaled.OverAllConstants) > Huge;
        return isOfNoise ? judged with { Standing = HasObjective ? Standing.Holds : Standing.Reserve, Caveat = Judged.RestsOnLastDigits } : judged;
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

    private Judged Described(Standing standing, double[] point)
    {
        double[] rows = new double[subject.Matrix.RowCount];
        double residual = Measure(point, rows, null).Residual;
        return residual <= context.Tolerance ? new Judged(standing, point, rows, residual) : Judged.Failed;
    }

    private PointMeasure Measure(ReadOnlySpan<double> point, Span<double> rows, double[]? unit) =>
        PointMeasure.Of(subject, point, rows, unit, context.Tolerance);

    private ExactVerdict SolvePiece(double[] point, bool seeksSmall, bool mustConfirm, bool isFinal)
    {
        double earned = BaseBudget + (context.Pivots * PivotCost.Of(System)) - spent;
        double budget = System.Variables <= TinySystem && !(mustConfirm && isFinal) ? TinyBudget
            : !mustConfirm ? (System.Matrix.NonzeroCount <= SmallSystem ? SmallBudget : 0)
            : isFinal ? double.PositiveInfinity
            : Math.Max(earned, HasObjective ? BaseBudget : SmallBudget / 4);
        if (budget < ExactWork.Products(System.Matrix.NonzeroCount, 1))
        {
            return ExactVerdict.Undecided;
        }

        double[] columns = [.. point, .. new double[System.Columns - Length]];
        for (int i = 0; i < System.Rows; i++)
        {
            // The extra column of a boxed variable is the last of its row, and takes up a negative w.
            if (System.Matrix.ColumnsOf(i) is [.., int extra] && extra >= Length)
            {
                columns[extra] = Math.Max(0, -Residuals.Row(System.Matrix, i, System.Constant[i], columns).Value);
            }
        }

        // A small budget is its own limit, so that the best point of a stopped search is judged like any other.
        var part = (budget <= TinyBudget ? new SolveContext { Tolerance = context.Tolerance } : context).Within(new Budget(budget));
        var piece = new ExactPiece(System, Units, columns) { Cost = LosesObjective(point) ? System.Cost : null };
        var verdict = piece.Solve(System.Integers, seeksSmall, part);
        spent += mustConfirm ? part.Spent : 0;
        return verdict;
    }

    private sealed record Remembered(double[] Given, Judged Verdict);
}
