namespace LcpMilp;

/// <summary>A two-player game. The row player receives Aᵢⱼ and the column player Bᵢⱼ, and both maximise.</summary>
public sealed class BimatrixGame : Problem
{
    private BimatrixGame(ProblemMatrix a, ProblemMatrix b)
    {
        A = a;
        B = b;
    }

    /// <summary>The row player's payoffs.</summary>
    public ProblemMatrix A { get; }

    /// <summary>The column player's payoffs.</summary>
    public ProblemMatrix B { get; }

    internal override string Kind => "a game";

    private protected override string Size => $"of {A.RowCount} by {A.ColumnCount} strategies";

    /// <summary>Makes a game from two payoff matrices of one shape.</summary>
    /// <exception cref="InvalidProblemException">The shapes differ, or a player has no strategy.</exception>
    public static BimatrixGame FromMatrices(ProblemMatrix a, ProblemMatrix b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        if (a.RowCount != b.RowCount || a.ColumnCount != b.ColumnCount)
        {
            throw new InvalidProblemException($"A is {a.RowCount} by {a.ColumnCount}, but B is {b.RowCount} by {b.ColumnCount}");
        }

        return a.RowCount > 0 && a.ColumnCount > 0
            ? new BimatrixGame(a, b)
            : throw new InvalidProblemException("A and B are empty: each player needs a strategy");
    }

    /// <summary>Makes a game from the rows of its payoff matrices, which are copied.</summary>
    /// <exception cref="InvalidProblemException">The shapes differ, or a payoff is not finite.</exception>
    public static BimatrixGame FromRows(IReadOnlyList<IReadOnlyList<double>> a, IReadOnlyList<IReadOnlyList<double>> b) =>
        FromMatrices(ProblemMatrix.FromRows(a), ProblemMatrix.FromRows(b));
}
