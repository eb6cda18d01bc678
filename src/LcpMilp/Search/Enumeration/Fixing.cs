using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>A node's fixed sides as a list that shares its tail with the parent's.</summary>
internal sealed class Fixing(Fixing? parent, Side side)
{
    public const int Bytes = 32;

    public Fixing? Parent { get; } = parent;

    public Side Side { get; } = side;

    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    /// <summary>Changes the bounds of a vertex from one node's to another's, touching only the sides in which they differ.</summary>
    public static void Switch(Vertex vertex, Fixing? from, Fixing? to)
    {
        var shared = to;
        while (from != shared)
        {
            if (from is not null && from.Depth >= (shared?.Depth ?? 0))
            {
                vertex.Release(from.Side.Variable);
                from = from.Parent;
            }
            else
            {
                shared = shared?.Parent;
            }
        }

        for (; to is not null && to != shared; to = to.Parent)
        {
            vertex.Fix(to.Side);
        }
    }
}
