namespace LcpMilp.Enumeration;

/// <summary>A search that works in short steps, so that several can share a thread.</summary>
internal interface ISearch : IDisposable
{
    /// <summary>The name that a result gives for it.</summary>
    string Name { get; }

    /// <summary>The work so far, in nanoseconds as estimated from counts. The clock would make runs differ.</summary>
    double Effort { get; }

    /// <summary>An estimate of the effort that it still needs to end the matter; infinite if it has none.</summary>
    double Remaining { get; }

    /// <summary>Whether it is waiting for a piece of work.</summary>
    bool IsIdle => false;

    /// <summary>Tells its pool what is left of its piece, before it is paused or stopped.</summary>
    void Report()
    {
    }

    /// <summary>Null if the search must go on. An unknown outcome means that it has nothing more to give.</summary>
    Outcome? Advance();
}
