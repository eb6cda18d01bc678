using System.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// The search that is best at finding solutions. ENQP's running time has a heavy tail, so it runs short ENQP searches, each from the
/// vertex nearest to a guess at the sides that hold. The guesses come from <see cref="Reflections"/>, or on large problems by chance.
/// </summary>
internal sealed class RestartedSearch(Engine engine, Vertex root, IPointCheck check, bool startsAtRoot) : ISearch
{
    private const int FirstNodes = 8;
    private const int NodesPerRun = 2;
    private const int IterationsPerGuess = 400;
    private const int GuessesPerRestart = 10;
    private const double Trapped = 0.005;
    private const double LeastRowNorm = 1.5;
    private const double RowNormRange = 4;

    /// <summary>An MRG pivot scans every edge, and so costs this many plain ones.</summary>
    private const double ScanFactor = 2.5;

    private readonly PairedSystem system = engine.System;
    private Vertex? guess;
    private Reflections? reflections;
    private Enqp? run;
    private double[]? cost;
    private long nodesLeft;
    private int runs;
    private int guessesLeft;

    public string Name => "restarted-enqp";

    public double Effort { get; private set; }

    public double Remaining => double.PositiveInfinity;

    public Outcome? Advance()
    {
        long before = engine.Context.Pivots;
        double exactBefore = engine.ExactEffort;
        var outcome = run is not null && nodesLeft-- > 0 ? run.Continue(1) : Restart();
        Effort += ((engine.Context.Pivots - before + 1) * ScanFactor * Tableau.PivotEffort(system)) + engine.ExactEffort - exactBefore;
        return outcome;
    }

    public void Dispose()
    {
        run?.Dispose();
        guess?.Dispose();
    }

    /// <summary>Term k of Luby's sequence 1, 1, 2, 1, 1, 2, 4, …, from k = 1.</summary>
    internal static long Luby(long k)
    {
        while (!BitOperations.IsPow2(k + 1))
        {
            k -= (1L << BitOperations.Log2((ulong)k)) - 1;
        }

        return (k + 1) / 2;
    }

    private Outcome? Restart()
    {
        bool isGuided = runs > 0 || !startsAtRoot;
        if (isGuided)
        {
            guess ??= root.NewTwin();
            if (engine.Primal.Run(guess, NextCost()) != LpStatus.Optimal)
            {
                guess.CopyFrom(root);
            }
        }

        run?.Dispose();
        run = new Enqp(engine, (guess ?? root).NewTwin(), check);
        runs++;
        nodesLeft = isGuided ? NodesPerRun * Luby(runs) : FirstNodes;
        return run.Start();
    }

    /// <summary>The sum of the gaps of one side of each pair.</summary>
    private double[] NextCost()
    {
        if (Reflections.Suits(system))
        {
            Reflect(reflections ??= new Reflections(system));
        }

        cost ??= new double[system.Variables];
        cost.AsSpan().Clear();
        foreach (var pair in system.Pairs)
        {
            var side = reflections?.HoldsFirst(pair) ?? engine.Random.NextDouble() < 0.5 ? pair.First : pair.Second;
            cost[side.Variable] += side.Sign;
        }

        return cost;
    }

    private void Reflect(Reflections reflections)
    {
        if (guessesLeft-- <= 0)
        {
            reflections.Restart(LeastRowNorm * Math.Pow(RowNormRange, engine.Random.NextDouble()), engine.Random);
            guessesLeft = GuessesPerRestart - 1;
            Effort += system.Rows / 2.0 * reflections.IterationEffort;
        }

        const int slice = 25;
        for (int done = 0; done < IterationsPerGuess * system.Rows / 100.0 && guessesLeft >= 0 && !engine.Context.ShouldStop(); done += slice)
        {
            Effort += slice * reflections.IterationEffort;
            guessesLeft = reflections.Iterate(slice) > Trapped ? guessesLeft : -1;
        }
    }
}
