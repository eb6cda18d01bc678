namespace LcpMilp.Runtime;

/// <summary>A piece of open work, in the one form that threads, ranks and checkpoints pass around. Its search gives the numbers meaning.</summary>
/// <param name="Codes">The decisions that lead to it from the root: sides, literals or variables.</param>
/// <param name="Share">Its estimated share of the whole search.</param>
internal sealed record Piece(int[] Codes, double Share)
{
    public static Piece Whole { get; } = new([], 1);

    /// <summary>The numbers that go with the decisions, such as new bounds.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>Decisions that come before its own: the first Length of those of the piece that is Back places earlier in its list.</summary>
    public (int Back, int Length) Prefix { get; init; }

    /// <summary>A checked lower bound on its objective.</summary>
    public double Bound { get; init; } = double.NegativeInfinity;

    /// <summary>What only saves work, such as a basis and cuts. It may be left out.</summary>
    public byte[] Hint { get; init; } = [];
}

/// <summary>What closing a piece has yielded: a solution, or a stretch of a proof.</summary>
/// <param name="Place">The decisions that lead to where it starts.</param>
/// <param name="Data">The content.</param>
internal sealed record Finding(int[] Place, byte[] Data);

/// <summary>What a search has learned, which holds in every piece.</summary>
/// <param name="Branching">Its scores of what to branch on.</param>
/// <param name="Clauses">Learned clauses, each as its length, its glue and its literals.</param>
internal sealed record Lessons(double[] Branching, int[] Clauses)
{
    public static Lessons None { get; } = new([], []);
}

/// <summary>Lower bounds on the objective in the parts of a search.</summary>
/// <param name="Open">In the pieces that are open.</param>
/// <param name="Closed">In those that are closed.</param>
/// <param name="Unsettled">In those that rounding left unsettled; infinite if there are none.</param>
internal readonly record struct Floors(double Open, double Closed, double Unsettled)
{
    public static Floors None { get; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public Floors With(Floors other) => new(Math.Min(Open, other.Open), Math.Min(Closed, other.Closed), Math.Min(Unsettled, other.Unsettled));
}

/// <summary>One search's open work on one rank, or some of it.</summary>
internal sealed record WorkState(Piece[] Pieces, Floors Floors, double OpenShare)
{
    public static WorkState Empty { get; } = new([], Floors.None, 0);

    public Lessons Lessons { get; init; } = Lessons.None;

    /// <summary>What was found since the last state. Each finding is passed on once.</summary>
    public Finding[] Findings { get; init; } = [];

    /// <summary>Whether this rank has no piece left.</summary>
    public bool IsIdle { get; init; }
}
