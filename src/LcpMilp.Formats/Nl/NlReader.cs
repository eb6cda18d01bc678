using System.Runtime.InteropServices;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// Reads the .nl files of AMPL, Pyomo and JuMP, as D. M. Gay's "Writing .nl Files" lays them out: a header, then segments.
/// </summary>
internal sealed class NlReader
{
    /// <summary>Whole numbers below this add and multiply without rounding.</summary>
    private const double ExactReach = 1L << 53;

    /// <summary>The visits to nodes that any file may take, besides one for each of its bytes.</summary>
    private const long FreeVisits = 100_000;

    private readonly Source source;
    private readonly NlWork work;
    private readonly NlInput input;
    private readonly NlHeader header;
    private readonly ModelNames names;
    private readonly List<string> warnings = [];
    private readonly NlExpressions expressions;
    private readonly NlExpansion expansion;
    private readonly NlSuffixes suffixes;
    private readonly List<MatrixEntry> entries;
    private readonly double[] constants;
    private readonly double[] costs;
    private readonly bool[] hasExpression;
    private readonly bool[] hasTerms;
    private readonly QuadraticTerms products = new();
    private readonly Dictionary<int, QuadraticTerms> rowProducts = [];
    private long productCount;

    /// <summary>Why the first expression that cannot be taken is not. It waits for the bounds, which may fix its variables.</summary>
    private string? refusal;
    private double[]? initial;
    private NlBounds? rowBounds;
    private NlBounds? bounds;
    private (double Constant, bool IsMaximised)? objective;
    private long rowEntries;
    private long objectiveEntries;
    private long unmergedEntries;
    private double reach;

    private NlReader(NlInput input, NlHeader header, Source source, NlWork work)
    {
        (this.input, this.header, this.source, this.work) = (input, header, source, work);
        names = NlNames.Read(source.Path, header, warnings);
        expressions = new NlExpressions(input, header, source.Constants);
        expansion = new NlExpansion(expressions, work);
        suffixes = new NlSuffixes(input, header);
        entries = new List<MatrixEntry>(header.RowEntries);
        (constants, costs) = (new double[header.Rows], new double[header.Variables]);
        (hasExpression, hasTerms) = (new bool[header.Rows + header.Objectives], new bool[header.Rows + header.Objectives]);
    }

    /// <summary>The place of the chosen objective, which follows the rows unless none is chosen.</summary>
    private int ObjectiveRow => header.Rows + (source.ObjectiveNumber ?? 1) - 1;

    /// <summary>Whether a file opens like one of this form: g or b with a count, and then a line of numbers.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes, char form)
    {
        bytes = bytes.TrimStart(" \t\n"u8);
        if (bytes is not [var first, >= (byte)'0' and <= (byte)'9', (byte)' ' or (byte)'\t', ..] || first != form)
        {
            return false;
        }

        return bytes[(bytes.IndexOf((byte)'\n') + 1)..].TrimStart(" \t\n"u8) is [>= (byte)'0' and <= (byte)'9', ..];
    }

    /// <param name="content">The binary form as it is, or the text form in UTF-8.</param>
    /// <param name="path">Where the file lies, if it has a place at which to look for its names.</param>
    /// <param name="objectiveNumber">The objective to take, counted from 1; 0 takes none, and null the first.</param>
    public static AlgebraicModel Read(ReadOnlyMemory<byte> content, string? path, int? objectiveNumber = null) =>
        Read(new Source(content, path, objectiveNumber, Constants: null));

    private static AlgebraicModel Read(Source source)
    {
        var brief = new NlWork { Allowance = source.Content.Length + FreeVisits };
        try
        {
            return Open(source, brief).Read();
        }
        catch (InvalidProblemException) when (brief.IsExhausted)
        {
            return ReadWithForms(source);
        }
    }

    /// <summary>
    /// Merged forms round otherwise than a sweep of the trees, and proofs and checkpoints name a problem by its exact numbers.
    /// So their model stands only where nothing is rounded, or where the sweep gives none.
    /// </summary>
    private static AlgebraicModel ReadWithForms(Source source)
    {
        var work = new NlWork { Forms = [] };
        var reader = Open(source, work);
        AlgebraicModel merged;
        try
        {
            merged = reader.Read();
        }
        catch (InvalidProblemException) when (!work.NeedsForms)
        {
            return Open(source, new NlWork()).Read();
        }

        try
        {
            return work.NeedsForms || reader.reach < ExactReach ? merged : Open(source, new NlWork()).Read();
        }
        catch (InvalidProblemException)
        {
            return merged;
        }
    }

