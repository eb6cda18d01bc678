using System.Collections.Immutable;
using LcpMilp.Knapsacks;

namespace LcpMilp;

/// <summary>The NP-hard problem of choosing items whose weights sum to a target, and its reductions to an LCP.</summary>
public sealed class Knapsack
{
    private const int LargestRandomWeight = 50;

    private Knapsack(ImmutableArray<int> weights, long target)
    {
        Weights = weights;
        Target = target;
    }

    /// <summary>The weight of each item.</summary>
    public ImmutableArray<int> Weights { get; }

    /// <summary>The sum to reach.</summary>
    public long Target { get; }

    /// <summary>Makes a knapsack from positive weights, which are copied.</summary>
    /// <exception cref="InvalidProblemException">There is no item, a weight is not positive, or the target is negative or above 2⁵³.</exception>
    public static Knapsack FromWeights(IEnumerable<int> weights, long target)
    {
        ArgumentNullException.ThrowIfNull(weights);
        ImmutableArray<int> copy = [.. weights];
        if (copy.IsEmpty || copy.Min() < 1)
        {
            throw new InvalidProblemException("a knapsack needs at least one item, and every weight must be positive");
        }

        return target is >= 0 and <= 1L << 53
            ? new Knapsack(copy, target)
            : throw new InvalidProblemException($"the target {target} is not from 0 to 2^53");
    }

    /// <summary>Draws weights from 1 to 50, and sums some of them to get a target that can be reached.</summary>
    /// <param name="itemCount">The number of items; see <see cref="ItemCount"/>.</param>
    /// <param name="fill">The share of the items that make up the target, from 0 to 1.</param>
    /// <param name="seed">The same seed gives the same knapsack.</param>
    public static Knapsack Random(int itemCount, double fill, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(itemCount);
        if (fill is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(fill), fill, "The fill must be from 0 to 1.");
        }

        var random = new Random(seed);
        int[] weights = [.. Enumerable.Range(0, itemCount).Select(_ => random.Next(1, LargestRandomWeight + 1))];
        int[] shuffled = [.. weights];
        random.Shuffle(shuffled);
        return new Knapsack([.. weights], shuffled.Take((int)Math.Round(itemCount * fill)).Sum(weight => (long)weight));
    }

    /// <summary>The most items whose reduction in this form has at most this order.</summary>
    public static int ItemCount(KnapsackForm form, int order) => Math.Max(0, order - 2) / Reductions.PairsPerItem(form);

    /// <summary>An LCP whose solutions are the ways to reach the target.</summary>
    public Lcp ToLcp(KnapsackForm form) => form switch
    {
        KnapsackForm.Form1Nsd => Reductions.Form1(this, definite: true),
        KnapsackForm.Form1Indefinite => Reductions.Form1(this, definite: false),
        KnapsackForm.Form2 => Reductions.Form2(this),
        KnapsackForm.Form3 => Reductions.Form3(this),
        _ => throw new ArgumentOutOfRangeException(nameof(form)),
    };

    /// <summary>The items, by index from 0, that a solution of <see cref="ToLcp"/> chooses.</summary>
    /// <exception cref="ArgumentException"><paramref name="z"/> has the wrong length, or its items do not sum to the target.</exception>
    public ImmutableArray<int> ChosenItems(KnapsackForm form, IReadOnlyList<double> z)
    {
        ArgumentNullException.ThrowIfNull(z);
        int stride = Reductions.PairsPerItem(form);
        int order = (stride * Weights.Length) + 2;
        if (z.Count != order)
        {
            throw new ArgumentException($"z has {Counted.Of(z.Count, "entry")}, but the LCP has order {order}.", nameof(z));
        }

        // A chosen item's z is 1, or its weight in FORM2; any other item's is 0.
        ImmutableArray<int> chosen = [.. Enumerable.Range(0, Weights.Length).Where(item => z[stride * item] > 0.5)];
        long sum = chosen.Sum(item => (long)Weights[item]);
        return sum == Target ? chosen : throw new ArgumentException($"The items that z chooses weigh {sum}, not {Target}.", nameof(z));
    }
}
