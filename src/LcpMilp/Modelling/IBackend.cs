namespace LcpMilp.Modelling;

/// <summary>An external solver of models. It knows nothing of complementarity problems, and its points are always checked.</summary>
public interface IBackend
{
    /// <summary>The name that the command line and results use.</summary>
    string Name { get; }

    /// <summary>The solver's version. Reading it may load the solver.</summary>
    /// <exception cref="UnsupportedSolveException">The solver cannot be loaded.</exception>
    string Version { get; }

    /// <summary>What the solver takes as it is. Bridges rewrite the rest, or the pairing is refused.</summary>
    ModelFeatures Features { get; }

    /// <summary>Minimises a model. It may be called from several threads at once.</summary>
    /// <remarks>A limit, a cancellation or an error gives <see cref="BackendStatus.Stopped"/>, never <see cref="BackendStatus.Infeasible"/>.</remarks>
    /// <exception cref="UnsupportedSolveException">The solver cannot take this model, limit or option, or cannot be loaded.</exception>
    BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation);
}
