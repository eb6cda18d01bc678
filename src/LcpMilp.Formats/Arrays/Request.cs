namespace LcpMilp.Formats.Arrays;

/// <summary>What a reader is asked for.</summary>
internal sealed class Request(Role role, ReadOptions options)
{
    public Role Role => role;

    public ReadOptions Options => options;

    /// <summary>Where the file lies, for finding the files that go with it. Null for a stream.</summary>
    public string? Path { get; init; }

    /// <summary>Set by a table with decimal commas or semicolons, so that the q beside it is read alike: alone, "1,5" could be two numbers.</summary>
    public bool CommaIsNoSeparator { get; set; }

    public bool Fits(int rows, int columns) => role switch
    {
        Role.Problem => columns == rows + 1,
        Role.Matrix => columns == rows,
        _ => rows == 1 || columns == 1,
    };

    public string Misfit(int rows, int columns) =>
        $"there {Counted.AfterThere(rows, "row")} of {Counted.Of(columns, "number")}, but {Rule(rows, columns)}";

    private string Rule(int rows, int columns) => role switch
    {
        Role.Problem when rows == columns => "no q: add it as a last column, or give it as a second file",
        Role.Problem => "a problem in one table is n rows of n + 1 numbers: M, then q",
        Role.Matrix => "M must be square",
        _ => "a vector must be one row or one column",
    };

    /// <summary>The parts that a file's only array stands for.</summary>
    public ProblemParts PartsOf(NumberArray array)
    {
        var parts = new ProblemParts();
        if (array.HasShape && array.Rows > 0 && !Fits(array.Rows, array.Columns))
        {
            throw new InvalidProblemException(Misfit(array.Rows, array.Columns));
        }

        if (role != Role.Problem)
        {
            parts.Add(role == Role.Matrix ? Keys.M : Keys.Q, array);
            return parts;
        }

        if (!array.HasShape || array.Columns != array.Rows + 1)
        {
            throw new InvalidProblemException("there is no q: give it as a second file");
        }

        var (m, q) = array.SplitLastColumn();
        parts.Add(Keys.M, m);
        parts.Add(Keys.Q, q);
        return parts;
    }
}
