using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>The objective values that tell a solution: at most the target for one, at least the miss for surely none.</summary>
internal readonly record struct Goal(double Target, double Miss)
{
    /// <summary>For an objective that is zero at solutions and positive elsewhere, on data of about unit size.</summary>
    public static Goal Zero { get; } = new(1e-6, 1e-4);
}

/// <summary>A model whose first variables are the system's columns, with what it takes to read its points and to cut them off.</summary>
internal sealed record EncodedModel(Model Model, Pair[] Pairs)
{
    /// <summary>Null where every point of the model is complementary.</summary>
    public Goal? Goal { get; init; }

    /// <summary>The first of one variable per pair that is 0 where its first side holds and 1 where its second does.</summary>
    public int? FirstSwitch { get; init; }

    /// <summary>For a model without switches: the two gap variables of each pair.</summary>
    public ComplementaryPair[] Gaps { get; init; } = [];

    /// <summary>The variable that the columns have been multiplied by.</summary>
    public int? Multiplier { get; init; }

    public double[] Columns(IReadOnlyList<double> values, int count) =>
        [.. values.Take(count).Select(value => Multiplier is { } t ? value / values[t] : value)];

    /// <summary>The side of each pair that a point of the model claims.</summary>
    public Side[] Sides(IReadOnlyList<double> values) => [.. Pairs.Select((pair, k) =>
    {
        bool second = FirstSwitch is { } first ? values[first + k] > 0.5 : IsSecondSmaller(Gaps[k], values);
        return second ? pair.Second : pair.First;
    })];

    /// <summary>The same model in which at least one of these pairs takes its other side.</summary>
    /// <param name="sides">The side of every pair.</param>
    /// <param name="pairs">The pairs whose sides are not to hold all together.</param>
    public EncodedModel Excluding(Side[] sides, int[] pairs)
    {
        var builder = ModelBuilder.From(Model);
        int cut = Model.RowCount, seconds = 0;
        foreach (int k in pairs)
        {
            bool second = sides[k] != Pairs[k].First;
            if (FirstSwitch is { } first)
            {
                builder.Term(first + k, second ? -1 : 1);
                seconds += second ? 1 : 0;
            }
            else
            {
                int turned = builder.AddVariable(new Label("turned", cut, k), 0, 1);
                builder.Sos1Sets.Add(new ComplementaryPair(turned, second ? Gaps[k].First : Gaps[k].Second));
                builder.Term(turned, 1);
            }
        }

        builder.AtLeast(1 - seconds, new Label("cut", cut));
        return this with { Model = builder.Build() };
    }

    /// <summary>Of two gaps that are both zero, one that is always zero is taken, which leaves the other free to grow.</summary>
    private bool IsSecondSmaller(ComplementaryPair gaps, IReadOnlyList<double> values) =>
        Model.Upper[gaps.First] > 0 && (Model.Upper[gaps.Second] == 0 || values[gaps.Second] < values[gaps.First]);
}
