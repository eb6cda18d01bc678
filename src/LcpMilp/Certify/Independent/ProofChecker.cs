using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace LcpMilp.Certify;

/// <summary>Reads an <c>lcp-proof/1</c> file line by line. This folder uses nothing of the search or of its exact arithmetic.</summary>
internal sealed class ProofChecker(Lcp problem, TextReader proof, CancellationToken cancellation)
{
    private readonly ProofRules rules = new(problem);

    /// <summary>The pairs branched on above the next line, each with whether its second subtree has begun.</summary>
    private readonly Stack<(int Pair, bool InSecond)> path = new();

    private long lineNumber;

    public Verification Check()
    {
        var claim = SolveStatus.Unknown;
        try
        {
            using (var header = NextLine("the header"))
            {
                claim = ClaimOf(header.RootElement);
            }

            string shown = claim == SolveStatus.Solved ? CheckSolution() : CheckTree(claim);
            Require(NextText() is null, "the proof is complete before this line");
            return new Verification(true, claim, isExact: true, shown);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            string cause = error is JsonException ? "it is not valid JSON" : error.Message;
            return new Verification(false, claim, isExact: true, $"line {lineNumber}: {cause}");
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static JsonElement Member(JsonElement line, string name) =>
        line.ValueKind == JsonValueKind.Object && line.TryGetProperty(name, out var value) ? value : default;

    private static bool Says(JsonElement element, string text) => element.ValueKind == JsonValueKind.String && element.GetRawText() == $"\"{text}\"";

    private static SolveStatus ClaimOf(JsonElement header)
    {
        Require(Says(Member(header, "format"), "lcp-proof/1"), "the header does not say \"format\": \"lcp-proof/1\"");
        var claim = Member(header, "claim");
        return Says(claim, "solved") ? SolveStatus.Solved
            : Says(claim, "no-solution") ? SolveStatus.NoSolution
            : Says(claim, "infeasible") ? SolveStatus.Infeasible
            : throw new InvalidDataException("the claim is not solved, no-solution or infeasible");
    }

    /// <summary>Fractions such as "-3/7" as numerators over their least common denominator.</summary>
    private static (BigInteger[] Numerators, BigInteger Denominator) Fractions(IEnumerable<JsonElement> texts)
    {
        var fractions = texts.Select(Fraction).ToArray();
        var common = BigInteger.One;
        foreach (var (_, denominator) in fractions)
        {
            common *= denominator / BigInteger.GreatestCommonDivisor(common, denominator);
        }

        return (Array.ConvertAll(fractions, fraction => fraction.Numerator * (common / fraction.Denominator)), common);
    }

    private static (BigInteger Numerator, BigInteger Denominator) Fraction(JsonElement element, int place)
    {
        string[] parts = element.GetRawText().Trim('"').Split('/');
        var denominator = BigInteger.One;
        return parts.Length <= 2
            && BigInteger.TryParse(parts[0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var numerator)
            && (parts.Length == 1 || BigInteger.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out denominator))
            && !denominator.IsZero
            ? (numerator, denominator)
            : throw new InvalidDataException($"entry {place} is not a fraction such as \"-3/7\"");
    }

    private int Index(JsonElement element, string what) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt32(out int index) && index >= 0 && index < problem.Order
            ? index
            : throw new InvalidDataException($"{what} is not an index into a problem of order {problem.Order} (indices start at 0)");

    private string CheckSolution()
    {
        using var line = NextLine("the solution");
        var z = Member(line.RootElement, "z");
        Require(z.ValueKind == JsonValueKind.Array, "it has no list \"z\"");
        int length = z.GetArrayLength();
        Require(length == problem.Order, $"z has {Counted.Of(length, "entry")}, but the problem has order {problem.Order}");
        var (numerators, denominator) = Fractions(z.EnumerateArray());
        rules.CheckSolution(numerators, denominator, cancellation);
        return "z solves the problem exactly";
    }

    private string CheckTree(SolveStatus claim)
    {
        long leaves = 0;
        do
        {
            using var line = NextLine(path.TryPeek(out var open) ? $"the subtree with {(open.InSecond ? 'w' : 'z')}[{open.Pair}] = 0" : "the tree");
            var branch = Member(line.RootElement, "branch");
            if (branch.ValueKind == JsonValueKind.Undefined)
            {
                CheckLeaf(Member(line.RootElement, "farkas"));
                leaves++;
                MoveToNextSubtree();
            }
            else
            {
                Require(claim == SolveStatus.NoSolution, "a proof of infeasibility may not branch");
                path.Push((Index(branch, "the branch"), false));
                rules.FixingsOfZ[path.Peek().Pair]++;
            }
        }
        while (path.Count > 0);

        return claim == SolveStatus.Infeasible
            ? "no z >= 0 has q + Mz >= 0: the ray holds exactly"
            : $"the problem has no solution: {(leaves == 1 ? "the one leaf holds" : $"all {leaves} leaves hold")} exactly";
    }

    private void CheckLeaf(JsonElement leaf)
    {
        Require(leaf.ValueKind == JsonValueKind.Array, "it is neither a branch nor a list \"farkas\"");
        JsonElement[] entries = [.. leaf.EnumerateArray()];
        Require(Array.TrueForAll(entries, entry => entry.ValueKind == JsonValueKind.Array && entry.GetArrayLength() == 2), "a multiplier is not [row, \"fraction\"]");
        rules.CheckLeaf(Array.ConvertAll(entries, entry => Index(entry[0], "a multiplier's row")), Fractions(entries.Select(entry => entry[1])).Numerators);
    }

    private void MoveToNextSubtree()
    {
        while (path.TryPop(out var branch))
        {
            if (!branch.InSecond)
            {
                rules.FixingsOfZ[branch.Pair]--;
                rules.FixingsOfW[branch.Pair]++;
                path.Push((branch.Pair, true));
                return;
            }

            rules.FixingsOfW[branch.Pair]--;
        }
    }

    private JsonDocument NextLine(string expected) => JsonDocument.Parse(NextText() ?? throw new InvalidDataException($"the proof ends where {expected} should begin"));

    private string? NextText()
    {
        string? text;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            lineNumber++;
            text = proof.ReadLine();
        }
        while (text is not null && string.IsNullOrWhiteSpace(text));

        return text;
    }
}
