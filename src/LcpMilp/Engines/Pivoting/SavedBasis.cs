using System.Numerics;
using LcpMilp.Models;

namespace LcpMilp.Pivoting;

/// <summary>A basis in two bits per variable, so that an open node holds no tableau.</summary>
internal readonly struct SavedBasis
{
    private const int PerWord = 32;
    private const ulong IsBasic = 1;
    private const ulong IsAtUpper = 2;
    private const ulong IsAtZero = 3;

    private readonly ulong[] words;

    public SavedBasis(Vertex vertex)
    {
        int[] place = vertex.Tableau.Place;
        words = new ulong[(place.Length + PerWord - 1) / PerWord];
        for (int v = 0; v < place.Length; v++)
        {
            double value = vertex.ValueOf(v);
            ulong state = place[v] >= 0 ? IsBasic : value <= vertex.System.Lower[v] ? 0 : value == 0 ? IsAtZero : IsAtUpper;
            words[v / PerWord] |= state << (2 * v);
        }
    }

    public SavedBasis(ulong[] words) => this.words = words;

    /// <summary>Checkpoints hold these, so their meaning must not change.</summary>
    public ulong[] Words => words;

    /// <summary>The basis of another kind of program, which gives its four states a meaning of its own.</summary>
    public static SavedBasis Of<T>(T[] states, Func<T, ulong> bits)
    {
        ulong[] words = new ulong[(states.Length + PerWord - 1) / PerWord];
        for (int v = 0; v < states.Length; v++)
        {
            words[v / PerWord] |= bits(states[v]) << (2 * v);
        }

        return new SavedBasis(words);
    }

    public ulong StateOf(int variable) => (words[variable / PerWord] >> (2 * variable)) & 3;

    /// <summary>Grows with the exchanges that lead from here to another basis of the same program.</summary>
    public int DistanceTo(SavedBasis other)
    {
        int distance = 0;
        for (int k = 0; k < words.Length; k++)
        {
            distance += BitOperations.PopCount(words[k] ^ other.words[k]);
        }

        return distance;
    }

    public static long Bytes(PairedSystem system) => 32 + (system.Variables / 4);

    /// <summary>Moves the vertex to this basis, under the bounds that the vertex holds.</summary>
    public void Restore(Vertex vertex, Span<bool> basicScratch, Span<double> valueScratch)
    {
        for (int v = 0; v < basicScratch.Length; v++)
        {
            ulong state = StateOf(v);
            basicScratch[v] = state == IsBasic;
            valueScratch[v] = state == 0 ? vertex.Lower[v] : state == IsAtUpper ? vertex.Upper[v] : 0;
        }

        vertex.Rebase(basicScratch, valueScratch);
    }
}
