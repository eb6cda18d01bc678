using LcpMilp.Conflicts;
using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>A row, a bound, a pair or an integer, by its index in the whole problem.</summary>
internal readonly record struct Requirement(ConflictKind Kind, int Index);

/// <summary>
/// Some requirements of a system, on just the rows and columns that they hold. A subset of them is a list of flags.
/// A pair also asks for the signs of its members, so those hold while it is kept, whether or not their own requirements are.
/// </summary>
internal sealed class Requirements
{
    private const int Nobody = -1;

    private readonly ChoiceSystem part;
    private readonly int[] sideOwners;
    private readonly int[] integerOwners;
    private readonly Dictionary<int, int> pairOwners = [];

    /// <summary>The signs that the pairs ask for.</summary>
    private readonly List<(Limit Sign, int Pair)> signs = [];

    /// <param name="whole">The system.</param>
    /// <param name="wanted">Those that it does not have are ignored.</param>
    public Requirements(ChoiceSystem whole, Predicate<Requirement> wanted)
    {
        int columns = whole.Linear.Columns;
        var choices = Array.FindAll(whole.Choices, choice => wanted(new(ConflictKind.Pair, choice.Pair)));
        HashSet<int> paired = [.. choices.SelectMany(choice => new[] { choice.First.Variable, choice.Second.Variable })];
        int[] rows = [.. Enumerable.Range(0, whole.Linear.Rows)
            .Where(i => paired.Contains(columns + i) || (!whole.Linear.IsFree(columns + i) && wanted(new(ConflictKind.Row, i))))];
        var loose = Enumerable.Range(0, columns)
            .Where(j => paired.Contains(j) || (wanted(new(ConflictKind.Lower, j)) && wanted(new(ConflictKind.Upper, j))));
        part = (whole with { Choices = choices }).Part(rows, loose, out int[] origin);
        (Origin, sideOwners, integerOwners) = (origin, new int[2 * origin.Length], new int[part.Linear.Columns]);
        int Add(Requirement requirement, bool exists)
        {
            All.AddRange(exists && wanted(requirement) ? [requirement] : []);
            return exists && wanted(requirement) ? All.Count - 1 : Nobody;
        }

        foreach (var choice in part.Choices)
        {
            int owner = pairOwners.TryGetValue(choice.Pair, out int known) ? known : pairOwners[choice.Pair] =
                Add(new(ConflictKind.Pair, choice.Pair), true);
            signs.AddRange(from limit in new[] { choice.First, choice.Second }
                           where limit.Excess(part.Linear.Anchor(limit.Side.Opposite)) >= 0
                           select (limit with { IsUpper = !limit.IsUpper }, owner));
        }

        Array.ForEach(part.Linear.Integers, j => integerOwners[j] = Add(new(ConflictKind.Integer, origin[j]), true));
        for (int v = origin.Length - 1; v >= 0; v--)
        {
            bool isRow = v >= part.Linear.Columns;
            int row = isRow ? Add(new(ConflictKind.Row, origin[v] - columns), !part.Linear.IsFree(v)) : Nobody;
            sideOwners[2 * v] = isRow ? row : Add(new(ConflictKind.Lower, origin[v]), double.IsFinite(part.Linear.Lower[v]));
            sideOwners[(2 * v) + 1] = isRow ? row : Add(new(ConflictKind.Upper, origin[v]), double.IsFinite(part.Linear.Upper[v]));
        }
    }

    /// <summary>Pairs, integers, rows and bounds, in this order.</summary>
    public List<Requirement> All { get; } = [];

    /// <summary>For each variable here, the one of the whole.</summary>
    public int[] Origin { get; }

    public bool[] Everything() => [.. All.Select(_ => true)];

    public bool Keeps(bool[] kept, Choice choice) => IsKept(kept, OwnerOf(choice));

    public ChoiceSystem SystemOf(bool[] kept)
    {
        double[] lower = [.. part.Linear.Lower], upper = [.. part.Linear.Upper];
        for (int v = 0; v < lower.Length; v++)
        {
            lower[v] = IsKept(kept, sideOwners[2 * v]) ? lower[v] : double.NegativeInfinity;
            upper[v] = IsKept(kept, sideOwners[(2 * v) + 1]) ? upper[v] : double.PositiveInfinity;
        }

        foreach (var ((v, isUpper, value), _) in signs.Where(sign => kept[sign.Pair]))
        {
            (lower[v], upper[v]) = isUpper ? (lower[v], Math.Min(upper[v], value)) : (Math.Max(lower[v], value), upper[v]);
        }

        int[] integers = Array.FindAll(part.Linear.Integers, j => IsKept(kept, integerOwners[j]));
        return new ChoiceSystem(
            part.Linear with { Lower = lower, Upper = upper, Integers = integers }, Array.FindAll(part.Choices, c => Keeps(kept, c)));
    }

    /// <summary>The rows and bounds that say no more than the signs of the pairs which are kept.</summary>
    public bool[] Implied(bool[] kept)
    {
        bool[] implied = new bool[All.Count];
        foreach (var (sign, pair) in signs)
        {
            if (kept[pair] && sideOwners[sign.Side.Code] is not Nobody and int owner && part.Linear.Anchor(sign.Side) == sign.Value)
            {
                implied[owner] = true;
            }
        }

        return implied;
    }

    /// <summary>
    /// Those of the kept that a refutation rests on, and those that its pairs imply, as a pair may yet give way to its signs.
    /// </summary>
    public bool[] Behind(Nogood refutation, List<Choice> choices, bool[] kept)
    {
        bool[] used = new bool[All.Count], isOwnerless = new bool[sideOwners.Length];
        foreach (var nogood in refutation.Derivation())
        {
            Array.ForEach(nogood.Literals, literal => used[OwnerOf(choices[literal / 2])] = true);
            foreach (int code in nogood.Bounds.Select(bound => bound.Side.Code))
            {
                _ = IsKept(kept, sideOwners[code]) ? used[sideOwners[code]] = true : isOwnerless[code] = true;
            }
        }

        signs.ForEach(each => used[each.Pair] |= kept[each.Pair] && isOwnerless[each.Sign.Side.Code]);
        bool[] implied = Implied(used);
        return [.. used.Select((isUsed, k) => isUsed || (implied[k] && kept[k]))];
    }

    private static bool IsKept(bool[] kept, int owner) => owner != Nobody && kept[owner];

    private int OwnerOf(Choice choice) => choice.Pair == Choice.NoPair ? integerOwners[choice.First.Variable] : pairOwners[choice.Pair];
}
