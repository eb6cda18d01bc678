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

    public static long Bytes(PairedSystem system) => 32 + (system.Variables / 4);

    /// <summary>Moves the vertex to this basis, under the bounds that the vertex holds.</summary>
    public void Restore(Vertex vertex, Span<bool> basicScratch, Span<double> valueScratch)
    {
        for (int v = 0; v < basicScratch.Length; v++)
        {
            ulong state = (words[v / PerWord] >> (2 * v)) & 3;
            basicScratch[v] = state == IsBasic;
            valueScratch[v] = state == 0 ? vertex.Lower[v] : state == IsAtUpper ? vertex.Upper[v] : 0;
        }

        vertex.Rebase(basicScratch, valueScratch);
    }
}
