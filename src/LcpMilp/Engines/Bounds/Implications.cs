using System.Runtime.CompilerServices;
using LcpMilp.Models;

namespace LcpMilp.Engines;

/// <summary>
/// For each side, the sides that hold in every solution in which it does not. Those are its partners, and one step further: a partner
/// that rests on one of its two bounds is off the other, so whatever that is paired with holds too.
/// </summary>
internal sealed class Implications
{
    /// <summary>The second step is not taken through a side with more partners, which keeps the lists linear in the pairs.</summary>
    private const int MostSecondPartners = 4;

    /// <summary>Bounds that differ by less than this share may be equal but for rounding.</summary>
    private const double Distinct = 1e-9;

    private readonly int[] start;
    private readonly Side[] implied;

    public Implications(PairedSystem system)
    {
        var index = new PairIndex(system);
        var found = new List<Side>(2 * system.Pairs.Length);
        int[] listedFor = new int[2 * system.Variables];
        listedFor.AsSpan().Fill(-1);
        start = new int[listedFor.Length + 1];
        for (int code = 0; code < listedFor.Length; code++)
        {
            AddPartners(new Side(code), code);
            for (int k = start[code], direct = found.Count; k < direct; k++)
            {
                int v = found[k].Variable;
                bool hasTwoBounds = system.Upper[v] - system.Lower[v] > Distinct * (Math.Abs(system.Upper[v]) + Math.Abs(system.Lower[v]));
                if (hasTwoBounds && index.PairsOf(v).Length <= MostSecondPartners)
                {
                    AddPartners(new Side(found[k].Code ^ 1), code);
                }
            }

            start[code + 1] = found.Count;
            Longest = Math.Max(Longest, found.Count - start[code]);
        }

        implied = [.. found];

        void AddPartners(Side side, int owner)
        {
            foreach (var (own, other) in index.PairsOf(side.Variable))
            {
                if (own == side && listedFor[other.Code] != owner)
                {
                    listedFor[other.Code] = owner;
                    found.Add(other);
                }
            }
        }
    }

    /// <summary>The length of the longest list.</summary>
    public int Longest { get; }

    /// <summary>Empty for a side that is in no pair, which includes those of rows added to the system later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Side> Of(Side side) =>
        side.Code + 1 < start.Length ? new(implied, start[side.Code], start[side.Code + 1] - start[side.Code]) : [];
}
