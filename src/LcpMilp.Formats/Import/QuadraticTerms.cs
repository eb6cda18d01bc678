using System.Runtime.InteropServices;
using LcpMilp.Modelling;

namespace LcpMilp.Formats.Import;

/// <summary>Sums terms of the form weight · xᵢ · xⱼ into the symmetric Q of ½xᵀQx.</summary>
internal sealed class QuadraticTerms
{
    /// <summary>A term's key is i · Stride + j with i ≤ j. A stride of 2³² would hash every diagonal term alike.</summary>
    private const long Stride = ReadLimits.Order;

    private readonly Dictionary<long, double> weights = [];

    public int Count => weights.Count;

    /// <summary>The terms that do not cancel, of the rows that have any.</summary>
    public static Dictionary<int, Product[]> OfRows(Dictionary<int, QuadraticTerms> rows) =>
        rows.Select(row => (row.Key, Products: row.Value.ToProducts())).Where(row => row.Products.Length > 0).ToDictionary();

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

    private Product[] ToProducts() =>
        [.. from term in weights
            where term.Value != 0
            orderby term.Key
            select double.IsFinite(term.Value)
                ? new Product((int)(term.Key / Stride), (int)(term.Key % Stride), term.Value)
                : throw new InvalidProblemException("a product in a row has a number that is too large")];

    private static long KeyOf(int first, int second) => (Math.Min(first, second) * Stride) + Math.Max(first, second);
}
