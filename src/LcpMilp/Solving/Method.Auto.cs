namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>The fastest way known to settle any problem: presolve, cheap methods under a budget, then a complete search.</summary>
    public static Method Auto { get; } = new AutoMethod();

    private sealed class AutoMethod() : Method("auto")
    {
        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) =>
            Enqp.Run(problem, check, context) with { Method = Enqp.Name };
    }
}
