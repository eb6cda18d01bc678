namespace LcpMilp.Modelling.Bridges;

/// <summary>
/// For a binary x and 0 ≤ v ≤ U, p = xv exactly if 0 ≤ p ≤ v, p ≤ Ux and p ≥ v − U(1 − x).
/// Needs: every product is of that kind, unless its x is fixed. Emits: a variable p and three rows per product.
/// </summary>
internal sealed class McCormickBridge() : Bridge("mccormick", ModelFeatures.Products)
{
    public override BridgedModel Apply(Model model)
    {
        var builder = ModelBuilder.From(model);
        builder.Products.Clear();
        for (int k = 0; k < model.Products.Length; k++)
        {
            var (x, v, coefficient) = model.Products[k];
            if (model.Lower[x] == model.Upper[x])
            {
                builder.Cost[v] += coefficient * model.Lower[x];
                continue;
            }

            double limit = model.Upper[v];
            int p = builder.AddVariable(new Label($"{model.VariableName(x)}_times_{model.VariableName(v)}"), 0, limit);
            builder.Cost[p] = coefficient;
            builder.Term(p, 1).Term(v, -1).AtMost(0, new Label("product_below", k));
            builder.Term(p, 1).Term(x, -limit).AtMost(0, new Label("product_off", k));
            builder.Term(p, 1).Term(v, -1).Term(x, -limit).AtLeast(-limit, new Label("product_on", k));
        }

        return BridgedModel.Extending(model, builder.Build());
    }
}
