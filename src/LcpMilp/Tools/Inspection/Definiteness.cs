namespace LcpMilp;

/// <summary>The signs that xᵀMx takes. M need not be symmetric.</summary>
public enum Definiteness
{
    /// <summary>The test was too costly, or the problem has no matrix M.</summary>
    NotDecided,

    /// <summary>Positive for every x but zero.</summary>
    PositiveDefinite,

    /// <summary>Never negative, and zero for some x other than zero. A skew-symmetric matrix is counted here.</summary>
    PositiveSemidefinite,

    /// <summary>Negative for every x but zero.</summary>
    NegativeDefinite,

    /// <summary>Never positive, and zero for some x other than zero.</summary>
    NegativeSemidefinite,

    /// <summary>Both positive and negative.</summary>
    Indefinite,
}
