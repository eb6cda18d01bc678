using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Formulations;

/// <summary>K with zᵢ ≤ Uᵢsᵢ and wᵢ ≤ Vᵢ(1 − sᵢ) for binary s: the SOS1 model with its sets written out.</summary>
/// <param name="chosen">
/// The user's M, which is U and V wherever the problem has no lower one. Null takes them from <see cref="GapLimits"/>.
/// </param>
internal sealed class BigMFormulation(double? chosen = null) : Formulation("big-m", ModelFeatures.None, new IntegerBridge())
{
    internal override double? ChosenLimit => chosen;

    internal override bool NeedsBounds => chosen is null;

    internal override bool TakesLpcc => true;

    internal override EncodedModel Encode(ModelSource source)
    {
        var sets = Sos1.Encode(source)!;
        var model = chosen is { } limit ? Capped(sets.Model, limit) : sets.Model;
        return sets with { Model = new Sos1Bridge().Apply(model).Model, FirstSwitch = model.VariableCount };
    }

    private static Model Capped(Model model, double limit)
    {
        var builder = ModelBuilder.From(model);
        foreach (var (first, second) in model.Sos1Sets)
        {
            builder.Upper[first] = Math.Min(builder.Upper[first], limit);
            builder.Upper[second] = Math.Min(builder.Upper[second], limit);
        }

        return builder.Build();
    }
}
