using LcpMilp.Auto;
using LcpMilp.Quadratics;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// The fastest way known to settle any problem: cheap methods under a budget, presolve, then complete searches that share the
    /// threads. It needs no external solver. <see cref="SolveResult.Method"/> names what answered.
    /// </summary>
    public static Method Auto { get; } = new AutoMethod();

    /// <summary>Solves a problem that a method has derived from its own, with a check of its own.</summary>
    internal static Outcome SolveDerived(Problem problem, SolveContext context) =>
        Auto.Run(problem, new AnswerCheck(problem, context), context);

    private sealed class AutoMethod() : Method("auto")
    {
        internal override bool TakesStart => true;

        internal override bool TakesIntegers => true;

        internal override bool TakesQuadratic => true;

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) => problem switch
        {
            Lpcc { Quadratic: not null } lpcc => SolveQuadratic(lpcc, check, context),
            Lpcc lpcc when lpcc.Objective is not null || !lpcc.Integers.IsEmpty => Optimisation.BranchAndBound.Solve(lpcc, check, context),
            _ => AutoSolver.Solve(problem, check, context),
        };

        private static Outcome SolveQuadratic(Lpcc problem, IPointCheck check, SolveContext context) =>
            new QuadraticSolver(derived => new AnswerCheck(derived, context), derived => SolveDerived(derived, context), context)
                .Solve(problem, check);
    }
}
