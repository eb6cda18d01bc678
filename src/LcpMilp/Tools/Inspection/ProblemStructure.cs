namespace LcpMilp;

/// <summary>What M is the matrix of, once its rows are scaled by positive factors, which changes no solution.</summary>
public enum ProblemStructure
{
    /// <summary>The test was too costly, or the problem has no matrix M.</summary>
    NotDecided,

    /// <summary>None of the others was found.</summary>
    General,

    /// <summary>The optimality conditions of a linear program: M = [0 −Aᵀ; A 0], in any order.</summary>
    LinearProgram,

    /// <summary>
    /// Those of a convex quadratic program: M = [P −Aᵀ; A G] with P and G symmetric and positive semidefinite, so that negating the
    /// multipliers' rows makes M symmetric quasi-definite. There may be no multipliers.
    /// </summary>
    ConvexQuadraticProgram,

    /// <summary>The conditions for a stationary point of a quadratic program whose P is not positive semidefinite.</summary>
    NonconvexQuadraticProgram,

    /// <summary>M is positive semidefinite but belongs to no one program, as in a market with several firms.</summary>
    Monotone,
}
