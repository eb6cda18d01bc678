using System.Diagnostics.CodeAnalysis;
using LcpMilp.Certify;
using static System.FormattableString;

namespace LcpMilp;

/// <summary>Checks proofs and answers from any source. Nothing passes without the consent of code that the solver does not use.</summary>
/// <remarks>A wrong or damaged proof or answer gives a <see cref="Verification"/> that does not hold, not an exception.</remarks>
public static class Verifier
{
    /// <summary>Checks an <c>lcp-proof/1</c> proof in exact arithmetic, holding one line of it at a time.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Verification CheckProof(Lcp problem, TextReader proof, CancellationToken cancellation = default) =>
        CheckProof((Problem)problem, proof, cancellation);

    /// <summary>The same for any problem that has proofs. Those of mixed LCPs, GLCPs and LPCCs are <c>lcp-proof/2</c>.</summary>
    /// <exception cref="UnsupportedSolveException">The problem is a game, or has a quadratic objective.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "Both overloads have the same optional parameter, and do the same.")]
    public static Verification CheckProof(Problem problem, TextReader proof, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(proof);
        RequireProofs(problem);
        var lines = new ProofLines(proof, cancellation);
        return problem is Lcp lcp ? new ProofChecker(lcp, lines, cancellation).Check() : new GeneralProofChecker(problem, lines).Check();
    }

    /// <summary>Checks z of an LCP or a mixed LCP, or x of an LPCC, to a tolerance. Of an LPCC it checks the constraints, not optimality.</summary>
    /// <exception cref="ArgumentException">The problem is a game, or the tolerance is negative.</exception>
    public static Verification CheckPoint(Problem problem, IReadOnlyList<double> point, double tolerance = 1e-9)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(point);
        return problem switch
        {
            Lcp lcp => CheckPoint(lcp.AsMixed(), point, tolerance),
            FrictionLcp friction => Fault(point, friction.Order, "z") ?? CheckPoint(friction.At(point), point, tolerance),
            MixedLcp mixed => Fault(point, mixed.Order, "z")
                ?? Judge(PointChecker.Conditions(mixed, point), tolerance, "z solves the problem", () => Examine(mixed, point, tolerance)),
            Lpcc lpcc => Fault(point, lpcc.VariableCount, "x")
                ?? Judge(PointChecker.Conditions(lpcc, point), tolerance, "x meets the constraints and pairs", () => Examine(lpcc, point, tolerance)),
            _ => throw new ArgumentException("The answer to a game is checked by CheckEquilibrium.", nameof(problem)),
        };
    }

    /// <summary>Checks that an LPCC is unbounded: the point is feasible, and stays so along the ray while the objective falls without end.</summary>
    /// <exception cref="ArgumentException">The tolerance is negative.</exception>
    public static Verification CheckRay(Lpcc problem, IReadOnlyList<double> point, IReadOnlyList<double> ray, double tolerance = 1e-9)
    {
        ArgumentNullException.ThrowIfNull(ray);
        var start = CheckPoint(problem, point, tolerance);
        string? fault = start.Holds
            ? Fault(ray, problem.VariableCount, nameof(ray))?.Message ?? RayChecker.Fault(problem, point, ray, tolerance)
            : start.Message;
        string shown = $"{start.Message}; along the ray they still hold, and the objective falls without end";
        return new Verification(fault is null, SolveStatus.Unbounded, isExact: false, fault ?? shown);
    }

    /// <summary>Checks that x and y are mixed strategies and best replies to each other, to a tolerance relative to the payoffs that are in play.</summary>
    /// <exception cref="ArgumentException">The tolerance is negative.</exception>
    public static Verification CheckEquilibrium(BimatrixGame game, IReadOnlyList<double> x, IReadOnlyList<double> y, double tolerance = 1e-9)
    {
        ArgumentNullException.ThrowIfNull(game);
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return Fault(x, game.A.RowCount, nameof(x))
            ?? Fault(y, game.A.ColumnCount, nameof(y))
            ?? Judge(BestReplies.Conditions(game, x, y), tolerance, "x and y are an equilibrium", examine: null);
    }

    internal static void RequireProofs(Problem problem)
    {
        if (problem is BimatrixGame or FrictionLcp or Lpcc { Quadratic: not null })
        {
            string kind = problem is Lpcc ? "has a quadratic objective" : $"is {problem.Kind}";
            throw new UnsupportedSolveException($"proofs are about LCPs, mixed LCPs, and LPCCs with a linear objective, and this {kind}");
        }
    }

    /// <summary>The solver's own judge, which knows of points that pass only by their size or by the tolerance. Here it can only reject.</summary>
    private static Judged Examine(Problem problem, IReadOnlyList<double> point, double tolerance) =>
        new AnswerCheck(problem, new SolveContext { Tolerance = tolerance }).Examine([.. point], isFinal: true);

    private static Verification Rejected(string cause) => new(false, SolveStatus.Solved, isExact: false, cause);

    private static Verification? Fault(IReadOnlyList<double> vector, int length, string name) => vector.Count != length
        ? Rejected($"{name} has {Counted.Of(vector.Count, "entry")}, but the problem needs {length}")
        : vector.Index().Where(entry => !double.IsFinite(entry.Item)).Select(entry => Rejected($"{name}[{entry.Index}] is not finite")).FirstOrDefault();

    private static Verification Judge(IEnumerable<Condition> conditions, double tolerance, string shown, Func<Judged>? examine)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(tolerance, 0);
        double worst = 0;
        Condition? suspect = null;
        foreach (var condition in conditions)
        {
            if (!(condition.Residual <= tolerance))
            {
                return Rejected(Invariant($"{condition.Describe()}: the residual {condition.Residual:G3} is above the tolerance {tolerance}"));
            }

            worst = Math.Max(worst, condition.Residual);
            suspect = condition.Share > (suspect?.Share ?? 0) ? condition : suspect;
        }

        var judged = examine?.Invoke();
        if (judged is { Standing: < Standing.Unpolished })
        {
            string fault = suspect?.Describe() ?? "the rows hold in floating point";
            return Rejected($"{fault}, which passes only because the point or a coefficient is huge or the data are tiny");
        }

        return new Verification(true, SolveStatus.Solved, isExact: false, Invariant($"{shown}, with a residual of {worst:G3}"));
    }
}
