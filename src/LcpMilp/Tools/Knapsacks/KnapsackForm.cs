namespace LcpMilp;

/// <summary>The reductions of a <see cref="Knapsack"/> of n items to an LCP, after Júdice, Faustino and Ribeiro (2002).</summary>
public enum KnapsackForm
{
    /// <summary>FORM1, of order n + 2, with a negative semidefinite matrix.</summary>
    Form1Nsd,

    /// <summary>FORM1, of order n + 2, with an indefinite matrix.</summary>
    Form1Indefinite,

    /// <summary>FORM2, of order n + 2, with a symmetric negative semidefinite matrix.</summary>
    Form2,

    /// <summary>FORM3, of order 4n + 2, with a P₀ matrix.</summary>
    Form3,
}
