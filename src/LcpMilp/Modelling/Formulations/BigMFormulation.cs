using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Formulations;

/// <summary>K with zᵢ ≤ Uᵢsᵢ and wᵢ ≤ Vᵢ(1 − sᵢ) for binary s: the SOS1 model with its sets written out. U and V come from <see cref="GapLimits"/>.</summary>
internal sealed class BigMFormulation() : Formulation("big-m", ModelFeatures.None, new IntegerBridge())
{
    internal override bool NeedsBounds => true;

    internal override bool TakesLpcc => true;

    internal override EncodedModel Encode(ModelSource source)
    {
        var sets = Sos1.Encode(source)!;
        return sets with { Model = new Sos1Bridge().Apply(sets.Model).Model, FirstSwitch = sets.Model.VariableCount };
    }
}
