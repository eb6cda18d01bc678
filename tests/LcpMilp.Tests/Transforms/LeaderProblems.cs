using LcpMilp.Models;

namespace LcpMilp.Tests.Transforms;

public enum Follower
{
    Linear,

    /// <summary>Its cost has a square of each quantity.</summary>
    Curved,

    /// <summary>Price takers on a demand curve, whose price has no variable of its own.</summary>
    PriceWrittenOut,
}

/// <summary>Bilevel problems whose leader earns price times quantity.</summary>
internal static class LeaderProblems
{
    public static Lpcc Next(Random random, Follower follower, int goods, bool isNoisy)
    {
        double Number() => random.Next(5, 40) / (isNoisy ? 7.0 : 10);
        return follower == Follower.PriceWrittenOut ? Market(goods, Number) : Tolls(goods, follower == Follower.Curved, Number);
    }

    /// <summary>The follower meets a demand at the least cost, and the leader sets a toll on each good but the first.</summary>
    private static Lpcc Tolls(int goods, bool isCurved, Func<double> number)
    {
        var draft = new LpccDraft();
        List<MatrixEntry> revenue = [];
        List<(int, double)> supply = [];
        int price = draft.AddVariable();
        double weight = number();
        for (int good = 0; good < goods; good++)
        {
            int amount = draft.AddVariable(cost: number() / 10);
            supply.Add((amount, number()));
            List<(int, double)> margin = [(price, -supply[^1].Item2), (amount, isCurved ? number() : 0)];
            if (good > 0)
            {
                int toll = draft.AddVariable(0, number());
                margin.Add((toll, 1));
                revenue.AddRange(new MatrixEntry(toll, amount, -weight), new MatrixEntry(amount, toll, -weight));
            }

            draft.Pairs.Add(new ComplementaryPair(amount, draft.AddGap(margin, number())));
        }

        draft.Pairs.Add(new ComplementaryPair(price, draft.AddGap(supply, -number())));
        return draft.Build(revenue);
    }

    /// <summary>The price is 10 − slope × all sales, and each follower has a capacity.</summary>
    private static Lpcc Market(int sellers, Func<double> number)
    {
        var draft = new LpccDraft();
        double slope = number();
        int own = draft.AddVariable(0, 5, cost: number() - 10);
        int[] others = [.. Enumerable.Range(1, sellers - 1).Select(_ => draft.AddVariable())];
        List<MatrixEntry> revenue = [new(own, own, (2 * slope) + number())];
        foreach (int other in others)
        {
            int rent = draft.AddVariable();
            revenue.AddRange(new MatrixEntry(own, other, slope), new MatrixEntry(other, own, slope));
            int loss = draft.AddGap([(own, slope), .. others.Select(j => (j, slope)), (rent, 1)], number() - 10);
            draft.Pairs.Add(new ComplementaryPair(other, loss));
            draft.Pairs.Add(new ComplementaryPair(rent, draft.AddGap([(other, -1)], number())));
        }

        return draft.Build(revenue);
    }
}
