using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>The start of most formulations: K, with a variable for each gap of each pair. In an LCP that is w = q + Mz with z, w ≥ 0.</summary>
internal sealed class GapModel
{
    private readonly ModelSource source;

    public GapModel(ModelSource source)
    {
        this.source = source;
        var system = source.System;
        Builder = new ModelBuilder(source.Name);
        source.AddColumns(Builder);
        var known = new Dictionary<Side, int>();
        int GapOf(Side side) => known.TryGetValue(side, out int gap)
            ? gap
            : known[side] = source.IsSignOfColumn(side) && !side.IsUpper ? side.Variable : AddGap(side, source.NameOf(side));

        // A side that is paired with itself gets a second variable, since an SOS1 set needs two.
        Gaps = [.. system.Pairs.Select((pair, k) =>
            new ComplementaryPair(GapOf(pair.First), pair.First == pair.Second ? AddGap(pair.First, $"twin{k}") : GapOf(pair.Second)))];
        for (int i = 0; i < system.Rows; i++)
        {
            if (!known.ContainsKey(Side.Lower(system.Columns + i)) && !known.ContainsKey(Side.Upper(system.Columns + i)))
            {
                source.AddRow(Builder, i);
            }
        }

        if (source.Limits is { } limits)
        {
            Bound(limits);
        }
    }

    public ModelBuilder Builder { get; }

    public ComplementaryPair[] Gaps { get; }

    public EncodedModel Finish() => new(Builder.Build(), source.System.Pairs) { Gaps = Gaps };

    /// <summary>Finishes with the objective Σ (1 − x)·first gap + x·second gap, which is zero exactly at complementary points.</summary>
    public EncodedModel FinishWithSwitchedGaps(bool isInteger)
    {
        int firstSwitch = Builder.Lower.Count;
        for (int k = 0; k < Gaps.Length; k++)
        {
            var (first, second) = Gaps[k];
            bool firstHolds = Builder.Upper[first] == 0, secondHolds = !firstHolds && Builder.Upper[second] == 0;
            int x = Builder.AddVariable(new Label("x", k), secondHolds ? 1 : 0, firstHolds ? 0 : 1, isInteger);
            Builder.Cost[first] += 1;
            Builder.Products.Add(new Product(x, first, -1));
            Builder.Products.Add(new Product(x, second, 1));
        }

        Builder.ObjectiveFloor = 0;
        return Finish() with { Goal = Goal.Zero, FirstSwitch = firstSwitch };
    }

    private int AddGap(Side side, string name)
    {
        var system = source.System;
        bool isNamedRow = side.Variable >= system.Columns && source.GivenName(side) is not null;
        string row = name;
        name = side.Variable < system.Columns || isNamedRow ? $"{name}_gap" : name;
        int gap = Builder.AddVariable(new Label(name), 0, system.Upper[side.Variable] - system.Lower[side.Variable]);
        source.GatherGap(Builder, side).Term(gap, -1).EqualTo(-source.GapConstant(side), new Label(isNamedRow ? row : $"define_{name}"));
        return gap;
    }

    private void Bound(GapLimits limits)
    {
        void Cap(int gap, Side side, Side other)
        {
            // Opposite a side that always holds, a gap needs no bound, so none is guessed.
            double limit = limits[other] == 0 ? limits[side] : Math.Min(limits[side], source.TrialLimit);
            Builder.Upper[gap] = Math.Min(Builder.Upper[gap], limit);
        }

        for (int k = 0; k < Gaps.Length; k++)
        {
            var (first, second) = source.System.Pairs[k];
            Cap(Gaps[k].First, first, second);
            Cap(Gaps[k].Second, second, first);
        }
    }
}
