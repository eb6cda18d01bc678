namespace LcpMilp.BranchAndCut;

/// <summary>One thread's rounds of cuts: separate, add the deepest that differ, drop the slack ones, solve again.</summary>
internal sealed class CutLoop(SearchSystem search, CutKind[] kinds)
{
    /// <summary>Of two cuts whose normals have a larger cosine, only the deeper is added.</summary>
    private const double Parallel = 0.98;

    /// <summary>A cut that the vertex is farther inside than this is dropped.</summary>
    private const double Slack = 1e-6;

    private const int MostPerRound = 1000;

    /// <summary>The loop ends after this many rounds in a row that each close less than <see cref="LeastGain"/> of the gap.</summary>
    private const int Patience = 3;
    private const double LeastGain = 0.03;

    private readonly (CutKind Kind, ISeparator? Separator)[] separators = Array.ConvertAll(kinds, kind => (kind, kind.Make(search)));

    /// <summary>Cuts until that stops closing the gap. The given program stays as it is, and is returned if there was no cut.</summary>
    /// <param name="start">The program, solved.</param>
    /// <param name="result">Its result, and then that of the one returned.</param>
    /// <param name="rounds">The most rounds.</param>
    /// <param name="afterRound">Is shown each program on the way.</param>
    public T Run<T>(T start, ref NodeResult result, int rounds, Action<T>? afterRound = null)
        where T : NodeProgram
    {
        var program = start;
        for (int stalls = 0; rounds > 0 && stalls < Patience && result.Kind == NodeKind.Violated; rounds--)
        {
            var found = Separate(program);
            if (found.Count == 0)
            {
                break;
            }

            double before = result.Bound;
            program = Move(program, start, [.. Kept(program, Slack), .. found]);
            result = program.Solve().AtLeast(before);
            stalls = result.Bound - before > LeastGain * search.GapAbove(before) ? 0 : stalls + 1;
            afterRound?.Invoke(program);
        }

        // In a lifted system, cuts that are basic but tight are many, and soon needed again.
        var binding = Kept(program, search.Products.Length > 0 ? Slack : -1);
        if (program != start && result.Kind == NodeKind.Violated && binding.Length < program.Relaxation.Cuts.Length)
        {
            program = Move(program, start, binding);
            result = program.Solve().AtLeast(result.Bound);
        }

        return program;
    }

    /// <summary>The deepest cuts, of which no two have normals with a cosine above <paramref name="parallel"/>.</summary>
    public static List<Cut> Deepest(IEnumerable<(Cut Cut, double Depth)> found, int columns, double parallel)
    {
        List<Cut> chosen = [];
        double[] normal = new double[columns];
        foreach (var (cut, _) in found.OrderByDescending(entry => entry.Depth).TakeWhile(_ => chosen.Count < MostPerRound))
        {
            for (int k = 0; k < cut.Columns.Length; k++)
            {
                normal[cut.Columns[k]] = cut.Values[k] / cut.Norm;
            }

            if (chosen.TrueForAll(other => other.Dot(normal) <= parallel * other.Norm))
            {
                chosen.Add(cut);
            }

            Array.ForEach(cut.Columns, j => normal[j] = 0);
        }

        return chosen;
    }

    private static Cut[] Kept(NodeProgram program, double slack) =>
        [.. program.Relaxation.Cuts.Where((_, k) => program.IsBinding(k) || program.SlackOf(k) <= slack)];

    private static T Move<T>(T program, T start, Cut[] cuts)
        where T : NodeProgram
    {
        var next = (T)program.MovedTo(program.AtNode() with { Cuts = cuts });
        if (program != start)
        {
            program.Dispose();
        }

        return next;
    }

    private List<Cut> Separate(NodeProgram program)
    {
        var builder = new CutBuilder(program.System, program.Point);
        foreach (var (kind, separator) in separators)
        {
            builder.Kind = kind;
            separator?.Separate(program, builder);
        }

        return Deepest(builder.Found, search.System.Columns, Parallel);
    }
}
