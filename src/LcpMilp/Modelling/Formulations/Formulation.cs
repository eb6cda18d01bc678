using System.Collections.Immutable;
using LcpMilp.Formulations;
using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using LcpMilp.Models;

namespace LcpMilp;

/// <summary>A way to write a complementarity problem as an optimisation model. K is the set of z ≥ 0 with w = q + Mz ≥ 0.</summary>
public abstract class Formulation
{
    private protected Formulation(string name, ModelFeatures needs, params Bridge[] bridges)
    {
        Name = name;
        Needs = needs | ModelFeatures.Continuous;
        Bridges = bridges;
    }

    /// <summary>
    /// The MILP with n² variables from the reformulation-linearisation technique, repaired where it is not exact. It also takes GLCPs.
    /// </summary>
    public static Formulation Rlt { get; } = new RltFormulation();

    /// <summary>Minimise Σ (1 − xᵢ)zᵢ + xᵢwᵢ over K, with x binary.</summary>
    public static Formulation Miblp { get; } = new MiblpFormulation();

    /// <summary>Minimise Σ (1 − xᵢ)zᵢ + xᵢwᵢ over K, with 0 ≤ x ≤ 1.</summary>
    public static Formulation Blp { get; } = new BlpFormulation();

    /// <summary>Minimise zᵀw over K.</summary>
    public static Formulation Qp { get; } = new QpFormulation();

    /// <summary>K with one SOS1 set per pair. It also takes GLCPs and LPCCs.</summary>
    public static Formulation Sos1 { get; } = new Sos1Formulation();

    /// <summary>The MILP of Pardalos and Rosen, which scales the solution into the unit box and so needs no bounds.</summary>
    public static Formulation Scaled { get; } = new ScaledFormulation();

    /// <summary>The MILP with zᵢ ≤ Uᵢxᵢ and wᵢ ≤ Vᵢ(1 − xᵢ). It also takes GLCPs and LPCCs whose bounds can be proven.</summary>
    public static Formulation BigM { get; } = new BigMFormulation();

    /// <summary>Every formulation.</summary>
    public static ImmutableArray<Formulation> All { get; } = [Rlt, Miblp, Blp, Qp, Sos1, Scaled, BigM];

    /// <summary>The name that the command line and results use.</summary>
    public string Name { get; }

    /// <summary>What a back end must take to need no bridge.</summary>
    public ModelFeatures Needs { get; }

    /// <summary>Whether the model needs a bound on each member of a pair, even with no bridge.</summary>
    internal virtual bool NeedsBounds => false;

    internal virtual bool TakesLpcc => false;

    /// <summary>
    /// Whether the model of an LCP serves as well for any rows and pairs, as long as there is no objective and no integer.
    /// </summary>
    internal virtual bool TakesGlcp => false;

    /// <summary>The user's own bound on the members of every pair, or null.</summary>
    internal virtual double? ChosenLimit => null;

    /// <summary>The bridges that are valid for this formulation's models, in the order that they apply.</summary>
    private Bridge[] Bridges { get; }

    /// <summary>
    /// <see cref="BigM"/> with one bound of your own on the members of every pair. A solve holds the back end's answer against
    /// <c>auto</c>, and its <see cref="SolveResult.Detail"/> says if the bound cuts off the optimum.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The bound is not positive and finite.</exception>
    public static Formulation BigMOf(double bound) => bound > 0 && double.IsFinite(bound)
        ? new BigMFormulation(bound)
        : throw new ArgumentOutOfRangeException(nameof(bound), bound, "M must be positive and finite.");

    /// <summary>Whether a back end can take this formulation, as it is or through bridges. It may still refuse some problems.</summary>
    public bool RunsOn(IBackend backend) => Missing(backend) == ModelFeatures.None;

    /// <summary>The names of the bridges that a back end needs for this formulation, in the order that they apply.</summary>
    /// <exception cref="UnsupportedSolveException">The formulation cannot run on the back end.</exception>
    public ImmutableArray<string> BridgesTo(IBackend backend) => [.. PlanFor(backend).Select(bridge => bridge.Name)];

