using LcpMilp.Models;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>The paper's enumerative method on the quadratic program min zᵀw: complete, on one thread, and without presolve.</summary>
    public static Method Enqp { get; } = new EnqpMethod();

    private sealed class EnqpMethod() : Method("enqp")
    {
        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) => problem is Lpcc { Objective: not null }
            ? throw Refuse(problem, "auto, enblp or sos1, or leave out the objective")
            : Enumeration.Enqp.Solve(PairedSystem.From(problem), check, context);
    }
}
