using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>Looks for a Farkas ray of a mixed LCP: first in a diverging iterate, and then by an elastic program.</summary>
/// <param name="problem">The problem as given, on which every ray is checked.</param>
/// <param name="reduced">The presolved problem that the iterates belong to.</param>
/// <param name="context">The limits.</param>
internal sealed class RaySearch(MixedLcp problem, ReducedLcp reduced, SolveContext context)
{
    private const int IteratesTried = 3;
    private const int SolutionsTried = 2;

    // Multipliers this small against the largest are no part of the ray.
    private const double NoiseOfAnIterate = 1e-9;
    private const double NoiseOfASolution = 1e-13;

    private int iterates;
    private bool examinedPrimal;
    private bool examinedDual;
    private Scaling? scaling;

    public bool FindsWhileDiverging(CentralPath path) => iterates++ < IteratesTried
        ? LeadsToRay(path.Balanced, path.SuspectRay, NoiseOfAnIterate)
        : Examine(path.Balanced, path.SuspectSide);

    public bool FindsOnEitherSide(CentralPath path) =>
        Examine(path.Balanced, path.SuspectSide) || Examine(path.Balanced, (sbyte)-path.SuspectSide);

    /// <summary>Whether these multipliers of the original rows, once polished in place, pass the check of a ray.</summary>
    public bool IsRay(double[] multipliers)
    {
        if (!new RayPolish(problem, multipliers, context).Run())
        {
            return false;
        }

        scaling ??= Scaling.Of(PairedSystem.From(problem));
        double[] scaled = new double[multipliers.Length];
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = multipliers[i] * scaling.Unit[scaling.Scaled.Columns + i];
        }

        return new FarkasCheck(scaling.Scaled).Holds(scaled);
    }

    /// <summary>The same for multipliers of the balanced rows.</summary>
    public bool LeadsToRay(BalancedProblem balanced, double[] multipliers, double noise = NoiseOfASolution)
    {
        double least = noise * Vectors.Largest(multipliers);
        for (int i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = Math.Abs(multipliers[i]) > least ? multipliers[i] / balanced.RowUnits[i] : 0;
        }

        return IsRay(reduced.Undo.Multipliers(multipliers, isFarkas: true));
    }

    /// <summary>Whether the rows of one side contradict the bounds. Each side is examined once.</summary>
    private bool Examine(BalancedProblem balanced, sbyte side)
    {
        ref bool examined = ref side > 0 ? ref examinedPrimal : ref examinedDual;
        if (examined || context.ShouldStop() || (side < 0 && !balanced.Structure.HasTwoSides))
        {
            return false;
        }

        examined = true;
        var elastic = new ElasticProgram(balanced, side);
        var program = ReducedLcp.Of(elastic.Problem);
        bool IsProof(double[] point) => LeadsToRay(balanced, elastic.Multipliers(program.Undo.Point(point)));
        if (program.Problem.Order == 0)
        {
            return IsProof([]);
        }

        using var path = CentralPath.For(BalancedProblem.From(program.Problem), context);
        for (int solutions = 0; solutions < SolutionsTried && path?.Follow() is { } happened and not PathEvent.Ended;)
        {
            if (happened == PathEvent.Candidate && IsProof(path.Balanced.Restore(path.Candidate.Point)))
            {
                return true;
            }

            solutions += happened == PathEvent.Candidate && path.Candidate.Error <= FaceProjection.Rounding ? 1 : 0;
        }

        return false;
    }
}
