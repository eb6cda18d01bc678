namespace LcpMilp.Modelling.Bridges;

/// <summary>
/// An objective that is linear in x ∈ [0, 1] once the other variables are fixed has a minimum with x binary.
/// Needs: the first factor of every product is such an x. Emits: the same model with those factors integer.
/// </summary>
internal sealed class BinaryVertexBridge() : Bridge("binary-vertices", ModelFeatures.Products)
{
    public override BridgedModel Apply(Model model)
    {
        var builder = ModelBuilder.From(model);
        foreach (var product in model.Products)
        {
            builder.IsInteger[product.First] = true;
        }

        return BridgedModel.Extending(model, builder.Build());
    }
}
