using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Siconos;

/// <summary>Reads the .dat files in which Siconos saves an LCP, a mixed LCP or a relay problem.</summary>
internal static class SiconosReader
{
    /// <summary>All kinds open with whole numbers alone on their lines, which no table of M and q does.</summary>
    public static bool Recognises(PlainText text)
    {
        var words = new WordReader(text);
        return Enumerable.Range(0, 2).All(_ => NumberText.TryParseInteger(words.Next(), out long _) && words.AtEndOfLine);
    }

    public static ProblemParts Read(PlainText text)
    {
        // An LCP opens with its order, storage type and shape. A mixed LCP opens with two flags and two sizes, and then, if the first flag is set, a zero.
        var ahead = new WordReader(text);
        long[] head = [.. Enumerable.Range(0, 5).Select(_ => NumberText.TryParseInteger(ahead.Next(), out long value) ? value : -1)];
        var words = new WordReader(text);
        if (head is [1, 0 or 1, _, _, 0] or [0, 1, ..])
        {
            return ReadMixed(words);
        }

        bool isPlain = head[1] is >= 0 and <= 2 && head[2] == head[0] && head[3] == head[0];
        return isPlain || OtherKind(head) is not { } kind ? ReadPlain(words) : throw TextError.At(1, $"this is {kind}");
    }

    private static string? OtherKind(long[] head) => head switch
    {
        // The dimension of a contact, the number of contacts, and a square matrix's storage type and shape.
        [2 or 3 or 5, > 0, >= 0 and <= 2, > 0 and var rows, var columns] when rows == columns =>
            "a Siconos friction-contact problem, which is not read; make it an LCP by giving its friction cones flat sides",
        [> 0 and var order, > 0, >= 0 and <= 2, var rows, var columns] when rows == order && columns == order =>
            "a Siconos problem over second-order cones, which is no LCP",
        [> 0 and var free, > 0 and var paired, var rows, ..] when rows == free + paired =>
            "Siconos's old layout of a mixed LCP, which is not read; save it again with mixedLinearComplementarity_printInFile",
        _ => null,
    };

    private static ProblemParts ReadPlain(WordReader words)
    {
        int order = (int)words.Integer("the order of a Siconos problem", 0, ReadLimits.Order);
        var parts = ReadMatrixAndVector(words, order);

        // A relay problem goes on with its bounds. A remark may follow, but other numbers that run straight on mean that the sizes
        // are wrong.
        var (more, line) = NumbersThatRunOn(words);
        if (more.Count == 2 * order && order > 0)
        {
            parts.Add(Keys.Lower, NumberArray.FromVector([.. more[..order]]));
            parts.Add(Keys.Upper, NumberArray.FromVector([.. more[order..]]));
        }
        else if (more.Count > 0)
        {
            throw TextError.At(
                line, $"there are more numbers than a problem of order {order} has, but not the {2 * order} bounds of a relay");
        }

        return parts;
    }

    /// <summary>The numbers up to an empty line or a remark, and the line of the first. A remark may begin with a number.</summary>
    private static (List<double> Numbers, int Line) NumbersThatRunOn(WordReader words)
    {
        List<double> numbers = [];
        int firstLine = 0, lastLine = words.Line, onLine = 0;
        while (true)
        {
            bool isNumber = NumberText.TryParse(words.Next(), out double value);
            if (!isNumber || words.Line > lastLine + 1)
            {
                return (onLine == 1 ? numbers[..^1] : numbers, firstLine);
            }

            firstLine = numbers.Count == 0 ? words.Line : firstLine;
            numbers.Add(value);
            (lastLine, onLine) = (words.Line, words.AtEndOfLine ? 0 : onLine + 1);
        }
    }

    private static ProblemParts ReadMixed(WordReader words)
    {
        bool isWhole = words.Integer("the first storage flag") == 1;
        words.Integer("the second storage flag");
        int free = (int)words.Integer("the number of equations", 0, ReadLimits.Order);
        int paired = (int)words.Integer("the number of pairs", 0, ReadLimits.Order - free);
        words.RequireRoom(free + paired, "q");
        double[] lower = new double[free + paired];
        if (isWhole)
        {
            ReadRowKinds(words, lower, free);
        }
        else
        {
            lower.AsSpan(0, free).Fill(double.NegativeInfinity);
        }

        var parts = isWhole ? ReadMatrixAndVector(words, lower.Length) : ReadQuadrants(words, free, paired);
        parts.Add(Keys.Lower, NumberArray.FromVector(lower));
        return parts;
    }

    /// <summary>The rows come in runs, each of equations, whose variables are free, or of pairs.</summary>
    private static void ReadRowKinds(WordReader words, double[] lower, int free)
    {
        List<int> starts = [(int)words.Integer("the first row of the first block", 0, 0)];
        while (starts[^1] < lower.Length)
        {
            starts.Add((int)words.Integer("the first row of a block", starts[^1], lower.Length));
        }

        for (int run = 1; run < starts.Count; run++)
        {
            if (words.Integer("the kind of a block", 0, 1) == 0)
            {
                lower.AsSpan(starts[run - 1]..starts[run]).Fill(double.NegativeInfinity);
            }
        }

        if (lower.Count(double.IsInfinity) is var equations && equations != free)
        {
            throw words.Error($"the blocks hold {Counted.Of(equations, "equation")}, but the file declares {free}");
        }
    }

    private static ProblemParts ReadMatrixAndVector(WordReader words, int order)
    {
        var parts = new ProblemParts();
        parts.Add(Keys.M, SiconosMatrix.Read(words, order));
        parts.Add(Keys.Q, NumberArray.FromVector(words.Numbers(order, "q")));
        return parts;
    }

    /// <summary>M = [A C; D B], stored as A, B, C and D, each row by row.</summary>
    private static ProblemParts ReadQuadrants(WordReader words, int free, int paired)
    {
        int order = free + paired;
        double[] values = new double[words.RequireRoom(ReadLimits.RequireShape(order, order, "M"), "M")];
        (int Start, int End) equations = (0, free), pairs = (free, order);
        foreach (var (rows, columns) in new[] { (equations, equations), (pairs, pairs), (equations, pairs), (pairs, equations) })
        {
            for (int i = rows.Start; i < rows.End; i++)
            {
                words.Numbers(columns.End - columns.Start, "M").CopyTo(values, (i * order) + columns.Start);
            }
        }

        var parts = new ProblemParts();
        parts.Add(Keys.M, NumberArray.FromRowMajor(order, order, values));
        parts.Add(Keys.Q, NumberArray.FromVector(words.Numbers(order, "q")));
        return parts;
    }
}
