using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Formulations;

/// <summary>K with one SOS1 set {zᵢ, wᵢ} per pair, and the problem's own objective if it has one. Every point of it is a solution.</summary>
internal sealed class Sos1Formulation() : Formulation("sos1", ModelFeatures.Sos1, new Sos1Bridge())
{
    internal override bool TakesLpcc => true;

    internal override EncodedModel Encode(ModelSource source)
    {
        var model = new GapModel(source);
        model.Builder.Sos1Sets.AddRange(model.Gaps);
        return model.Finish();
    }
}
