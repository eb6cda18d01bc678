using LcpMilp.Runtime;

namespace LcpMilp;

/// <summary>The settings of one solve. A value out of range throws <see cref="ArgumentOutOfRangeException"/> when it is set.</summary>
public sealed record SolveOptions
{
    /// <summary>How to solve. The default is <see cref="Method.Auto"/>.</summary>
    public Method Method { get; init => field = value ?? throw new ArgumentNullException(nameof(Method)); } = Method.Auto;

    /// <summary>The longest time to take, or null for no limit. <see cref="Timeout.InfiniteTimeSpan"/> is stored as null.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value == Timeout.InfiniteTimeSpan
            ? null
            : Require(value, !(value < TimeSpan.Zero), nameof(TimeLimit), "not be negative");
    }

    /// <summary>The most search nodes to open, or null for no limit.</summary>
    public long? NodeLimit { get; init => field = Require(value, value is not < 0, nameof(NodeLimit), "not be negative"); }

    /// <summary>The most pivots to make, or null for no limit.</summary>
    public long? PivotLimit { get; init => field = Require(value, value is not < 0, nameof(PivotLimit), "not be negative"); }

    /// <summary>The bytes that a search may spend on open nodes before it goes depth first. The default is 256 MiB.</summary>
    public long MemoryLimit { get; init => field = Require(value, value >= 0, nameof(MemoryLimit), "not be negative"); } = 256L << 20;

    /// <summary>The most threads to use, or null for one per core. With one, the same input and seed give the same answer and counts.</summary>
    public int? Threads { get; init => field = Require(value, value is null or (>= 1 and <= 1024), nameof(Threads), "be from 1 to 1024"); }

    /// <summary>The seed of every random choice.</summary>
    public int Seed { get; init => field = Require(value, value >= 0, nameof(Seed), "not be negative"); }

    /// <summary>The largest residual that counts as solved. The default is 1e-9.</summary>
    public double Tolerance { get; init => field = Require(value, value is >= 1e-15 and <= 1e-2, nameof(Tolerance), "be from 1e-15 to 0.01"); } = 1e-9;

    /// <summary>
    /// The <see cref="LpccResult.Gap"/> at which the search of an LPCC may end. If it does, the status is
    /// <see cref="SolveStatus.Solved"/> and the reason <see cref="StopReason.GapLimit"/>. The default, 0, asks for the optimum.
    /// </summary>
    public double RelativeGap { get; init => field = Require(value, value is >= 0 and <= 1, nameof(RelativeGap), "be from 0 to 1"); }

    /// <summary>
    /// A point to start from, usually the <see cref="LcpResult.Z"/> or <see cref="LpccResult.X"/> of a nearby problem, or null.
    /// It need not be feasible.
    /// An empty list, which is the <see cref="LcpResult.Z"/> of a solve that found no point, counts as none.
    /// </summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>
    /// The file to write an exact proof to, or null. It appears whole or not at all. Not for games or quadratic objectives.
    /// </summary>
    public string? ProofPath { get; init; }

    /// <summary>
    /// A file that keeps the state of a long search, or null. The search resumes from it if it exists, and it is replaced, whole or not
    /// at all, at intervals and when the search stops. A damaged one, or one of another problem, throws <see cref="IOException"/>.
    /// For <see cref="Method.Auto"/> only.
    /// </summary>
    public string? CheckpointPath { get; init; }

    /// <summary>The time between two checkpoints. The default is 10 seconds.</summary>
    public TimeSpan CheckpointInterval
    {
        get;
        init => field = Require(value, value > TimeSpan.Zero, nameof(CheckpointInterval), "be positive");
    } = TimeSpan.FromSeconds(10);

    /// <summary>Receives the counts about ten times a second, on a solver thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// Receives a line for each transform and each route, with its time and outcome, and a search's counts every second; or null.
    /// It is written to on the thread that began the solve. The wording may change.
    /// </summary>
    public TextWriter? Log { get; init; }

    internal IReadOnlyList<double>? GivenStart => Start is { Count: > 0 } ? Start : null;

    /// <summary>The processes that solve this problem together, or null.</summary>
    internal IRanks? Ranks { get; init; }

    /// <summary>Joins a solve to its checkpoint and ranks until the result is disposed. Null if it has neither.</summary>
    internal SharedSolve? Share(Problem problem, bool listsAll, SolveContext context)
    {
        if (CheckpointPath is null && Ranks is null)
        {
            return null;
        }

        if (Method.Name != Method.Auto.Name)
        {
            throw new UnsupportedSolveException($"the method {Method} takes no checkpoint and no other ranks; use auto");
        }

        Func<Checkpoint>? open = CheckpointPath is { } path ? () => Checkpoint.At(path, problem, listsAll) : null;
        return SharedSolve.Begin(context, Ranks, open, CheckpointInterval);
    }

    /// <summary>Starts the clock of a solve.</summary>
    internal SolveContext Begin(CancellationToken cancellation) => new(TimeLimit)
    {
        PivotLimit = PivotLimit ?? long.MaxValue,
        NodeLimit = NodeLimit ?? long.MaxValue,
        MemoryLimit = MemoryLimit,
        Threads = Threads ?? Environment.ProcessorCount,
        Seed = Seed,
        Tolerance = Tolerance,
        RelativeGap = RelativeGap,
        Start = GivenStart?.ToArray(),
        Progress = Progress,
        Log = Log is null ? null : new SolveLog(Log),
        Cancellation = cancellation,
    };

    private static T Require<T>(T value, bool holds, string name, string rule) =>
        holds ? value : throw new ArgumentOutOfRangeException(name, value, $"{name} must {rule}.");
}
