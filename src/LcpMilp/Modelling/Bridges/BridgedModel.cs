namespace LcpMilp.Modelling.Bridges;

/// <summary>A rewritten model, and the way back from an answer about it to one about the original.</summary>
internal sealed record BridgedModel(Model Model, Func<BackendResult, BackendResult> Restore)
{
    /// <summary>For a model that keeps the original's variables as its first, and its objective values.</summary>
    public static BridgedModel Extending(Model original, Model extended) =>
        new(extended, result => result with { Values = result.Values?.Take(original.VariableCount).ToArray() });

    public static BridgedModel Through(IEnumerable<Bridge> bridges, Model model) =>
        bridges.Aggregate(new BridgedModel(model, result => result), (outer, bridge) =>
        {
            var inner = bridge.Apply(outer.Model);
            return new BridgedModel(inner.Model, result => outer.Restore(inner.Restore(result)));
        });
}
