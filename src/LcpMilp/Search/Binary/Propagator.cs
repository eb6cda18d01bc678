namespace LcpMilp.Binary;

/// <summary>A binary program as clauses and inequalities over one trail, with what they imply and why.</summary>
internal sealed class Propagator
{
    private readonly Inequalities inequalities;
    private readonly int[] explanation;
    private int propagated;

    public Propagator(BinaryProgram program)
    {
        Trail = new Trail(program.Variables);
        Clauses = new Clauses(Trail);
        inequalities = new Inequalities(Trail);
        explanation = new int[program.Variables];
        Demand = new double[2 * program.Variables];
        foreach (var row in program.Rows)
        {
            AddAtLeast(row, 1, row.Least);
            AddAtLeast(row, -1, -row.Most);
        }
    }

    public Trail Trail { get; }

    public Clauses Clauses { get; }

    /// <summary>By literal: how much the rows want it true.</summary>
    public double[] Demand { get; }

    /// <summary>Whether some row cannot hold at all.</summary>
    public bool IsContradictory { get; private set; }

    public long Visits => Clauses.Visits + inequalities.Visits;

    /// <summary>Assigns everything that follows. Returns the reason code of a conflict, or <see cref="Trail.NoReason"/>.</summary>
    public int Propagate()
    {
        int conflict = Trail.NoReason;
        while (conflict == Trail.NoReason && propagated < Trail.Count)
        {
            int falsified = Trail.Literals[propagated++] ^ 1;
            conflict = inequalities.Propagate(falsified);
            conflict = conflict == Trail.NoReason ? Clauses.Propagate(falsified) : conflict;
        }

        return conflict;
    }

    public void UndoTo(int level)
    {
        for (int keep = Trail.CountAt(level); propagated > keep;)
        {
            inequalities.Undo(Trail.Literals[--propagated] ^ 1);
        }

        Trail.UndoTo(level);
    }

    /// <summary>Adds a clause that follows from the program, while no decision is made.</summary>
    public void AddAtLevelZero(int[] literals, int glue)
    {
        int[] open = Array.FindAll(literals, literal => Trail.Value[literal] >= 0);
        IsContradictory |= open.Length == 0;
        if (open.Length > 1)
        {
            Clauses.Add(open, glue);
        }
        else if (open.Length == 1 && Trail.Value[open[0]] == 0)
        {
            Trail.Assign(open[0], Trail.NoReason);
        }
    }

    /// <summary>The false literals behind a variable's value, or with −1 behind a conflict. They may include the variable's own. Valid until the next call.</summary>
    public ReadOnlySpan<int> Explain(int reason, int variable) =>
        reason >= 0 ? Clauses.LiteralsOf(reason) : inequalities.Explain(reason, variable, explanation);

    /// <summary>Adds sign × row ≥ bound.</summary>
    private void AddAtLeast(BinaryRow row, int sign, long bound)
    {
        long total = 0, smallest = long.MaxValue;
        foreach (long weight in row.Weights)
        {
            (total, smallest, bound) = (total + Math.Abs(weight), Math.Min(smallest, Math.Abs(weight)), bound + Math.Max(0, -sign * weight));
        }

        IsContradictory |= bound > total;
        if (bound <= 0 || IsContradictory)
        {
            return;
        }

        int[] literals = new int[row.Variables.Length];
        long[] weights = new long[literals.Length];
        for (int k = 0; k < literals.Length; k++)
        {
            (literals[k], weights[k]) = ((2 * row.Variables[k]) + (sign * row.Weights[k] < 0 ? 1 : 0), Math.Abs(row.Weights[k]));
            Demand[literals[k]] += (double)weights[k] / total * bound / total;
        }

        if (smallest >= bound && literals.Length > 1)
        {
            Clauses.Add(literals, glue: 0);
        }
        else
        {
            inequalities.Add(literals, weights, total - bound);
        }
    }
}
