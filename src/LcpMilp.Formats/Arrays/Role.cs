namespace LcpMilp.Formats.Arrays;

/// <summary>What a file is expected to hold.</summary>
internal enum Role
{
    /// <summary>A whole problem. A lone array is n by n + 1: M, then q.</summary>
    Problem,

    /// <summary>The square matrix M.</summary>
    Matrix,

    /// <summary>One row or column.</summary>
    Vector,
}
