using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Formulations;

/// <summary>min Σ (1 − xᵢ)zᵢ + xᵢwᵢ over K with x binary. The minimum over x is Σ min(zᵢ, wᵢ), which is zero exactly at the solutions.</summary>
internal sealed class MiblpFormulation() : Formulation("miblp", ModelFeatures.Products, new McCormickBridge())
{
    internal override EncodedModel Encode(ModelSource source) => new GapModel(source).FinishWithSwitchedGaps(isInteger: true);
}
