namespace LcpMilp;

/// <summary>What <see cref="Verifier"/> found.</summary>
public sealed class Verification
{
    internal Verification(bool holds, SolveStatus claim, bool isExact, string message)
    {
        Holds = holds;
        Claim = claim;
        IsExact = isExact;
        Message = message;
    }

    /// <summary>Whether the proof or answer passed.</summary>
    public bool Holds { get; }

    /// <summary>What it claims; <see cref="SolveStatus.Unknown"/> for a proof without a readable header.</summary>
    public SolveStatus Claim { get; }

    /// <summary>True for a proof, which is checked without rounding; false for a point, which is checked to a tolerance.</summary>
    public bool IsExact { get; }

    /// <summary>One line: what was shown, or the first line, pair or row that fails and why. Its wording may change.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
