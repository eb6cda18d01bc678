using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// The S segments. Only sosno is part of the problem: variables with the same number form a set, of type 2 if it is negative.
/// </summary>
internal sealed class NlSuffixes(NlInput input, NlHeader header)
{
    private const int OwnerBits = 3;
    private const int OfVariables = 0;
    private const int RealBit = 4;

    private readonly List<(int Variable, double Set)> members = [];

    public void Read()
    {
        int kind = input.Integer("the kind of a suffix"), count = input.Count("the number of suffix values");
        bool namesSets = input.Name("the name of a suffix") == "sosno" && (kind & OwnerBits) == OfVariables;
        input.EndRecord();
        for (int k = 0; k < count; k++)
        {
            int index = namesSets ? input.Index("the index of a variable", header.Variables) : input.Integer("the index of a suffix value");
            double value = (kind & RealBit) != 0 ? input.Real("a suffix value") : input.Integer("a suffix value");
            input.EndRecord();
            if (namesSets && value != 0)
            {
                members.Add((index, value));
            }
        }
    }

    public int[][] Sets(ModelNames names)
    {
        if (members.FindIndex(member => member.Set < 0) is >= 0 and int first)
        {
            throw new InvalidProblemException($"{names.Variable(members[first].Variable)} is in an SOS2 set, and only SOS1 sets are taken");
        }

        return members.Count == 0
            ? []
            : [.. members.GroupBy(member => member.Set, member => member.Variable).Select(set => set.Distinct().ToArray())];
    }
}
