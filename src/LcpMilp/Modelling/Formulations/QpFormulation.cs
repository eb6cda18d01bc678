using LcpMilp.Modelling;

namespace LcpMilp.Formulations;

/// <summary>min zᵀw over K. The minimum is zero exactly at the solutions. No bridge makes it linear, as neither factor is binary.</summary>
internal sealed class QpFormulation() : Formulation("qp", ModelFeatures.Products)
{
    internal override EncodedModel Encode(ModelSource source)
    {
        var model = new GapModel(source);
        model.Builder.Products.AddRange(model.Gaps.Select(gaps => new Product(gaps.First, gaps.Second, 1)));
        model.Builder.ObjectiveFloor = 0;
        return model.Finish() with { Goal = Goal.Zero };
    }
}
