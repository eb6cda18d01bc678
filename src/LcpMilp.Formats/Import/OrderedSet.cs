namespace LcpMilp.Formats.Import;

/// <summary>A special ordered set as it is read.</summary>
/// <param name="Description">What messages call it.</param>
/// <param name="AllowsNeighbours">Whether it is of type 2, in which two members that are next to each other may be nonzero.</param>
internal sealed record OrderedSet(string Description, bool AllowsNeighbours)
{
    /// <summary>A member without a weight has its place in the list for one.</summary>
    public List<(int Variable, double Weight)> Members { get; } = [];

    public static int[][] OfTypeOne(IEnumerable<OrderedSet> sets) =>
        [.. sets.Where(set => !set.AllowsNeighbours).Select(set => set.Members.Select(member => member.Variable).Distinct().ToArray())];

    public static int[][] OfTypeTwo(IEnumerable<OrderedSet> sets) =>
        [.. sets.Where(set => set.AllowsNeighbours).Select(set => set.InOrder())];

    public void Add(int variable, double? weight) => Members.Add((variable, weight ?? Members.Count + 1));

    private int[] InOrder()
    {
        if (Members.DistinctBy(member => member.Variable).Count() < Members.Count)
        {
            throw new InvalidProblemException($"{Description} is of type 2, and lists a variable twice");
        }

        if (Members.Count > 2 && Members.DistinctBy(member => member.Weight).Count() < Members.Count)
        {
            throw new InvalidProblemException($"{Description} is of type 2, and two members have the same weight, so it has no order");
        }

        return [.. Members.OrderBy(member => member.Weight).Select(member => member.Variable)];
    }
}
