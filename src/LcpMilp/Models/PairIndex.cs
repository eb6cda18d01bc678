namespace LcpMilp.Models;

/// <summary>The pairs of each variable, turned so that the variable's own side comes first. A binary's pair is listed twice.</summary>
internal sealed class PairIndex
{
    private readonly int[] start;
    private readonly Pair[] turned;

    public PairIndex(PairedSystem system)
    {
        start = new int[system.Variables + 1];
        turned = new Pair[2 * system.Pairs.Length];
        foreach (var (first, second) in system.Pairs)
        {
            start[first.Variable]++;
            start[second.Variable]++;
        }

        for (int v = 0; v < system.Variables; v++)
        {
            start[v + 1] += start[v];
        }

        foreach (var (first, second) in system.Pairs)
        {
            turned[--start[first.Variable]] = new Pair(first, second);
            turned[--start[second.Variable]] = new Pair(second, first);
        }
    }

    public ReadOnlySpan<Pair> PairsOf(int variable) => new(turned, start[variable], start[variable + 1] - start[variable]);
}