    private static NlReader Open(Source source, NlWork work)
    {
        var content = source.Content;
        var text = new NlText(MemoryMarshal.TryGetArray(content, out var segment) ? segment : content.ToArray());
        var header = new NlHeader(text);
        NlInput input = header.IsBinary ? new NlBinary(content, content.Length - text.Remaining, header.IsBigEndian) : text;
        return new NlReader(input, header, source, work);
    }

    private AlgebraicModel Read()
    {
        if (header.LogicalRows > 0)
        {
            throw new InvalidProblemException($"{names.Row(header.Rows)} is a logical constraint, and only linear rows are taken");
        }

        if (source.ObjectiveNumber > header.Objectives)
        {
            throw new InvalidProblemException($"objno is {source.ObjectiveNumber}, but there are only {header.Objectives} objectives");
        }

        if (header.Objectives > 1 && source.ObjectiveNumber is null)
        {
            warnings.Add(
                $"of {header.Objectives} objectives only the first is optimised, as in AMPL, and not {Objective(1)}; objno picks another");
        }

        while (input.TryKey() is { } key)
        {
            ReadSegment(key);
        }

        RequireWhole();
        return refusal is null ? Build() : ReadWithFixedAsConstants(refusal);
    }

    private AlgebraicModel ReadWithFixedAsConstants(string cause)
    {
        var (lower, upper, _) = bounds ?? NlBounds.None;
        var values = lower.Index().Where(bound => bound.Item == upper[bound.Index]).ToDictionary();
        return source.Constants is null && values.Count > 0
            ? Read(source with { Constants = values })
            : throw new InvalidProblemException(cause);
    }

    private string Objective(int index) => ModelNames.Describe("objective", names.Rows.ElementAtOrDefault(header.Rows + index), index);

    /// <summary>The objectives are counted after the rows.</summary>
    private string RowOrObjective(int index) => index < header.Rows ? names.Row(index) : Objective(index - header.Rows);

    private void ReadSegment(char key)
    {
        switch (key)
        {
            case 'C':
                ReadRowExpression();
                break;
            case 'O':
                ReadObjectiveExpression();
                break;
            case 'V':
                expansion.Define(expressions.ReadDefinition());
                break;
            case 'F':
                expressions.ReadFunction();
                break;
            case 'S':
                suffixes.Read();
                break;
            case 'J':
                rowEntries += ReadTerms(Once(hasTerms, input.Index("the index of a row", header.Rows)));
                break;
            case 'G':
                objectiveEntries += ReadTerms(Once(hasTerms, header.Rows + input.Index("the index of an objective", header.Objectives)));
                break;
            case 'r' when rowBounds is null:
                rowBounds = NlBounds.Read(input, header.Rows, header.Variables, names.Row);
                break;
            case 'b' when bounds is null:
                bounds = NlBounds.Read(input, header.Variables, null, names.Variable);
                break;
            case 'x' or 'd' or 'k':
                ReadList(key);
                break;
            default:
                throw input.Error(key is 'r' or 'b'
                    ? $"the {key} segment is given twice"
                    : $"no segment starts with {TextError.Quote([key])}");
        }
    }

    private int Once(bool[] isRead, int index)
    {
        if (isRead[index])
        {
            throw input.Error($"{RowOrObjective(index)} is given twice");
        }

        isRead[index] = true;
        return index;
    }

    private void ReadRowExpression()
    {
        int row = Once(hasExpression, input.Index("the index of a row", header.Rows));
        input.EndRecord();
        int root = expressions.Read();
        var node = expressions.Nodes[root];
        if (node.Obstacle is { } obstacle)
        {
            refusal ??= $"{names.Row(row)} holds {obstacle}, and only linear rows are taken";
            return;
        }

        if (node.Degree > 1)
        {
            expansion.Products = rowProducts[row] = new QuadraticTerms();
        }

        constants[row] = Expand(root, row);
        ReadLimits.RequireEntries(productCount += node.Degree > 1 ? expansion.Products.Count : 0, "the model");
    }

    private void ReadObjectiveExpression()
    {
        int index = Once(hasExpression, header.Rows + input.Index("the index of an objective", header.Objectives));
        bool isMaximised = input.Index("the sense of an objective", 2) == 1;
        input.EndRecord();
        int root = expressions.Read();
        if (index != ObjectiveRow)
        {
            return;
        }

        if (expressions.Nodes[root].Obstacle is { } obstacle)
        {
            refusal ??= $"{RowOrObjective(index)} holds {obstacle}, and only a linear or quadratic objective is taken";
            objective = (0, isMaximised);
            return;
        }

        expansion.Products = products;
        objective = (Expand(root, index), isMaximised);
    }

