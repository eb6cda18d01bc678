using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>A problem together with the way in which its user wrote it.</summary>
/// <param name="Problem">What is solved.</param>
/// <param name="System">The same in the user's rows and variables, with the objective to minimise.</param>
/// <param name="Wording">Their names.</param>
/// <param name="PointOf">The columns of the system at a point of the problem.</param>
internal sealed record StatedModel(Problem Problem, ChoiceSystem System, Wording Wording, Func<double[], double[]> PointOf)
{
    /// <summary>The leading columns that are the user's own.</summary>
    public int OwnColumns { get; init; } = System.Linear.Columns;

    /// <summary>The conditions and equations that are to make it square, or null if it is not meant to be.</summary>
    public SquareLayout? Layout { get; init; }

    public static StatedModel Of(Problem problem)
    {
        if (problem is BimatrixGame or FrictionLcp)
        {
            throw new UnsupportedSolveException($"LCPs, mixed LCPs, GLCPs and LPCCs are explained, and this is {problem.Kind}");
        }

        var system = ChoiceSystem.From(problem);
        system = system with { Linear = system.Linear with { Quadratic = (problem as Lpcc)?.Quadratic } };
        var wording = new Wording([], []) { Letter = problem is Lpcc ? 'x' : 'z' };
        return new StatedModel(problem, system, wording, point => point)
        {
            Layout = problem is Lpcc lpcc ? SquareLayout.Of(lpcc) : SquareLayout.Of(system),
        };
    }
}
