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

    private sealed class AutoMethod() : Method("auto")
    {
        internal override bool TakesStart => true;

        internal override bool TakesIntegers => true;

        internal override bool TakesQuadratic => true;

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) => problem switch
        {
            Lpcc { Quadratic: not null } lpcc => SolveQuadratic(lpcc, check, context),
            Lpcc { Integers.IsEmpty: false } => throw new UnsupportedSolveException("integer variables need a quadratic objective"),
            Lpcc { Objective: not null } lpcc => Optimisation.BranchAndBound.Solve(lpcc, check, context),
            _ => AutoSolver.Solve(problem, check, context),
        };

        private Outcome SolveQuadratic(Lpcc problem, IPointCheck check, SolveContext context)
        {
            IPointCheck CheckFor(Lpcc derived) => new AnswerCheck(derived, context);
            return new QuadraticSolver(CheckFor, derived => Run(derived, CheckFor(derived), context), context).Solve(problem, check);
        }
    }
}
