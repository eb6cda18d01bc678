namespace LcpMilp;

/// <summary>
/// An immutable problem: an <see cref="Lcp"/>, a <see cref="MixedLcp"/>, a <see cref="FrictionLcp"/>, an <see cref="Lpcc"/> or a
/// <see cref="BimatrixGame"/>.
/// </summary>
public abstract class Problem
{
    private protected Problem()
    {
    }

    /// <summary>The kind of problem with its article, for messages.</summary>
    internal abstract string Kind { get; }

    /// <summary>For messages and exported models. Whoever makes the problem sets them, before handing it out.</summary>
    internal ProblemNames Names { get; set; } = ProblemNames.None;

    /// <summary>For reports, and set like <see cref="Names"/>.</summary>
    internal StatedObjective Stated { get; set; } = StatedObjective.Same;

    /// <summary>The sizes, as words that follow <see cref="Kind"/>.</summary>
    private protected abstract string Size { get; }

    /// <summary>The kind of problem and its size. The wording may change.</summary>
    public sealed override string ToString() => $"{Kind} {Size}";
}
