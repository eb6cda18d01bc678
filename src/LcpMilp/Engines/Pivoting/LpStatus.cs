namespace LcpMilp.Pivoting;

/// <summary>How a run of the simplex method ended.</summary>
internal enum LpStatus
{
    /// <summary>Feasible, and optimal if there is a cost.</summary>
    Optimal,

    /// <summary>A Farkas ray passed its check.</summary>
    Infeasible,

    Unbounded,

    /// <summary>A limit of the solve was reached.</summary>
    Stopped,

    /// <summary>The dual simplex method passed the cutoff or used up its own pivot allowance.</summary>
    CutOff,

    /// <summary>Floating point could not settle it.</summary>
    Trouble,
}
