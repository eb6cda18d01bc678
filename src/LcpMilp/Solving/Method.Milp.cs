using LcpMilp.Formulations;
using LcpMilp.Modelling;
using LcpMilp.Planning;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>Writes the problem in a formulation and solves that on a back end. The method has the formulation's name.</summary>
    /// <exception cref="UnsupportedSolveException">The back end lacks something that the formulation needs and no bridge supplies.</exception>
    public static Method Milp(Formulation formulation, IBackend backend)
    {
        ArgumentNullException.ThrowIfNull(formulation);
        _ = formulation.PlanFor(backend);
        return new MilpMethod(formulation, backend);
    }

    private sealed class MilpMethod(Formulation formulation, IBackend backend) : Method(formulation.Name)
    {
        internal override bool TakesIntegers => formulation.TakesLpcc;

        internal override bool TakesQuadratic => formulation.TakesLpcc;

        public override string ToString() => $"{Name}:{backend.Name}";

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context)
        {
            if (formulation.ChosenLimit is not null)
            {
                return new ChosenLimitRun(formulation, backend, problem, check, context).Solve(() => Auto.Run(problem, check, context));
            }

            return problem is Lpcc { IsExtended: true } extended
                ? new MixedIntegerRun(formulation, backend, extended, check, Plan.SolveDerived, context).Solve()
                : new FormulationRun(formulation, backend, problem, check, context).Solve(() => Auto.Run(problem, check, context));
        }
    }
}
