using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The equation gap × gap = 0 for a pair of a column x and a row, multiplied out as in the reformulation-linearisation technique:
/// constant + Σ linear terms + x × Σ product terms = 0. A product of x with one of its own partners is linear.
/// </summary>
internal sealed record PairProduct(int Column, double Constant, (int Column, double Value)[] Linear, (int Column, double Value)[] Products)
{
    /// <summary>The equations of all such pairs.</summary>
    public static PairProduct[] AllOf(SearchSystem search)
    {
        int columns = search.System.Columns;
        return [.. from pair in search.System.Pairs
                   where pair.First.Variable < columns != pair.Second.Variable < columns
                   select pair.First.Variable < columns ? Of(search, pair.First, pair.Second) : Of(search, pair.Second, pair.First)];
    }

    /// <summary>(x − a) × (row − b) = 0, where a and b are the bounds that the sides name.</summary>
    private static PairProduct Of(SearchSystem search, Side own, Side other)
    {
        var system = search.System;
        var opposite = new Side(own.Code ^ 1);
        int x = own.Variable, row = other.Variable - system.Columns;
        double a = system.Anchor(own), level = system.Constant[row] - system.Anchor(other), constant = -a * level;
        List<(int, double)> linear = [(x, level)], products = [];
        for (int k = system.Matrix.RowStart[row]; k < system.Matrix.RowStart[row + 1]; k++)
        {
            var (z, value) = (system.Matrix.Columns[k], system.Matrix.Values[k]);
            linear.Add((z, -a * value));
            var (side, partner) = PartnerOn(search, own, z) is { } direct ? (own, direct) : (opposite, PartnerOn(search, opposite, z));
            if (partner is not { } known)
            {
                products.Add((z, value));
                continue;
            }

            // (x − p)(z − q) = 0 gives xz = qx + pz − pq.
            double p = system.Anchor(side), q = system.Anchor(known);
            linear.Add((x, value * q));
            linear.Add((z, value * p));
            constant -= value * p * q;
        }

        return new PairProduct(x, constant, [.. linear.Where(term => term.Item2 != 0)], [.. products]);
    }

    private static Side? PartnerOn(SearchSystem search, Side side, int variable)
    {
        foreach (var partner in search.Implications.Of(side))
        {
            if (partner.Variable == variable)
            {
                return partner;
            }
        }

        return null;
    }
}
