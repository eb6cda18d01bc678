namespace LcpMilp.Pivoting;

/// <summary>A basis in two bits per variable, so that an open node holds no tableau.</summary>
internal readonly struct SavedBasis
{
    private const int PerWord = 32;
    private const ulong IsBasic = 1;
    private const ulong IsAtUpper = 2;

    private readonly ulong[] words;

    public SavedBasis(Vertex vertex)
    {
        int[] place = vertex.Tableau.Place;
        words = new ulong[(place.Length + PerWord - 1) / PerWord];
        for (int v = 0; v < place.Length; v++)
        {
            ulong state = place[v] >= 0 ? IsBasic : vertex.SlotValue[~place[v]] > vertex.System.Lower[v] ? IsAtUpper : 0;
            words[v / PerWord] |= state << (2 * v);
        }
    }

    public static long Bytes(PairedSystem system) => 32 + (system.Variables / 4);

    /// <summary>Moves the vertex to this basis, under the bounds that the vertex holds.</summary>
    public void Restore(Vertex vertex, Span<bool> basicScratch, Span<double> valueScratch)
    {
        for (int v = 0; v < basicScratch.Length; v++)
        {
            ulong state = words[v / PerWord] >> (2 * v);
            basicScratch[v] = (state & IsBasic) != 0;
            valueScratch[v] = basicScratch[v] ? 0 : (state & IsAtUpper) != 0 ? vertex.Upper[v] : vertex.Lower[v];
        }

        vertex.Rebase(basicScratch, valueScratch);
    }
}
