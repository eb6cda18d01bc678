using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>A piece is the polyhedron in which one chosen side of every pair holds. All of its points are complementary.</summary>
internal static class Pieces
{
    /// <summary>Whether neither side of the pair is fixed.</summary>
    public static bool IsOpen(Vertex vertex, Pair pair) => !vertex.IsFixed(pair.First) && !vertex.IsFixed(pair.Second);

    /// <summary>Fixes the nearer side of every pair.</summary>
    public static void Enter(Vertex vertex, Func<Side, double> gap) =>
        Array.ForEach(Array.ConvertAll(vertex.System.Pairs, pair => gap(pair.First) <= gap(pair.Second) ? pair.First : pair.Second), vertex.Fix);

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
