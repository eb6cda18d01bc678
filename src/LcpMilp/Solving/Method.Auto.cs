using LcpMilp.Planning;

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

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) =>
            Plan.Solve(problem, check, context, context.Start);
    }
}
