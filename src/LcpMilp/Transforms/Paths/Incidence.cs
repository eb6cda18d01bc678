using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Sums of one or two terms, read as the arcs of a graph whatever their signs and units. With each unknown's factors multiplied by its
/// weight, a sum is its arc's unit times tail − head.
/// </summary>
internal sealed record Incidence((int Tail, int Head, double Unit)[] Arcs, Dictionary<int, double> Weights)
{
    /// <summary>The node that a sum of one term leaves out.</summary>
    public const int Ground = -1;

    /// <summary>Null unless there are such weights, and the unknowns hang together.</summary>
    public static Incidence? Of(Term[][] sums)
    {
        if (!Array.TrueForAll(sums, sum => sum.Length is 1 or 2))
        {
            return null;
        }

        var sumsWith = sums.SelectMany((sum, a) => sum.Select(term => (term.Unknown, a))).ToLookup(each => each.Unknown, each => each.a);
        var arcs = new (int, int, double)[sums.Length];
        Dictionary<int, double> weights = new() { [sums[0][0].Unknown] = 1 };
        for (Queue<int> open = new(weights.Keys); open.TryDequeue(out int node);)
        {
            foreach (int a in sumsWith[node])
            {
                var (own, far) = sums[a][0].Unknown == node ? (sums[a][0], sums[a][^1]) : (sums[a][1], sums[a][0]);
                double unit = weights[node] * own.Factor;
                int other = sums[a].Length == 1 ? Ground : far.Unknown;
                if (other != Ground && weights.TryAdd(other, -unit / far.Factor))
                {
                    open.Enqueue(other);
                }

                if (other != Ground && !(Math.Abs(unit + (weights[other] * far.Factor)) <= Rounding.Margin * Math.Abs(unit)))
                {
                    return null;
                }

                arcs[a] = unit > 0 ? (node, other, unit) : (other, node, -unit);
            }
        }

        return weights.Count == sumsWith.Count ? new Incidence(arcs, weights) : null;
    }
}
