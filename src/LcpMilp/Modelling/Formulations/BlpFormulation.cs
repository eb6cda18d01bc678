using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Formulations;

/// <summary>min Σ (1 − xᵢ)zᵢ + xᵢwᵢ over K with 0 ≤ x ≤ 1: a bilinear program with the same minimum as <see cref="MiblpFormulation"/>.</summary>
internal sealed class BlpFormulation() : Formulation("blp", ModelFeatures.Products, new BinaryVertexBridge(), new McCormickBridge())
{
    internal override EncodedModel Encode(ModelSource source) => new GapModel(source).FinishWithSwitchedGaps(isInteger: false);
}
