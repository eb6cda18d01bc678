using LcpMilp.Modelling;

namespace LcpMilp.Backends.Tests;

/// <summary>Problems and short cuts that several test classes use.</summary>
internal static class Samples
{
    /// <summary>The RLT optimum of both is zero, although neither has a solution.</summary>
    public static Lcp[] Counterexamples { get; } =
    [
        Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], [1, 1, -1]),
        Lcp.FromRows([[-1, 0, 1], [2, 0, 0], [3, 3, -1]], [0, -3, -1]),
    ];

    /// <summary>Every solution has z₀ = 1.</summary>
    public static Lcp Small { get; } = Lcp.FromRows([[-1, 0], [1, -1]], [1, -0.5]);

    public static Formulation Named(string name) => Formulation.All.Single(formulation => formulation.Name == name);

    public static SolveOptions Options(Formulation formulation, IBackend backend) => new() { Method = Method.Milp(formulation, backend), Threads = 1 };

    public static SolveOptions Options(string formulation, string backend) => Options(Named(formulation), BackendCatalog.Create(backend));

    /// <summary>Asserts that the back end itself gave this status, with no correction by the in-house search.</summary>
    public static void AssertAnswered(SolveStatus expected, SolveResult result, Problem problem) =>
        Assert.True(result.Status == expected && result.Backend is not null, $"{result.Status} ({result.Detail}), not {expected}: {RandomProblems.Describe(problem)}");

    /// <summary>Each of the first zᵢ is 0 or some fraction, and the other rows are side constraints on them.</summary>
    public static Lcp TwoValued(Random random)
    {
        int choices = random.Next(1, 5), order = choices + random.Next(3);
        double[,] m = new double[order, order];
        double[] q = new double[order];
        for (int i = 0; i < order; i++)
        {
            (m[i, i], q[i]) = i < choices ? (-random.Next(1, 4), random.Next(1, 4)) : (-random.Next(2), random.Next(-3, 3));
            for (int j = 0; i >= choices && j < choices; j++)
            {
                m[i, j] = random.Next(-3, 4);
            }
        }

        return Lcp.FromArray(m, q);
    }
}
