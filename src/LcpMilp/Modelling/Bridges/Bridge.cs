namespace LcpMilp.Modelling.Bridges;

/// <summary>Rewrites a model so that it does without a feature that the back end lacks.</summary>
/// <param name="name">The name that results report.</param>
/// <param name="removes">The feature whose absence calls for this bridge.</param>
internal abstract class Bridge(string name, ModelFeatures removes)
{
    public string Name => name;

    public ModelFeatures Removes => removes;

    /// <exception cref="UnsupportedSolveException">The model is not of the shape that the bridge needs.</exception>
    public abstract BridgedModel Apply(Model model);
}
