using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>Presolve for a system with a cost or with integers: a chain of reductions, each of which keeps an optimal point.</summary>
internal sealed class LpccPresolve : IReduction
{
    private const int MostRounds = 4;

    private readonly List<IReduction> steps = [];

    private LpccPresolve(PairedSystem system) => Reduced = system;

    public PairedSystem Reduced { get; private set; }

    public static LpccPresolve Of(PairedSystem system, SolveContext context)
    {
        var presolve = new LpccPresolve(system);
        for (int round = 0, before = -1; round < MostRounds && presolve.steps.Count > before && !context.ShouldStop(); round++)
        {
            presolve.Take(new SlackColumns(presolve.Reduced));
            before = presolve.steps.Count;
            presolve.Take(NeedlessParts.Of(presolve.Reduced, context));
            presolve.Take(OppositeColumns.Of(presolve.Reduced));
        }

        presolve.Take(AbsoluteValues.Of(presolve.Reduced));
        return presolve;
    }

    public double[] Expand(ReadOnlySpan<double> columns, bool isRay)
    {
        double[] point = columns[..Reduced.Columns].ToArray();
        for (int k = steps.Count - 1; k >= 0; k--)
        {
            point = steps[k].Expand(point, isRay);
        }

        return point;
    }

    private void Take(IReduction? step)
    {
        if (step is not null)
        {
            steps.Add(step);
            Reduced = step.Reduced;
        }
    }
}
