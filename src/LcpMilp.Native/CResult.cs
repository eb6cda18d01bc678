using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_error</c>.</summary>
internal enum ErrorKind
{
    None,
    InvalidInput,
    Unsupported,
    File,
    OutOfMemory,
    Internal,
}

/// <summary><c>lcpmilp_result</c>. A new field goes at the end.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CResult
{
    public ErrorKind Error;
    public SolveStatus Status;

    /// <summary>0 for none, or else one more than the <see cref="StopReason"/>.</summary>
    public int Reason;
    public int Proven;
    public byte* Message;
    public byte* StatusName;
    public byte* ReasonName;
    public byte* Method;
    public long Count;
    public int Length;
    public int YLength;
    public double* Z;
    public double* W;
    public double* X;
    public double* Y;
    public double* Payoffs;
    public double* Ray;
    public double Residual;
    public double Objective;
    public double Bound;
    public double Gap;
    public double Seconds;
    public long Pivots;
    public long Nodes;
    public int Complete;
    public int Finite;
    public double* Nearest;
    public double NearestResidual;
    public int NearestLength;
    public int OneSided;
    public double* RowDuals;
    public double* ReducedCosts;
    public int RowCount;
}
