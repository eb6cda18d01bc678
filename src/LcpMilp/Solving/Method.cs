namespace LcpMilp;

/// <summary>A way to solve a problem. Each is immutable and may serve many solves at once.</summary>
public abstract partial class Method
{
    private protected Method(string name) => Name = name;

    /// <summary>The name that the command line and results use.</summary>
    public string Name { get; }

    /// <summary>Whether the method makes use of <see cref="SolveOptions.Start"/>.</summary>
    internal virtual bool TakesStart => false;

    /// <summary>Whether the method keeps <see cref="Lpcc.Integers"/> whole. If not, it is never given any.</summary>
    internal virtual bool TakesIntegers => false;

    /// <summary>Whether the method minimises <see cref="Lpcc.Quadratic"/>. If not, it is never given one.</summary>
    internal virtual bool TakesQuadratic => false;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Works on an LCP, a mixed LCP or an LPCC; a game arrives restated as an LCP.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="check">Judges candidates, so that a method can go on after a rejected one.</param>
    /// <param name="context">The limits and counts.</param>
    /// <exception cref="UnsupportedSolveException">The method does not apply to this problem.</exception>
    internal abstract Outcome Run(Problem problem, IPointCheck check, SolveContext context);

    private protected UnsupportedSolveException Refuse(Problem problem, string alternatives) =>
        new($"the method {Name} does not apply to {problem.Kind}; use {alternatives}");
}
