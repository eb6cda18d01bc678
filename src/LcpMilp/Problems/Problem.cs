namespace LcpMilp;

/// <summary>An immutable problem: an <see cref="Lcp"/>, a <see cref="MixedLcp"/>, an <see cref="Lpcc"/> or a <see cref="BimatrixGame"/>.</summary>
public abstract class Problem
{
    private protected Problem()
    {
    }

    /// <summary>The kind of problem with its article, for messages.</summary>
    internal abstract string Kind { get; }
}
