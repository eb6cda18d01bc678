namespace LcpMilp.Binary;

/// <summary>
/// Bound propagation on rows of the form "the weights of the false literals sum to at most the allowance".
/// Literals are sorted by falling weight, so the forced ones are at the front.
/// </summary>
internal sealed class Inequalities(Trail trail)
{
    private readonly List<Row> rows = [];
    private readonly List<(Row Row, long Weight)>?[] occurrences = new List<(Row, long)>[trail.Value.Length];

    /// <summary>The terms visited so far.</summary>
    public long Visits { get; private set; }

    /// <summary>Takes over the arrays, and assigns the literals that the row forces from the start.</summary>
    public void Add(int[] literals, long[] weights, long allowance)
    {
        Array.Sort(weights, literals);
        Array.Reverse(weights);
        Array.Reverse(literals);
        var row = new Row(-2 - rows.Count, literals, weights, allowance);
        rows.Add(row);
        for (int k = 0; k < literals.Length; k++)
        {
            (occurrences[literals[k]] ??= []).Add((row, weights[k]));
        }

        Force(row);
    }

    /// <summary>Charges a literal that became false to its rows. Returns the reason code of one that is broken, or <see cref="Trail.NoReason"/>.</summary>
    public int Propagate(int falsified)
    {
        int conflict = Trail.NoReason;
        if (occurrences[falsified] is not { } list)
        {
            return conflict;
        }

        Visits += list.Count;
        foreach (var (row, weight) in list)
        {
            row.Slack -= weight;
            conflict = row.Slack < 0 ? row.Code : conflict;
            if (conflict == Trail.NoReason && row.Slack < row.Weights[0])
            {
                Force(row);
            }
        }

        return conflict;
    }

    public void Undo(int falsified)
    {
        if (occurrences[falsified] is { } list)
        {
            foreach (var (row, weight) in list)
            {
                row.Slack += weight;
            }
        }
    }

    /// <summary>Enough earlier false literals, heaviest first, to have forced a variable, or with −1 to have broken the row.</summary>
    public ReadOnlySpan<int> Explain(int code, int variable, Span<int> buffer)
    {
        var row = rows[-2 - code];
        int before = variable < 0 ? int.MaxValue : trail.PositionOf[variable], count = 0, k = 0;
        long left = row.Allowance;
        if (variable >= 0)
        {
            left -= row.Weights[Array.IndexOf(row.Literals, trail.Literals[before])];
        }

        for (; left >= 0; k++)
        {
            int literal = row.Literals[k];
            if (trail.Value[literal] < 0 && trail.PositionOf[literal >> 1] < before)
            {
                buffer[count++] = literal;
                left -= row.Weights[k];
            }
        }

        Visits += k;
        return buffer[..count];
    }

    private void Force(Row row)
    {
        int k = 0;
        for (; k < row.Weights.Length && row.Weights[k] > row.Slack; k++)
        {
            if (trail.Value[row.Literals[k]] == 0)
            {
                trail.Assign(row.Literals[k], row.Code);
            }
        }

        Visits += k;
    }

    private sealed record Row(int Code, int[] Literals, long[] Weights, long Allowance)
    {
        public long Slack { get; set; } = Allowance;
    }
}
