namespace LcpMilp.Runtime;

/// <summary>The open work of one search in one process, as checkpoints and other ranks see it. Safe to call while its threads work.</summary>
internal interface IOpenWork
{
    /// <summary>Whether there is no piece here, waiting or at work.</summary>
    bool IsIdle { get; }

    /// <summary>From now on the search does not end when it runs out of pieces here, but on <see cref="Close"/>.</summary>
    /// <param name="keepsPieces">False to drop the pieces, as another rank or a checkpoint has them.</param>
    void Share(bool keepsPieces);

    /// <summary>Takes in pieces, with the bounds and lessons that come with them.</summary>
    void Add(WorkState work);

    /// <summary>Pieces that can be spared. With none, a thread is asked to split its own, so that a later call has some.</summary>
    WorkState? TakeSurplus();

    /// <summary>Withdraws the request that <see cref="TakeSurplus"/> has left.</summary>
    void WantNothing();

    /// <summary>The state at one instant. Its pieces cover all that is open here, and none of what its findings cover.</summary>
    WorkState Describe(bool withPieces);

    /// <summary>Tells of the other ranks' work.</summary>
    void Hear(Floors elsewhere, double openShare);

    /// <summary>The lessons about branching that are known here: none, if they suit one subtree only.</summary>
    double[] Experience() => [];

    /// <summary>Takes in another rank's.</summary>
    void Learn(double[] experience)
    {
    }

    /// <summary>Says that no piece is left anywhere.</summary>
    void Close(Floors all);
}

/// <summary>The best point of an optimisation, in the problem's own variables.</summary>
internal interface IBestPoint
{
    double[]? Point { get; }

    /// <summary>The objective of the point, or infinity.</summary>
    double Value { get; }

    /// <summary>Checks a point from elsewhere, and keeps it if it is better. False if it fails the check.</summary>
    bool Adopt(double[] candidate);
}

/// <summary>
/// A stretch of a solve that may take long. Every rank, and every resumed run, reaches it by the same steps, and from there on they
/// share its work. It has one or more searches, any of which ends it once it has no piece left.
/// </summary>
/// <param name="Searches">The open work of each search.</param>
/// <param name="Work">Searches until halted. Returns what ended it, or null if it ran out of pieces.</param>
/// <param name="Halt">Makes <paramref name="Work"/> return soon. It may come before that has begun.</param>
/// <param name="Conclude">The outcome, given what ended the work, once the other ranks' bounds and points are in.</param>
internal sealed record Stage(IOpenWork[] Searches, Func<Outcome?> Work, Action Halt, Func<Outcome?, Outcome> Conclude)
{
    /// <summary>Ends a stage whose work is left for another stage of the same solve to do better.</summary>
    public static Outcome Superseded { get; } = Outcome.Unknown(StopReason.IncompleteMethod, "superseded");

    public IBestPoint? Best { get; init; }

    public ClauseExchange? Clauses { get; init; }

    /// <summary>Where the findings end up, on the leading rank.</summary>
    public FindingStore? Findings { get; init; }

    public static bool IsSuperseded(Outcome outcome) => outcome.Reason == Superseded.Reason && outcome.Detail == Superseded.Detail;

    /// <summary>Runs the stage with the solve's checkpoint and ranks, or alone if it has none.</summary>
    /// <param name="fingerprint">Of all that gives meaning to the pieces.</param>
    /// <param name="context">The solve.</param>
    public Outcome Run(ulong fingerprint, SolveContext context) => SharedSolve.Of(context)?.Run(fingerprint, Best, _ => this) ?? RunHere();

    public Outcome RunHere() => Conclude(Work());
}
