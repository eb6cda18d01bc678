using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Arrays;

/// <summary>Picks the parts of a problem from a file of named variables or sheets, and warns of others that could be parts too.</summary>
internal sealed class Variables
{
    private const int MostNamesShown = 12;

    private readonly IVariableSource source;
    private readonly Request request;
    private readonly HashSet<string> used = [];

    /// <summary>"STRUCT." if the problem is in the fields of a struct; otherwise empty.</summary>
    private readonly string scope;

    public Variables(IVariableSource source, Request request)
    {
        (this.source, this.request) = (source, request);
        scope = ChooseScope();
    }

    private IReadOnlyList<string> Names => source.Names;

    private string? GivenName => request.Role == Role.Vector ? request.Options.VectorName : request.Options.MatrixName;

    public ProblemParts Select()
    {
        var options = request.Options;
        bool wantsTwo = request.Role == Role.Problem && options.VectorName is not null;
        if (Names is [var only] && !wantsTwo && (GivenName is null ? PartNames.BoundOf(only) is null : Find(GivenName) is not null))
        {
            return SelectArray(only);
        }

        bool isLcp = request.Role != Role.Problem || (options.MatrixName ?? options.VectorName) is not null || Find(Keys.Q) is not null;
        var parts = new ProblemParts();
        if (!isLcp && (Has(Keys.Pairs) || Has(Keys.Integers) || Has(Keys.Quadratic)))
        {
            AddPresent(parts, Keys.OfLpcc);
        }
        else if (!isLcp && Has(Keys.A) && Has(Keys.B) && !Has(Keys.M))
        {
            AddPresent(parts, Keys.OfGame);
            return WarnOfUnused(parts);
        }
        else
        {
            AddLcp(parts);
        }

        return Complete(parts);
    }

    /// <summary>Takes one variable for all that is asked for, but for the bounds.</summary>
    public ProblemParts SelectArray(string name) => Complete(request.PartsOf(Read(name, request.Role)));

    /// <summary>The name spelt exactly so, or else the only one that differs in letter case, in blanks around it, or by q's unit.</summary>
    public string? Find(string name) => Match(scope + name) ?? Match(name) ?? (name == Keys.Q ? OnlyOne(InScope(PartNames.IsQ)) : null);

    private static string? OnlyOne(IEnumerable<string> names) => names.ToList() is [var only] ? only : null;

    private static string Listed(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostNamesShown).Select(name => TextError.Quote(name))) + (names.Count > MostNamesShown ? ", ..." : "");

    private string? Match(string name) =>
        Names.Contains(name) ? name : OnlyOne(Names.Where(other => other.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)));

    private string StructOf(string name) => source.HasStructs ? name[..(name.LastIndexOf('.') + 1)] : "";

    private bool Has(string key) => Names.Contains(scope + key);

    private IEnumerable<string> InScope(Func<string, bool> isWanted) =>
        Names.Where(name => StructOf(name) == scope && isWanted(name[scope.Length..]));

    private string ChooseScope()
    {
        string[] leaders = GivenName is { } given ? [given] : request.Role == Role.Vector ? [Keys.Q] : [Keys.M, Keys.Pairs, Keys.A];
        if (leaders.FirstOrDefault(Names.Contains) is { } present)
        {
            return StructOf(present);
        }

        // Only where the top level cannot be meant: it may also hold M as m.
        var fields = Names.Where(name => leaders.Contains(name[StructOf(name).Length..]));
        bool isAtTop = Match(leaders[0]) is { } top && source.ShapeOf(top) is not (1, 1);
        return isAtTop ? "" : OnlyOne(fields.Select(StructOf).Distinct()) ?? "";
    }

    private NumberArray Read(string name, Role role)
    {
        used.Add(name);
        return source.Read(name, role);
    }

    private void AddLcp(ProblemParts parts)
    {
        if (request.Role != Role.Vector)
        {
            parts.Add(Keys.M, Read(Require(request.Options.MatrixName ?? Keys.M, "--m-name"), Role.Matrix));
        }

        if (request.Role != Role.Matrix)
        {
            parts.Add(Keys.Q, Read(Require(request.Options.VectorName ?? Keys.Q, "--q-name"), Role.Vector));
        }

        AddPresent(parts, [Keys.Lower, Keys.Upper, Keys.FrictionIndex]);
    }

    private void AddPresent(ProblemParts parts, string[] keys)
    {
        foreach (string key in keys)
        {
            if (Match(scope + key) is { } name)
            {
                bool isMatrix = key is Keys.A or Keys.B or Keys.Constraints or Keys.Pairs or Keys.Quadratic;
                parts.Add(key, Read(name, isMatrix ? Role.Matrix : Role.Vector));
            }
        }
    }

    private ProblemParts Complete(ProblemParts parts)
    {
        var sized = parts[Keys.Q] ?? parts[Keys.Objective];
        long? length = sized is null ? (parts[Keys.M] ?? parts[Keys.Constraints])?.Columns : (long)sized.Rows * sized.Columns;
        AddBounds(parts, Keys.Lower, length);
        AddBounds(parts, Keys.Upper, length);
        return WarnOfUnused(parts);
    }

    /// <summary>Reads bounds under another of their names. In a saved workspace, an lb of another size belongs to something else.</summary>
    private void AddBounds(ProblemParts parts, string key, long? length)
    {
        List<string> names = [.. InScope(name => PartNames.BoundOf(name) == key).Except(used)];
        if (parts[key] is not null || names.Count == 0)
        {
            return;
        }

        if (names is not [var name])
        {
            throw new InvalidProblemException($"{Listed(names)} could each be the {key} bounds; name the right one {key}");
        }

        if (source.ShapeOf(name) is not var (rows, columns) || (Math.Min(rows, columns) == 1 && rows * columns == length))
        {
            parts.AddBounds(key, Read(name, Role.Vector));
        }
        else if (used.Add(name) && rows * columns > 0)
        {
            parts.Warnings.Add($"the {source.Noun} {TextError.Quote(name)} is not used: it is {rows} by {columns}, not {length} bounds");
        }
    }

    private ProblemParts WarnOfUnused(ProblemParts parts)
    {
        HashSet<long> sizes = [.. parts.Arrays.SelectMany(array => new long[] { array.Rows, array.Columns }).Where(size => size > 1)];
        bool Fits(string name) => source.ShapeOf(name) is var (rows, columns) && (sizes.Contains(rows) || sizes.Contains(columns));

        List<string> unused = [.. Names.Except(used).Where(Fits)];
        if (unused.Count > 0)
        {
            parts.Warnings.Add(unused.Count == 1
                ? $"the {source.Noun} {Listed(unused)} has a size that fits the problem, but is not used"
                : $"the {source.Noun}s {Listed(unused)} have sizes that fit the problem, but are not used");
        }

        return parts;
    }

    private string Require(string name, string option) => Find(name) ?? throw new InvalidProblemException(Names.Count == 0
        ? $"there is no {source.Noun} with numbers in it"
        : $"there is no {source.Noun} named {name}, only {Listed(Names)}; choose one with {option}");
}
