namespace LcpMilp;

/// <summary>How often the RLT model, with no repair, went wrong on random problems.</summary>
public sealed record EquivalenceCounts
{
    internal EquivalenceCounts()
    {
    }

    /// <summary>The problems drawn: fewer than asked for after a cancellation.</summary>
    public int Problems => Solved + Infeasible + NoSolution + Unknown;

    /// <summary>The problems that have a solution.</summary>
    public int Solved { get; internal init; }

    /// <summary>The problems whose K is empty.</summary>
    public int Infeasible { get; internal init; }

    /// <summary>The problems that are feasible but have no solution.</summary>
    public int NoSolution { get; internal init; }

    /// <summary>The problems on which a limit or an error left the comparison open.</summary>
    public int Unknown { get; internal init; }

    /// <summary>Of <see cref="Solved"/>, those where the model's optimal point is not a solution.</summary>
    public int WrongPoints { get; internal init; }

    /// <summary>Of <see cref="NoSolution"/>, those where the RLT optimum is zero all the same.</summary>
    public int Counterexamples { get; internal init; }

    /// <summary>The counterexample with the fewest nonzeros, and then the smallest entries; or null.</summary>
    public Lcp? SmallestCounterexample { get; internal init; }
}
