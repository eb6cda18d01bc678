using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>A piece is the polyhedron in which one chosen side of every pair holds. All of its points are complementary.</summary>
internal static class Pieces
{
    /// <summary>Releases every side.</summary>
    public static void Leave(Vertex vertex)
    {
        foreach (var (first, second) in vertex.System.Pairs)
        {
            vertex.Release(first.Variable);
            vertex.Release(second.Variable);
        }
    }
}
