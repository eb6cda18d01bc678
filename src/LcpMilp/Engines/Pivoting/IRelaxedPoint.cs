using LcpMilp.Models;

namespace LcpMilp.Pivoting;

/// <summary>A point of a system's relaxation, and the bounds of the node that it belongs to. Everything is by variable.</summary>
internal interface IRelaxedPoint
{
    double[] Lower { get; }

    double[] Upper { get; }

    double ValueOf(int variable);

    /// <summary>How far the side is from holding.</summary>
    double Gap(Side side);

    /// <summary>Whether the bounds force the side to hold.</summary>
    bool IsFixed(Side side);

    void SetBounds(int variable, double lower, double upper);
}

/// <summary>Such a point with a tableau, so that a copy of it saves the pivots that led there.</summary>
internal interface IBasicPoint : IRelaxedPoint, IDisposable
{
    Tableau Tableau { get; }

    IBasicPoint NewTwin();

    /// <summary>The other must be a twin.</summary>
    void CopyFrom(IBasicPoint other);
}
