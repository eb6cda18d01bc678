using System.Diagnostics.CodeAnalysis;
using LcpMilp.Equivalence;
using LcpMilp.Modelling;

namespace LcpMilp;

/// <summary>Tests the claim that the optimum of the RLT model is zero exactly if the LCP has a solution, which can fail where K is unbounded.</summary>
public static class RltEquivalence
{
    private const int LeastEntry = -2;
    private const int MostEntry = 3;

    /// <summary>Solves one problem by ENQP and by the RLT model with no repair, and compares.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="backend">Solves the model and its relaxation.</param>
    /// <param name="options">The limits of the whole check, the threads and the seed. The method is not used.</param>
    /// <param name="cancellation">Ends the check with what is known so far.</param>
    /// <exception cref="UnsupportedSolveException">The back end cannot take the model, or the model is too large.</exception>
    public static EquivalenceReport Check(
        Lcp problem, IBackend backend, SolveOptions? options = null, CancellationToken cancellation = default) =>
        Check((Problem)problem, backend, options, cancellation);

    /// <summary>The same for a mixed LCP or a GLCP, whose answer comes from <c>auto</c>.</summary>
    /// <exception cref="UnsupportedSolveException">The problem is of another kind, or the back end cannot take the model.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "It has the parameters of the overload that was released, and means the same.")]
    public static EquivalenceReport Check(
        Problem problem, IBackend backend, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new RltComparison(problem, backend, (options ?? new()).Begin(cancellation)).Run(withValues: true);
    }

    /// <summary>Compares on random problems whose entries are whole numbers from −2 to 3.</summary>
    /// <param name="count">How many problems to draw.</param>
    /// <param name="order">The order of each.</param>
    /// <param name="backend">Solves the models.</param>
    /// <param name="options">The limits of each problem, and the seed of the draw.</param>
    /// <param name="progress">Receives the counts after each problem.</param>
    /// <param name="cancellation">Ends the run with the counts so far.</param>
    /// <exception cref="UnsupportedSolveException">The back end cannot take the model, or the model is too large.</exception>
    public static EquivalenceCounts Sample(
        int count, int order, IBackend backend, SolveOptions? options = null, IProgress<EquivalenceCounts>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        options ??= new();
        var random = new Random(options.Seed);
        double[] Draw() => [.. Enumerable.Range(0, order).Select(_ => random.Next(LeastEntry, MostEntry + 1))];
        var counts = new EquivalenceCounts();
        while (counts.Problems < count)
        {
            var problem = Lcp.FromRows([.. Enumerable.Range(0, order).Select(_ => Draw())], Draw());
            var report = new RltComparison(problem, backend, options.Begin(cancellation)).Run(withValues: false);
            if (cancellation.IsCancellationRequested)
            {
                break;
            }

            counts = Add(counts, problem, report);
            progress?.Report(counts);
        }

        return counts;
    }

    private static EquivalenceCounts Add(EquivalenceCounts counts, Lcp problem, EquivalenceReport report) => report switch
    {
        { IsEquivalent: null } => counts with { Unknown = counts.Unknown + 1 },
        { Status: SolveStatus.Infeasible } => counts with { Infeasible = counts.Infeasible + 1 },
        { Status: SolveStatus.Solved } => counts with { Solved = counts.Solved + 1, WrongPoints = counts.WrongPoints + (report.PointSolves == true ? 0 : 1) },
        { IsEquivalent: true } => counts with { NoSolution = counts.NoSolution + 1 },
        _ => counts with
        {
            NoSolution = counts.NoSolution + 1,
            Counterexamples = counts.Counterexamples + 1,
            SmallestCounterexample = new[] { counts.SmallestCounterexample ?? problem, problem }.MinBy(Size),
        },
    };

    private static (int Nonzeros, double Sum) Size(Lcp problem)
    {
        double[] sizes = [.. problem.M.Entries.Select(entry => entry.Value).Concat(problem.Q).Where(value => value != 0).Select(Math.Abs)];
        return (sizes.Length, sizes.Sum());
    }
}
