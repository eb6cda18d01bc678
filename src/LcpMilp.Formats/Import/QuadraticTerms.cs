using System.Runtime.InteropServices;

namespace LcpMilp.Formats.Import;

/// <summary>Sums terms of the form weight · xᵢ · xⱼ into the symmetric Q of ½xᵀQx.</summary>
internal sealed class QuadraticTerms
{
    /// <summary>A term's key is i · Stride + j with i ≤ j. A stride of 2³² would hash every diagonal term alike.</summary>
    private const long Stride = ReadLimits.Order;

    private readonly Dictionary<long, double> weights = [];

    public void Add(int first, int second, double weight)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(weights, KeyOf(first, second), out bool exists) += weight;
        if (!exists)
        {
            ReadLimits.RequireEntries(2L * weights.Count, "the quadratic objective");
        }
    }

    /// <summary>Null if every term is zero.</summary>
    public ProblemMatrix? ToMatrix(int order)
    {
        var entries = new List<MatrixEntry>(2 * weights.Count);
        foreach (var (key, weight) in weights)
        {
            var (i, j) = ((int)(key / Stride), (int)(key % Stride));
            entries.Add(new MatrixEntry(i, j, weight));
            entries.Add(new MatrixEntry(j, i, weight));
        }

        var matrix = ProblemMatrix.FromEntries(order, order, entries);
        return matrix.NonzeroCount > 0 ? matrix : null;
    }

    private static long KeyOf(int first, int second) => (Math.Min(first, second) * Stride) + Math.Max(first, second);
}
