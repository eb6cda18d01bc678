using LcpMilp.Classical;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// A primal-dual interior-point method for LCPs and mixed LCPs that ends on an exactly complementary point.
    /// It suits a positive semidefinite M, dense or sparse. It never concludes that there is no solution.
    /// </summary>
    public static Method Interior { get; } = new InteriorMethod();

    private sealed class InteriorMethod() : Method(InteriorPoint.Name)
    {
        private const int IterationLimit = 200;

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) => InteriorPoint.Run(
            (problem as Lcp)?.AsMixed() ?? problem as MixedLcp ?? throw Refuse(problem, "auto, enqp or enblp"), check, context, IterationLimit);
    }
}
