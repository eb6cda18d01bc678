namespace LcpMilp.Conflicts;

/// <summary>
/// The literals that hold, in the order in which they were decided or forced by nogoods, and what is learnt from a conflict.
/// </summary>
internal sealed class Assignment
{
    private const int Open = -1;

    private readonly List<int> levelStarts = [];

    /// <summary>By choice: the literal that holds or <see cref="Open"/>, its level, and the nogood that forced it.</summary>
    private readonly List<(int Literal, int Level, Nogood? Reason)> states = [];

    /// <summary>By literal: the nogoods that have it among their first two.</summary>
    private readonly List<List<Nogood>?> watchers = [];

    private int propagated;

    public List<int> Trail { get; } = [];

    public int Level => levelStarts.Count;

    public void AddChoice()
    {
        states.Add((Open, 0, null));
        watchers.AddRange(null, null);
    }

    public bool IsOpen(int choice) => states[choice].Literal == Open;

    public void Decide(int literal)
    {
        levelStarts.Add(Trail.Count);
        Assign(literal, null);
    }

    /// <summary>Takes a nogood before anything is propagated. False if all of it holds already.</summary>
    public bool TryAdd(Nogood nogood)
    {
        if (nogood.Literals is not [int only])
        {
            Watch(nogood);
            return nogood.Literals.Length > 0;
        }

        if (IsOpen(only / 2))
        {
            Assign(only ^ 1, nogood);
        }

        return !Holds(only);
    }

    /// <summary>Adds the literals that nogoods force. Returns a nogood that holds whole, or null.</summary>
    public Nogood? Propagate()
    {
        while (propagated < Trail.Count)
        {
            if (Visit(Trail[propagated++]) is { } conflict)
            {
                return conflict;
            }
        }

        return null;
    }

    public void BackTo(int level)
    {
        if (level >= Level)
        {
            return;
        }

        int start = levelStarts[level];
        for (int k = start; k < Trail.Count; k++)
        {
            states[Trail[k] / 2] = (Open, 0, null);
        }

        Trail.RemoveRange(start, Trail.Count - start);
        levelStarts.RemoveRange(level, Level - level);
        propagated = Math.Min(propagated, start);
    }

    /// <summary>
    /// Replaces forced literals of a conflict by their reasons until one of the deepest level is left, goes back to where the nogood
    /// forces its opposite, and returns the nogood. That is empty if the conflict rests on no decision.
    /// </summary>
    public Nogood Learn(Nogood conflict)
    {
        int level = 0;
        Array.ForEach(conflict.Literals, literal => level = Math.Max(level, LevelOf(literal)));
        HashSet<int> held = [.. conflict.Literals];
        int deepest = conflict.Literals.Count(literal => LevelOf(literal) == level);
        List<(int, Nogood)> steps = [];
        for (int k = Trail.Count - 1; deepest > Math.Min(level, 1); k--)
        {
            int forced = Trail[k];
            if (held.Remove(forced))
            {
                var reason = states[forced / 2].Reason!;
                steps.Add((forced, reason));
                deepest--;
                Array.ForEach(reason.Literals, each => deepest += each != (forced ^ 1) && held.Add(each) && LevelOf(each) == level ? 1 : 0);
            }
        }

        steps.Reverse();
        var learnt = steps.Count == 0 ? conflict : new Nogood([.. held]) { Conflict = conflict, Steps = [.. steps] };
        int[] literals = learnt.Literals;
        Array.Sort(Array.ConvertAll(literals, literal => -LevelOf(literal)), literals);
        BackTo(literals.Length > 1 ? LevelOf(literals[1]) : 0);
        if (literals.Length > 0)
        {
            Watch(learnt);
            Assign(literals[0] ^ 1, learnt);
        }

        return learnt;
    }

    private bool Holds(int literal) => states[literal / 2].Literal == literal;

    private int LevelOf(int literal) => states[literal / 2].Level;

    private void Assign(int literal, Nogood? reason)
    {
        states[literal / 2] = (literal, Level, reason);
        Trail.Add(literal);
    }

    private void Watch(Nogood nogood)
    {
        if (nogood.Literals is [int first, int second, ..])
        {
            (watchers[first] ??= []).Add(nogood);
            (watchers[second] ??= []).Add(nogood);
        }
    }

    private Nogood? Visit(int literal)
    {
        var watching = watchers[literal];
        for (int k = (watching?.Count ?? 0) - 1; k >= 0; k--)
        {
            var nogood = watching![k];
            int[] literals = nogood.Literals;
            int other = literals[0] == literal ? literals[1] : literals[0], spare = 2;
            if (Holds(other ^ 1))
            {
                continue;
            }

            while (spare < literals.Length && Holds(literals[spare]))
            {
                spare++;
            }

            if (spare < literals.Length)
            {
                (literals[0], literals[1], literals[spare]) = (other, literals[spare], literal);
                (watchers[literals[1]] ??= []).Add(nogood);
                watching[k] = watching[^1];
                watching.RemoveAt(watching.Count - 1);
            }
            else if (Holds(other))
            {
                return nogood;
            }
            else
            {
                Assign(other ^ 1, nogood);
            }
        }

        return null;
    }
}
