using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Arrays;

/// <summary>Picks the parts of a problem from a file of named variables or sheets, and reads no others.</summary>
/// <param name="names">The names in the file.</param>
/// <param name="read">Reads the variable of one of those names.</param>
/// <param name="noun">What the format calls a variable.</param>
internal sealed class Variables(IReadOnlyList<string> names, Func<string, Role, NumberArray> read, string noun = "variable")
{
    private const int MostNamesShown = 12;

    public ProblemParts Select(Request request)
    {
        var options = request.Options;
        string? given = request.Role == Role.Vector ? options.VectorName : options.MatrixName;
        if (names.Count == 1 && (given is null || Find(given) is not null) && (request.Role != Role.Problem || options.VectorName is null))
        {
            return request.PartsOf(read(names[0], request.Role));
        }

        bool isLcp = request.Role != Role.Problem || (options.MatrixName ?? options.VectorName) is not null || Find(Keys.Q) is not null;
        var parts = new ProblemParts();
        if (!isLcp && names.Contains(Keys.Pairs))
        {
            AddPresent(parts, Keys.OfLpcc);
        }
        else if (!isLcp && names.Contains(Keys.A) && names.Contains(Keys.B) && !names.Contains(Keys.M))
        {
            AddPresent(parts, Keys.OfGame);
        }
        else
        {
            AddLcp(parts, request);
        }

        return parts;
    }

    /// <summary>The name spelt exactly so, or else the only one that differs in letter case or blanks around it.</summary>
    public string? Find(string name) => names.Contains(name) ? name
        : names.Where(other => other.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only
        : null;

    private void AddLcp(ProblemParts parts, Request request)
    {
        if (request.Role != Role.Vector)
        {
            parts.Add(Keys.M, read(Require(request.Options.MatrixName ?? Keys.M, "--m-name"), Role.Matrix));
        }

        if (request.Role != Role.Matrix)
        {
            parts.Add(Keys.Q, read(Require(request.Options.VectorName ?? Keys.Q, "--q-name"), Role.Vector));
        }

        AddPresent(parts, [Keys.Lower, Keys.Upper]);
    }

    private void AddPresent(ProblemParts parts, string[] keys)
    {
        foreach (string key in keys)
        {
            if (Find(key) is { } name)
            {
                parts.Add(key, read(name, key is Keys.A or Keys.B or Keys.Constraints or Keys.Pairs or Keys.Quadratic ? Role.Matrix : Role.Vector));
            }
        }
    }

    private string Require(string name, string option)
    {
        string shown = string.Join(", ", names.Take(MostNamesShown).Select(each => TextError.Quote(each))) + (names.Count > MostNamesShown ? ", ..." : "");
        return Find(name) ?? throw new InvalidProblemException(
            names.Count == 0 ? $"there is no {noun} in it" : $"there is no {noun} named {name}, only {shown}; choose one with {option}");
    }
}
