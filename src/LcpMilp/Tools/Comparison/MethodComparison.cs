using System.Collections.Immutable;
using LcpMilp.Comparison;

namespace LcpMilp;

/// <summary>Several methods timed on several problems, one solve at a time.</summary>
public sealed class MethodComparison
{
    internal MethodComparison(ImmutableArray<ComparisonRun> runs, bool isComplete)
    {
        (Runs, IsComplete) = (runs, isComplete);
        Contradictions = [.. runs.GroupBy(run => run.Problem).SelectMany(Disagreement.FirstIn)];
    }

    /// <summary>The runs, problem by problem, then seed by seed, with the methods in the order given.</summary>
    public ImmutableArray<ComparisonRun> Runs { get; }

    /// <summary>For each problem on which the methods disagree, two runs that cannot both be right.</summary>
    public ImmutableArray<(ComparisonRun First, ComparisonRun Second)> Contradictions { get; }

    /// <summary>False if the comparison was cancelled before its end.</summary>
    public bool IsComplete { get; }

    /// <summary>Runs every method on every problem. A run that throws is recorded and the rest go on; cancellation keeps what has finished.</summary>
    /// <param name="problems">The problems.</param>
    /// <param name="methods">The methods, each under a name of its own.</param>
    /// <param name="options">The limits and repeats.</param>
    /// <param name="cancellation">Ends the comparison early.</param>
    public static MethodComparison Run(
        IEnumerable<ComparisonProblem> problems, IEnumerable<(string Name, Method Method)> methods, ComparisonOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problems);
        ArgumentNullException.ThrowIfNull(methods);
        var entered = methods.ToArray();
        if (entered.Any(each => each.Name is null || each.Method is null) || entered.DistinctBy(each => each.Name).Count() < entered.Length)
        {
            throw new ArgumentException("Every entry needs a method and a name of its own.", nameof(methods));
        }

        if (options?.EntryOptions?.Keys.Except(entered.Select(each => each.Name)).FirstOrDefault() is { } stray)
        {
            throw new ArgumentException($"There are options for {stray}, but no entry of that name.", nameof(options));
        }

        return new ComparisonRunner(entered, options ?? new ComparisonOptions(), cancellation).Run(problems);
    }
}
