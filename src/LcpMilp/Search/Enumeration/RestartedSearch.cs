using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// The search that is best at finding solutions. ENQP's running time has a heavy tail, so it runs short ENQP searches, each from the
/// vertex nearest to a guess at the sides that hold. The guesses come from <see cref="Reflections"/>, or on large problems by chance.
/// </summary>
internal sealed class RestartedSearch : ISearch
{
    /// <summary>Each run may branch this many times a term of Luby's sequence.</summary>
    private const int NodesPerRun = 3;
    private const double IterationsPerVariable = 1.25;
    private const int IterationsPerStep = 25;
    private const int GuessesPerRestart = 8;

    /// <summary>An iteration that has come this close has found a solution or a trap, and will not move on.</summary>
    private const double AtRest = 0.008;

    /// <summary>Each restart weighs rows against columns afresh, by a norm between the least and this many times it.</summary>
    private const double RowNormRange = 4;
    private const double LeastRowNorm = 2.5;

    /// <summary>An MRG pivot scans every edge, and so costs this many plain ones.</summary>
    private const double ScanFactor = 2.5;

    private readonly Engine engine;
    private readonly PairedSystem system;
    private readonly Vertex root;
    private readonly IPointCheck check;
    private readonly IEnumerator<Outcome?> steps;
    private Reflections? reflections;
    private int guessesLeft;

    /// <summary>The root is only read. One thread's first run should start there, as easy problems need no guess.</summary>
    public RestartedSearch(Engine engine, Vertex root, IPointCheck check, bool startsAtRoot)
    {
        (this.engine, system, this.root, this.check) = (engine, engine.System, root, check);
        steps = Steps(startsAtRoot).GetEnumerator();
    }

    public string Name => "restarted-enqp";

    public double Effort { get; private set; }

    public double Remaining => double.PositiveInfinity;

    public Outcome? Advance()
    {
        long pivotsBefore = engine.Context.Pivots;
        double exactBefore = engine.ExactEffort;
        engine.IsProbing = true;
        steps.MoveNext();
        engine.IsProbing = false;
        Effort += ((engine.Context.Pivots - pivotsBefore + 1) * ScanFactor * PivotCost.Of(system)) + engine.ExactEffort - exactBefore;

        // A run that is left with a doubtful node says nothing of the problem.
        return steps.Current is { Reason: StopReason.NumericalTrouble } ? null : steps.Current;
    }

    public void Dispose() => steps.Dispose();

    private IEnumerable<Outcome?> Steps(bool startsAtRoot)
    {
        using var guess = root.NewTwin();
        for (long runs = 1; ; runs++)
        {
            if (runs > 1 || !startsAtRoot)
            {
                foreach (double effort in Reflect())
                {
                    Effort += effort;
                    yield return null;
                }

                if (engine.Primal.Run(guess, GuessedCost()) != LpStatus.Optimal)
                {
                    guess.CopyFrom(root);
                }
            }

            using var run = new Enqp(engine, guess.NewTwin(), check);
            yield return run.Start();
            for (long left = NodesPerRun * Luby.Term(runs); left > 0; left--)
            {
                yield return run.Continue(1);
            }
        }
    }

    /// <summary>Iterates towards the next guess. It names the effort of each step before taking it, so a long one waits for its turn.</summary>
    private IEnumerable<double> Reflect()
    {
        if (!Reflections.Suits(system))
        {
            yield break;
        }

        double iteration = Reflections.IterationEffort(system);
        if (guessesLeft-- <= 0 || reflections is null)
        {
            yield return system.Rows / 2.0 * iteration;
            reflections ??= new Reflections(system);
            reflections.Restart(LeastRowNorm * Math.Pow(RowNormRange, engine.Random.NextDouble()), engine.Random);
            guessesLeft = GuessesPerRestart - 1;
        }

        for (int done = 0; done < IterationsPerVariable * system.Variables && guessesLeft >= 0; done += IterationsPerStep)
        {
            yield return IterationsPerStep * iteration;
            guessesLeft = reflections.Iterate(IterationsPerStep) > AtRest ? guessesLeft : -1;
        }
    }

    /// <summary>The sum of the gaps of one side of each pair.</summary>
    private double[] GuessedCost()
    {
        double[] cost = new double[system.Variables];
        foreach (var pair in system.Pairs)
        {
            var side = reflections?.HoldsFirst(pair) ?? engine.Random.NextDouble() < 0.5 ? pair.First : pair.Second;
            cost[side.Variable] += side.Sign;
        }

        return cost;
    }
}
