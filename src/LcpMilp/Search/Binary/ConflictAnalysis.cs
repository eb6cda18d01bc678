namespace LcpMilp.Binary;

/// <summary>Resolves a conflict back to its first unique implication point, which gives a clause with one literal of the current level.</summary>
internal sealed class ConflictAnalysis(Propagator propagator, VariableOrder order)
{
    private readonly Trail trail = propagator.Trail;
    private readonly int[] learned = new int[propagator.Trail.Literals.Length + 1];

    /// <summary>By variable, and by level: the number of the last conflict that met it.</summary>
    private readonly long[] variableMark = new long[propagator.Trail.Literals.Length];
    private readonly long[] levelMark = new long[(2 * propagator.Trail.Literals.Length) + 2];

    public long Conflicts { get; private set; }

    /// <summary>The clause, with the literal that it asserts first and the latest of the others second.</summary>
    /// <param name="conflict">The reason code of the conflict.</param>
    /// <param name="glue">The number of levels among its literals.</param>
    public ReadOnlySpan<int> Learn(int conflict, out int glue)
    {
        long mark = ++Conflicts;
        int count = 1, open = 0, position = trail.Count, variable = -1;
        do
        {
            foreach (int literal in propagator.Explain(variable < 0 ? conflict : trail.ReasonOf[variable], variable))
            {
                int v = literal >> 1;
                if (variableMark[v] != mark && trail.LevelOf[v] > 0)
                {
                    variableMark[v] = mark;
                    order.Bump(v);
                    learned[count] = literal;
                    (open, count) = trail.LevelOf[v] == trail.Level ? (open + 1, count) : (open, count + 1);
                }
            }

            do
            {
                variable = trail.Literals[--position] >> 1;
            }
            while (variableMark[variable] != mark);
        }
        while (--open > 0);

        learned[0] = trail.Literals[position] ^ 1;
        order.Age();
        return Minimised(count, mark, out glue);
    }

    /// <summary>Leaves out each literal whose own reason lies within the clause.</summary>
    private ReadOnlySpan<int> Minimised(int count, long mark, out int glue)
    {
        int kept = 1;
        glue = 1;
        for (int k = 1; k < count; k++)
        {
            int literal = learned[k], level = trail.LevelOf[literal >> 1];
            if (IsImplied(literal >> 1, mark))
            {
                continue;
            }

            glue += levelMark[level] == mark ? 0 : 1;
            levelMark[level] = mark;
            learned[kept++] = literal;
            if (level > trail.LevelOf[learned[1] >> 1])
            {
                (learned[1], learned[kept - 1]) = (literal, learned[1]);
            }
        }

        return learned.AsSpan(0, kept);
    }

    private bool IsImplied(int variable, long mark)
    {
        // Only clauses are tried, as explaining an inequality costs its length.
        if (trail.ReasonOf[variable] < 0)
        {
            return false;
        }

        foreach (int literal in propagator.Clauses.LiteralsOf(trail.ReasonOf[variable]))
        {
            if (variableMark[literal >> 1] != mark && trail.LevelOf[literal >> 1] > 0)
            {
                return false;
            }
        }

        return true;
    }
}
