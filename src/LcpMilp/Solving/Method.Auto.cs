using LcpMilp.Auto;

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

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) =>
            problem is Lpcc { Objective: not null } lpcc ? Optimisation.BranchAndBound.Solve(lpcc, check, context) : AutoSolver.Solve(problem, check, context);
    }
}
