using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// The S segments. Variables with the same sosno form a set, of type 2 if it is negative, and ref orders them. No other is part of the
/// problem.
/// </summary>
internal sealed class NlSuffixes(NlInput input, NlHeader header)
{
    private const int OwnerBits = 3;
    private const int OfVariables = 0;
    private const int RealBit = 4;

    private readonly List<(int Variable, double Set)> members = [];
    private readonly Dictionary<int, double> weights = [];

    public void Read()
    {
        int kind = input.Integer("the kind of a suffix"), count = input.Count("the number of suffix values");
        string name = input.Name("the name of a suffix");
        bool namesSets = name is "sosno" or "ref" && (kind & OwnerBits) == OfVariables;
        input.EndRecord();
        for (int k = 0; k < count; k++)
        {
            int index = namesSets ? input.Index("the index of a variable", header.Variables) : input.Integer("the index of a suffix value");
            double value = (kind & RealBit) != 0 ? input.Real("a suffix value") : input.Integer("a suffix value");
            input.EndRecord();
            if (namesSets && name == "ref")
            {
                weights[index] = value;
            }
            else if (namesSets && value != 0)
            {
                members.Add((index, value));
            }
        }
    }

    public OrderedSet[] Sets(ModelNames names) => members.Count == 0 ? [] : [.. members.GroupBy(member => member.Set).Select(group =>
    {
        var set = new OrderedSet($"the set of {names.Variable(group.First().Variable)}", AllowsNeighbours: group.Key < 0);
        set.Members.AddRange(group.Select(member => (member.Variable, weights.GetValueOrDefault(member.Variable))));
        return set;
    })];
}
