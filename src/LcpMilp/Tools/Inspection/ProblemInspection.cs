using System.Collections.Immutable;
using LcpMilp.Inspection;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp;

/// <summary>
/// What can be learnt about a problem without solving it. Its matrix is M, an LPCC's A, or the M of a game restated as an LCP.
/// K is the set of points that satisfy the bounds and rows, complementary or not. A null is "not decided", as are the properties of M for an LPCC.
/// </summary>
public sealed class ProblemInspection
{
    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(5);

    private ProblemInspection(Problem problem, TimeSpan timeLimit, CancellationToken cancellation)
    {
        var system = PairedSystem.From(problem);
        var (matrix, constants) = problem switch
        {
            MixedLcp mixed => (mixed.M, mixed.Q),
            Lpcc lpcc => (lpcc.Constraints, lpcc.RowLower.AddRange(lpcc.RowUpper)),
            _ => (system.Matrix, ProblemData.Freeze(system.Constant)),
        };
        (RowCount, ColumnCount, NonzeroCount) = (matrix.RowCount, matrix.ColumnCount, matrix.NonzeroCount);
        PairCount = (problem as Lpcc)?.Pairs.Length ?? RowCount;
        MatrixRange = RangeOf(matrix.Values.AsSpan(0, NonzeroCount));
        ConstantRange = RangeOf(constants.AsSpan());

        // The matrix gets half of the time, so that a hard one leaves some for K.
        var context = new SolveContext(timeLimit) { Cancellation = cancellation };
        if (problem is Lpcc { Quadratic: { } quadratic })
        {
            IsObjectiveConvex = Convexity.Holds(quadratic, context) ? true : context.ShouldStop() ? null : false;
        }

        if (problem is not Lpcc)
        {
            var half = new SolveContext(timeLimit / 2) { Cancellation = cancellation };
            IsSymmetric = matrix.IsSymmetric();
            Definiteness = DefinitenessTest.Of(matrix, half);
            (Structure, MultiplierCount, NeedsRowScaling) = StructureTest.Of(matrix, Definiteness, half);
            (IsP, IsP0) = PrincipalMinors.Of(matrix, Definiteness, half);
        }

        // A P-matrix has some z > 0 with Mz > 0, whose large multiples all lie in K.
        (IsFeasible, IsBounded) = problem is Lcp && IsP == true ? (true, RowCount == 0) : FeasibleSet.Examine(system, ColumnCount, context);
        SureMethods = [.. Guarantees.For(problem, this)];
    }

    /// <summary>The rows of the matrix.</summary>
    public int RowCount { get; }

    /// <summary>The columns of the matrix, one per variable.</summary>
    public int ColumnCount { get; }

    /// <summary>The number of complementary pairs, which for an LCP is its order.</summary>
    public int PairCount { get; }

    /// <summary>The nonzero entries of the matrix.</summary>
    public int NonzeroCount { get; }

    /// <summary>The share of the matrix that is nonzero.</summary>
    public double Density => NonzeroCount / Math.Max(1, (double)RowCount * ColumnCount);

    /// <summary>The magnitudes of the matrix's nonzeros, or null if it has none.</summary>
    public (double Smallest, double Largest)? MatrixRange { get; }

    /// <summary>False only for a quadratic objective whose matrix is not positive semidefinite.</summary>
    internal bool? IsObjectiveConvex { get; } = true;

    /// <summary>The magnitudes of the nonzeros of q, or of an LPCC's finite row bounds; null if there are none.</summary>
    public (double Smallest, double Largest)? ConstantRange { get; }

    /// <summary>Whether M equals its transpose exactly.</summary>
    public bool? IsSymmetric { get; }

    /// <summary>The signs of xᵀMx. With M scaled to a unit diagonal, an eigenvalue within 1e-10 of zero counts as zero.</summary>
    public Definiteness Definiteness { get; }

    /// <summary>What M is the matrix of.</summary>
    public ProblemStructure Structure { get; }

    /// <summary>How many variables are multipliers of constraints, if the <see cref="Structure"/> is a program; otherwise zero.</summary>
    public int MultiplierCount { get; }

    /// <summary>Whether the <see cref="Structure"/> shows only after the rows are scaled.</summary>
    public bool NeedsRowScaling { get; }

    /// <summary>Whether every principal minor of M is positive, so that every q has exactly one solution.</summary>
    public bool? IsP { get; }

    /// <summary>Whether no principal minor of M is negative.</summary>
    public bool? IsP0 { get; }

    /// <summary>Whether K has a point.</summary>
    public bool? IsFeasible { get; }

    /// <summary>Whether K is bounded. An empty K is.</summary>
    public bool? IsBounded { get; }

    /// <summary>The methods that are sure to settle the problem, those that rely on its structure first.</summary>
    public ImmutableArray<MethodGuarantee> SureMethods { get; }

    internal bool IsMonotone => Definiteness is Definiteness.PositiveDefinite or Definiteness.PositiveSemidefinite;

    internal bool IsMonotoneWhenScaled =>
        Structure is ProblemStructure.LinearProgram or ProblemStructure.ConvexQuadraticProgram or ProblemStructure.Monotone;

    /// <summary>Inspects a problem of any kind.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="timeLimit">When to leave the remaining questions undecided; 5 seconds if null.</param>
    /// <param name="cancellation">Has the same effect as the time limit.</param>
    public static ProblemInspection Of(Problem problem, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        timeLimit = timeLimit == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : timeLimit;
        ArgumentOutOfRangeException.ThrowIfLessThan(timeLimit ?? DefaultTimeLimit, TimeSpan.Zero, nameof(timeLimit));
        return new ProblemInspection(problem is BimatrixGame game ? GameAsLcp.Restate(game) : problem, timeLimit ?? DefaultTimeLimit, cancellation);
    }

    private static (double, double)? RangeOf(ReadOnlySpan<double> values)
    {
        double smallest = double.MaxValue, largest = 0;
        foreach (double value in values)
        {
            if (value != 0 && double.IsFinite(value))
            {
                (smallest, largest) = (Math.Min(smallest, Math.Abs(value)), Math.Max(largest, Math.Abs(value)));
            }
        }

        return largest > 0 ? (smallest, largest) : null;
    }
}
