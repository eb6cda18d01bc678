using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>Receives a <see cref="Refutation"/>'s tree in order: a branch, the subtree of its pair's first side, then that of its second.</summary>
internal interface IRefutationSink
{
    void Branch(int pair);

    /// <summary>Offers the leaf whose ray is in <see cref="Engine.Farkas"/>, in scaled units. False sends the node to exact arithmetic.</summary>
    bool TryLeaf(Engine engine, Vertex vertex);

    /// <summary>A leaf with an exact ray, in scaled units.</summary>
    void Leaf(Engine engine, (int Row, Rational Multiplier)[] ray);

    /// <summary>The lines written since the last call.</summary>
    byte[] TakeText();
}
