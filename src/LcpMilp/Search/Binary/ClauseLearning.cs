using LcpMilp.Enumeration;
using LcpMilp.Runtime;

namespace LcpMilp.Binary;

/// <summary>
/// A complete search on a binary program by bound propagation, which learns a clause from each conflict. Threads split the
/// assignments into cubes: a cube's literals are a thread's first decisions, so what it learns holds in every cube, and can be shared.
/// </summary>
internal sealed class ClauseLearning : ISearch
{
    private const int StepsPerAdvance = 64;
    private const int ConflictsPerRestart = 128;
    private const int ConflictsPerReduction = 2000;
    private const int ReductionGrowth = 100;
    private const double ReportInterval = 1e8;

    /// <summary>The first split is for good, so it waits until this much effort has shown which variables matter.</summary>
    private const double WarmUp = 5e7;

    /// <summary>Clauses with more glue than this cost another thread more than they save it.</summary>
    private const int SharedGlue = 7;

    private readonly BinaryProgram program;
    private readonly WorkPool pool;
    private readonly ClauseExchange? exchange;
    private readonly SolveContext context;
    private readonly Propagator propagator;
    private readonly Trail trail;
    private readonly VariableOrder order;
    private readonly ConflictAnalysis analysis;
    private readonly bool[] lastValue;
    private int[]? cube;
    private long restarts;
    private long nextRestart;
    private long reductions;
    private long nextReduction = ConflictsPerReduction;
    private long steps;
    private long collected;
    private double nextReport = ReportInterval;

    public ClauseLearning(BinaryProgram program, WorkPool pool, ClauseExchange? exchange, SolveContext context)
    {
        (this.program, this.pool, this.exchange, this.context) = (program, pool, exchange, context);
        propagator = new Propagator(program);
        trail = propagator.Trail;
        lastValue = new bool[program.Variables];
        double[] activity = new double[program.Variables];
        for (int v = 0; v < activity.Length; v++)
        {
            double one = propagator.Demand[2 * v], zero = propagator.Demand[(2 * v) + 1];
            (activity[v], lastValue[v]) = (one + zero, one > zero);
        }

        var lessons = pool.Lessons;
        if (lessons.Branching is [.. var byVariable, var restartsMade, var reductionsMade] && byVariable.Length == 2 * activity.Length)
        {
            // A resumed search goes on in the region that its clauses are about, with the long runs and the room that it had earned.
            (activity, restarts, reductions) = (byVariable[..activity.Length], (long)restartsMade, (long)reductionsMade);
            lastValue = Array.ConvertAll(byVariable[activity.Length..], value => value > 0);
            nextRestart = ConflictsPerRestart * Luby.Term(Math.Max(1, restarts));
            nextReduction += ReductionGrowth * reductions;
        }

        foreach (var (literals, glue) in ClauseExchange.Unpack(lessons.Clauses))
        {
            propagator.AddAtLevelZero(literals, glue);
        }

        order = new VariableOrder(activity);
        analysis = new ConflictAnalysis(propagator, order);
        pool.Join();
    }

    public string Name => "clause-learning";

    public double Effort => (8.0 * propagator.Visits) + (300.0 * steps);

    public double Remaining => double.PositiveInfinity;

    public Outcome? Advance()
    {
        cube ??= pool.TryTake(this, out var piece) ? piece.Codes : null;
        if (cube is null)
        {
            steps += StepsPerAdvance;
            return pool.IsExhausted ? Outcome.NoSolution : null;
        }

        if (Effort >= nextReport)
        {
            Report();
        }

        for (int left = StepsPerAdvance; left > 0; left--, steps++)
        {
            int conflict = propagator.Propagate();
            if (propagator.IsContradictory || (conflict != Trail.NoReason && trail.Level == 0))
            {
                return Outcome.NoSolution;
            }

            if (conflict != Trail.NoReason)
            {
                Learn(conflict);
            }
            else if (analysis.Conflicts >= nextRestart)
            {
                Restart();
            }
            else if (trail.Level < cube.Length && trail.Value[cube[trail.Level]] < 0)
            {
                BacktrackTo(0);
                pool.AddClosed(Math.ScaleB(1, -cube.Length));
                cube = null;
                pool.Update(this, []);
                return pool.IsExhausted ? Outcome.NoSolution : null;
            }
            else if (!context.TryNode())
            {
                return context.Stopped;
            }
            else if (!Decide(ref cube))
            {
                return program.Solution([.. Enumerable.Range(0, program.Variables).Select(v => trail.Value[2 * v] > 0)]);
            }
        }

        return null;
    }

