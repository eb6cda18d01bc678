namespace LcpMilp.Runtime;

/// <summary>The processes of one solve. Messages between two of them arrive in order. Calls come from one thread at a time.</summary>
internal interface IRanks
{
    int Rank { get; }

    int Count { get; }

    /// <summary>Does not wait for the receiver.</summary>
    void Send(int rank, byte[] message);

    /// <summary>Null if nothing has arrived.</summary>
    (int Rank, byte[] Message)? Receive();
}

/// <summary>What a message says. Those up to <see cref="Leave"/> go to the coordinator, and the others come from it.</summary>
internal enum Topic
{
    /// <summary>The rank has reached the stage.</summary>
    Join,

    /// <summary>Its counts, bounds, findings and short clauses, and which searches are idle after how many deliveries.</summary>
    Status,

    /// <summary>Pieces that it can spare.</summary>
    Surplus,

    /// <summary>All its open pieces, for the round that was called.</summary>
    Report,

    Point,

    /// <summary>What it has learned about branching.</summary>
    Learned,

    /// <summary>An outcome that ends the stage, or a signal that stops the solve.</summary>
    Found,

    Leave,

    /// <summary>Admits the rank to the stage, with its groundwork.</summary>
    Start,

    /// <summary>Pieces to work on.</summary>
    Work,

    /// <summary>Asks for a surplus.</summary>
    Demand,

    /// <summary>The others' bounds and clauses.</summary>
    News,

    Better,

    /// <summary>What all ranks have learned about branching.</summary>
    Taught,

    /// <summary>Calls a round of reports.</summary>
    Snapshot,

    /// <summary>Calls the last round: stop, and then report.</summary>
    Halt,

    /// <summary>A search has no piece left on any rank.</summary>
    Exhausted,

    /// <summary>The stage's outcome.</summary>
    End,

    /// <summary>The solve is over.</summary>
    Quit,

    /// <summary>The first message: the systems that the checkpoint holds, so that every rank searches those.</summary>
    Restated,
}

/// <summary>A message about one stage. Each topic uses a few of the fields.</summary>
internal sealed record Message(Topic Topic, ulong Stage)
{
    /// <summary>The index of a search, or the number of a round.</summary>
    public int Index { get; init; }

    /// <summary>One for each search, or for the one that is named.</summary>
    public WorkState[] Work { get; init; } = [];

    /// <summary>For each search, how many times the rank has been sent work.</summary>
    public int[] Deliveries { get; init; } = [];

    /// <summary>Pivots and nodes since the last message.</summary>
    public (long Pivots, long Nodes) Counts { get; init; }

    public int[] Clauses { get; init; } = [];

    public byte[] Groundwork { get; init; } = [];

    /// <summary>An outcome, or a point with its objective as the bound.</summary>
    public Outcome? Outcome { get; init; }

    public bool IsForCoordinator => Topic <= Topic.Leave;

    public static Message FromBytes(byte[] bytes) => Wire.FromBytes(bytes, reader => new Message((Topic)reader.ReadByte(), reader.ReadUInt64())
    {
        Index = reader.ReadInt32(),
        Work = reader.ReadEach(Wire.ReadWork),
        Deliveries = reader.ReadAll<int>(),
        Counts = (reader.ReadInt64(), reader.ReadInt64()),
        Clauses = reader.ReadAll<int>(),
        Groundwork = reader.ReadAll<byte>(),
        Outcome = reader.ReadOptional(Wire.ReadOutcome),
    });

    public byte[] ToBytes() => Wire.ToBytes(writer =>
    {
        writer.Write((byte)Topic);
        writer.Write(Stage);
        writer.Write(Index);
        writer.WriteEach(Work, Wire.WriteWork);
        writer.WriteAll(Deliveries);
        writer.Write(Counts.Pivots);
        writer.Write(Counts.Nodes);
        writer.WriteAll(Clauses);
        writer.WriteAll(Groundwork);
        writer.WriteOptional(Outcome, Wire.WriteOutcome);
    });
}
