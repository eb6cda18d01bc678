using System.Collections.Immutable;
using LcpMilp.Modelling;

namespace LcpMilp.Backends;

/// <summary>Takes the place of the back ends in a build that has none. Each refuses when it is first used.</summary>
internal static class BackendCatalog
{
    public static ImmutableArray<string> Names => [];

    public static IBackend Create(string name, BackendSettings? settings = null) => new Absent(name);

    public static IBackend For(Formulation formulation, BackendSettings? settings = null) => new Absent("a back end");

    private sealed class Absent(string name) : IBackend
    {
        public string Name => name;

        public string Version => throw Refusal;

        public ModelFeatures Features => ModelFeatures.Continuous | ModelFeatures.Products | ModelFeatures.Sos1;

        private UnsupportedSolveException Refusal =>
            new($"{name} needs the whole lcp command, which is installed apart from the Python package");

        public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation) => throw Refusal;
    }
}
