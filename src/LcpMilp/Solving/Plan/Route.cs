namespace LcpMilp.Planning;

/// <summary>One way to settle a problem: a row of the <see cref="Plan"/>.</summary>
/// <param name="Name">What a result and the log call it.</param>
/// <param name="Obstacle">Null where it applies, and otherwise why it does not, as a clause for the log.</param>
/// <param name="Run">Works on the problem within a budget.</param>
internal sealed record Route(string Name, Func<Subproblem, string?> Obstacle, Func<Subproblem, Budget, Outcome> Run)
{
    /// <summary>The obstacle of a route that is so plainly not meant for the problem that the log leaves it out.</summary>
    public const string Irrelevant = "";

    /// <summary>Whether it is only for LCPs and mixed LCPs.</summary>
    public bool IsForSquare { get; init; }

    /// <summary>What it may spend.</summary>
    public Func<Subproblem, Budget> Budget { get; init; } = problem => problem.Search;

    /// <summary>Whether no later route could do better, so that an unknown outcome ends the walk unless it is moot.</summary>
    public bool IsComplete { get; init; }
}
