using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Search;

/// <summary>A piece is the polyhedron in which one chosen side of every pair holds. All of its points are complementary.</summary>
internal static class Pieces
{
    /// <summary>Whether neither side of the pair is fixed.</summary>
    public static bool IsOpen(IRelaxedPoint point, Pair pair) => !point.IsFixed(pair.First) && !point.IsFixed(pair.Second);

    /// <summary>The side of every pair that has the smaller gap.</summary>
    public static Side[] Nearest(PairedSystem system, Func<Side, double> gap) =>
        Array.ConvertAll(system.Pairs, pair => gap(pair.First) <= gap(pair.Second) ? pair.First : pair.Second);

    public static Side[] Nearest(PairedSystem system, ReadOnlySpan<double> columns)
    {
        double[] values = [.. columns, .. new double[system.Rows]];
        for (int i = 0; i < system.Rows; i++)
        {
            values[system.Columns + i] = Residuals.Row(system.Matrix, i, system.Constant[i], columns).Value;
        }

        return Nearest(system, side => side.Sign * (values[side.Variable] - system.Anchor(side)));
    }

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
