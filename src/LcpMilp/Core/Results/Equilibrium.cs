using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>A Nash equilibrium of a <see cref="BimatrixGame"/>.</summary>
public sealed class Equilibrium
{
    internal Equilibrium(BimatrixGame game, double[] x, double[] y)
    {
        X = ProblemData.Freeze(x);
        Y = ProblemData.Freeze(y);
        RowPayoff = game.A.Entries.Sum(e => x[e.Row] * e.Value * y[e.Column]);
        ColumnPayoff = game.B.Entries.Sum(e => x[e.Row] * e.Value * y[e.Column]);
    }

    /// <summary>The row player's probabilities.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The column player's probabilities.</summary>
    public ImmutableArray<double> Y { get; }

    /// <summary>The row player's expected payoff, xᵀAy.</summary>
    public double RowPayoff { get; }

    /// <summary>The column player's expected payoff, xᵀBy.</summary>
    public double ColumnPayoff { get; }

    /// <summary>The strategies and the payoffs. The wording may change.</summary>
    public override string ToString() =>
        $"x = {ResultWords.Vector(X)}, y = {ResultWords.Vector(Y)}, payoffs {ResultWords.Vector([RowPayoff, ColumnPayoff])}";
}