    /// <summary>Adds a tree's terms to a row, or to the objective that follows the rows, and returns its constant.</summary>
    private double Expand(int root, int row)
    {
        expansion.Expand(root);
        reach += expressions.Nodes[root].Reach;
        work.NeedsForms |= row < header.Rows && (unmergedEntries += expansion.UnmergedTerms) > ReadLimits.Entries;
        bool isFinite = double.IsFinite(expansion.Constant);
        foreach (var (variable, coefficient) in expansion.Terms)
        {
            isFinite &= double.IsFinite(coefficient);
            AddTerm(row, variable, coefficient);
        }

        ReadLimits.RequireEntries(entries.Count, "the model");
        return isFinite
            ? expansion.Constant
            : throw new InvalidProblemException($"{RowOrObjective(row)} has a number that is too large");
    }

    private int ReadTerms(int row)
    {
        int count = input.Count("the number of terms");
        input.EndRecord();
        for (int k = 0; k < count; k++)
        {
            var (variable, coefficient) = (input.Index("the index of a variable", header.Variables), input.Finite("a coefficient"));
            AddTerm(row, variable, coefficient);
            reach += NlNode.ReachOf(coefficient);
            input.EndRecord();
        }

        ReadLimits.RequireEntries(entries.Count, "the model");
        return count;
    }

    private void AddTerm(int row, int variable, double coefficient)
    {
        if (row < header.Rows)
        {
            entries.Add(new MatrixEntry(row, variable, coefficient));
        }
        else if (row == ObjectiveRow)
        {
            costs[variable] += coefficient;
        }
    }

    /// <summary>
    /// Initial values, initial duals or column counts. None is part of the problem, so what makes no sense is passed over.
    /// </summary>
    private void ReadList(char key)
    {
        int count = input.Count("the length of a list");
        input.EndRecord();
        for (int k = 0; k < count; k++)
        {
            int index = input.Integer("an entry of a list");
            double value = key == 'k' ? 0 : input.Real("an initial value");
            if (key == 'x' && (uint)index < (uint)header.Variables && double.IsFinite(value))
            {
                (initial ??= new double[header.Variables])[index] = value;
            }

            input.EndRecord();
        }
    }

    /// <summary>The format has no closing mark, so the header's counts must show that nothing was cut off.</summary>
    private void RequireWhole()
    {
        string? missing = null;
        if (rowEntries < header.RowEntries || objectiveEntries < header.ObjectiveEntries)
        {
            missing =
                $"{header.RowEntries + header.ObjectiveEntries - rowEntries - objectiveEntries} of the nonzeros that the header declares";
        }

        missing ??= bounds is null && header.Variables > 0 ? "the bounds of the variables" : null;
        missing ??= rowBounds is null && header.Rows > 0 ? "the bounds of the rows" : null;
        missing ??= objective is null && header.Objectives > 0 && ObjectiveRow >= header.Rows ? "the objective" : null;
        if (missing is not null)
        {
            throw input.Error($"the file ends early, without {missing}");
        }
    }

    private AlgebraicModel Build()
    {
        var (rows, columns) = (rowBounds ?? NlBounds.None, bounds ?? NlBounds.None);
        for (int row = 0; row < header.Rows; row++)
        {
            rows.Lower[row] -= constants[row];
            rows.Upper[row] -= constants[row];
        }

        Condition Complete(Condition given) => given with
        {
            Constant = constants[given.Row],
            AtLower = given.AtLower && double.IsFinite(columns.Lower[given.Variable]),
            AtUpper = given.AtUpper && double.IsFinite(columns.Upper[given.Variable]),
        };
        var matrix = ProblemMatrix.FromEntries(header.Rows, header.Variables, entries);
        var sets = suffixes.Sets(names);
        return new AlgebraicModel(matrix, rows.Lower, rows.Upper, columns.Lower, columns.Upper)
        {
            Integers = header.Integers(),
            Conditions = [.. rows.Conditions.Select(Complete)],
            Sets = OrderedSet.OfTypeOne(sets),
            NeighbourSets = OrderedSet.OfTypeTwo(sets),
            RowProducts = QuadraticTerms.OfRows(rowProducts),
            Objective = objective is var (constant, isMaximised)
                ? new ModelObjective(costs, products.ToMatrix(header.Variables), constant, isMaximised)
                : null,
            Initial = initial,
            Names = names,
            Warnings = warnings,
        };
    }

    /// <summary>A file, and the values of the variables that count as constants in its expressions.</summary>
    private sealed record Source(ReadOnlyMemory<byte> Content, string? Path, int? ObjectiveNumber, Dictionary<int, double>? Constants);
}
