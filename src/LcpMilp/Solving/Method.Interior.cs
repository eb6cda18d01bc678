using LcpMilp.Engines;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// A primal-dual interior-point method for LCPs and mixed LCPs that ends on an exactly complementary point.
    /// It suits a positive semidefinite M, dense or sparse. If such a problem has no solution, it ends with a checked ray.
    /// </summary>
    public static Method Interior { get; } = new InteriorMethod();

    private sealed class InteriorMethod() : Method(InteriorPoint.Name)
    {
        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context)
        {
            var mixed = (problem as Lcp)?.AsMixed() ?? problem as MixedLcp ?? throw Refuse(problem, "auto, enqp or enblp");
            using var method = new InteriorPoint(mixed, check, context);
            return method.Run();
        }
    }
}