    /// <summary>The model of a problem, on its own data with no scaling and no guessed bound.</summary>
    /// <param name="problem">
    /// An LCP or a mixed LCP; for <see cref="Rlt"/> also a GLCP, and for <see cref="Sos1"/> and <see cref="BigM"/> any LPCC.
    /// </param>
    /// <param name="backend">A back end to apply the bridges for, or null for the formulation as it is.</param>
    /// <param name="cancellation">Ends the work with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="UnsupportedSolveException">The formulation does not apply, needs a bound that cannot be proven, or is too large.</exception>
    public Model ToModel(Problem problem, IBackend? backend = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var bridges = backend is null ? [] : PlanFor(backend, problem);
        var source = SourceOf(problem, new SolveContext { Cancellation = cancellation });
        if (NeedsBounds || bridges.Length > 0)
        {
            source = source.WithProvenLimits();
            cancellation.ThrowIfCancellationRequested();
            if (source.Limits!.FirstPairBeyond(double.MaxValue) is { } pair)
            {
                throw MissingBound(source, pair);
            }
        }

        var encoded = Encode(source) ?? throw new OperationCanceledException(cancellation);
        return BridgedModel.Through(bridges, encoded.Model).Model;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The model and how to read its points, or null if the solve was told to stop first.</summary>
    internal abstract EncodedModel? Encode(ModelSource source);

    /// <summary>Refuses a problem of the wrong kind or size.</summary>
    internal ModelSource SourceOf(Problem problem, SolveContext context)
    {
        if (problem is BimatrixGame
            || (problem is Lpcc && !TakesLpcc && !(TakesGlcp && problem is Lpcc { Objective: null, IsExtended: false })))
        {
            string advice = problem is Lpcc ? "use sos1 or big-m, or the methods auto or enblp" : "only LCPs, mixed LCPs and LPCCs have models";
            throw new UnsupportedSolveException($"the formulation {Name} does not apply to {problem.Kind}; {advice}");
        }

        var system = PairedSystem.From(problem);
        RequireRoom(system);
        return new ModelSource(Name, system, problem is Lpcc ? "x" : "z", context)
        {
            Extended = problem is Lpcc { IsExtended: true } lpcc ? lpcc : null,
            Names = problem.Names,
        };
    }

    internal UnsupportedSolveException MissingBound(ModelSource source, int pair) =>
        new($"{Name} needs a bound on both members of {source.DescribePair(pair)} here, and no usable one can be proven; "
            + "bound its variables, give big-m an M of your own, or use sos1 on scip");

    /// <summary>The bridges, after refusing a back end that does not take the problem's integers or products.</summary>
    internal Bridge[] PlanFor(IBackend backend, Problem problem)
    {
        var bridges = PlanFor(backend);
        if (problem is Lpcc { Quadratic: not null } && !backend.Features.HasFlag(ModelFeatures.Products))
        {
            throw new UnsupportedSolveException($"{backend.Name} takes no quadratic objective here; use {Name} on scip, or auto");
        }

        bool HasGeneralIntegers(Lpcc lpcc) => lpcc.Integers.Any(j => lpcc.Lower[j] is not (0 or 1) || lpcc.Upper[j] is not (0 or 1));
        if (problem is Lpcc whole && !backend.Features.HasFlag(ModelFeatures.Continuous) && HasGeneralIntegers(whole))
        {
            throw new UnsupportedSolveException($"{backend.Name} takes only binary integers here; use {Name} on highs, scip or cbc, or auto");
        }

        return bridges;
    }

    internal Bridge[] PlanFor(IBackend backend)
    {
        var missing = Missing(backend);
        if (missing == ModelFeatures.None)
        {
            return Array.FindAll(Bridges, bridge => !backend.Features.HasFlag(bridge.Removes));
        }

        string lacks = missing.HasFlag(ModelFeatures.Continuous) ? "continuous variables" : "products of continuous variables";
        string others = string.Join(", ", All.Where(other => other.RunsOn(backend)));
        throw new UnsupportedSolveException($"{Name} needs {lacks}, which {backend.Name} does not take; use {Name} on scip, or one of these on {backend.Name}: {others}");
    }

    /// <summary>Throws if the model would not fit in memory. Only one that outgrows its problem has to check.</summary>
    private protected virtual void RequireRoom(PairedSystem system)
    {
    }

    private ModelFeatures Missing(IBackend backend)
    {
        ArgumentNullException.ThrowIfNull(backend);
        return Bridges.Aggregate(Needs & ~backend.Features, (missing, bridge) => missing & ~bridge.Removes);
    }
}
