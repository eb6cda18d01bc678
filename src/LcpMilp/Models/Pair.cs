namespace LcpMilp.Models;

/// <summary>Two sides of which at least one must hold. The two bounds of one variable make it a binary.</summary>
internal readonly record struct Pair(Side First, Side Second)
{
    public bool IsBinary => First.Variable == Second.Variable;

    /// <summary>The pairs of a model in which each variable has moved to its image.</summary>
    public static Pair[] Renamed(ReadOnlySpan<Pair> pairs, int[] image)
    {
        var renamed = new Pair[pairs.Length];
        for (int p = 0; p < renamed.Length; p++)
        {
            renamed[p] = new Pair(pairs[p].First.On(image[pairs[p].First.Variable]), pairs[p].Second.On(image[pairs[p].Second.Variable]));
        }

        return renamed;
    }
}
