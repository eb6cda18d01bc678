namespace LcpMilp.Modelling;

/// <summary>What a model holds, or a back end takes, beyond linear rows with whole coefficients over integer variables.</summary>
[Flags]
public enum ModelFeatures
{
    /// <summary>An all-integer linear model.</summary>
    None = 0,

    /// <summary>Continuous variables, or coefficients that are not whole numbers.</summary>
    Continuous = 1,

    /// <summary>Products of two variables in the objective, which need not be convex.</summary>
    Products = 2,

    /// <summary>Sets of variables of which at most one is nonzero.</summary>
    Sos1 = 4,
}