    /// <summary>Most of its progress is in its clauses, so those are what a checkpoint needs.</summary>
    public void Report()
    {
        nextReport = Effort + ReportInterval;
        if (pool.IsShared && !propagator.IsContradictory)
        {
            var clauses = propagator.Clauses.Learned();
            foreach (int literal in trail.Literals.AsSpan(0, trail.Level > 0 ? trail.CountAt(0) : trail.Count))
            {
                clauses.AddRange(1, 1, literal);
            }

            var values = lastValue.Select((last, v) => trail.Value[2 * v] != 0 ? trail.Value[2 * v] : last ? 1.0 : -1.0);
            pool.Lessons = new Lessons([.. order.Experience(), .. values, restarts, reductions], [.. clauses]);
        }
    }

    public void Dispose()
    {
    }

    /// <summary>Opens a level with the cube's next literal, or else the most active open variable. False if there is none.</summary>
    private bool Decide(ref int[] own)
    {
        int literal = trail.Level < own.Length ? own[trail.Level] : MostActiveLiteral();
        if (literal < 0)
        {
            return false;
        }

        if (trail.Level == own.Length && pool.IsHungry && (own.Length > 0 || Effort > WarmUp))
        {
            double share = Math.ScaleB(0.5, -own.Length);
            pool.Update(this, [new Piece([.. own, literal], share)], new Piece([.. own, literal ^ 1], share));
            own = [.. own, literal];
        }

        trail.OpenLevel();
        if (trail.Value[literal] == 0)
        {
            trail.Assign(literal, Trail.NoReason);
        }

        return true;
    }

    private int MostActiveLiteral()
    {
        int variable;
        do
        {
            variable = order.Take();
        }
        while (variable >= 0 && trail.Value[2 * variable] != 0);
        return variable < 0 ? -1 : (2 * variable) + (lastValue[variable] ? 0 : 1);
    }

    private void Learn(int conflict)
    {
        var clause = analysis.Learn(conflict, out int glue);
        if (glue <= SharedGlue)
        {
            exchange?.Publish(this, clause.ToArray(), glue);
        }

        BacktrackTo(clause.Length == 1 ? 0 : trail.LevelOf[clause[1] >> 1]);
        trail.Assign(clause[0], clause.Length == 1 ? Trail.NoReason : propagator.Clauses.Add(clause, glue));
    }

    private void Restart()
    {
        BacktrackTo(0);
        nextRestart = analysis.Conflicts + (ConflictsPerRestart * Luby.Term(++restarts));
        if (analysis.Conflicts >= nextReduction || propagator.Clauses.Bytes > context.MemoryLimit)
        {
            propagator.Clauses.Reduce();
            nextReduction = analysis.Conflicts + ConflictsPerReduction + (ReductionGrowth * ++reductions);
        }

        foreach (var (literals, glue) in exchange?.Collect(this, ref collected) ?? [])
        {
            propagator.AddAtLevelZero(literals, glue);
        }
    }

    private void BacktrackTo(int level)
    {
        for (int k = trail.CountAt(level); k < trail.Count; k++)
        {
            int literal = trail.Literals[k];
            lastValue[literal >> 1] = (literal & 1) == 0;
            order.Insert(literal >> 1);
        }

        propagator.UndoTo(level);
    }
}
