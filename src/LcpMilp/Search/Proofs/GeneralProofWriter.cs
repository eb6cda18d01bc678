using System.Globalization;
using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>
/// The multipliers Numerators / Over of some rows. They bound the cost if <paramref name="IsDual"/>, and are a Farkas ray if not.
/// </summary>
internal sealed record Leaf(int[] Rows, BigInteger[] Numerators, BigInteger Over, bool IsDual)
{
    /// <summary>Of limits that cross.</summary>
    public static Leaf Crossed { get; } = new([], [], 1, IsDual: false);

    public static Leaf Of(ExactVector byRow, bool isDual)
    {
        int[] rows = Array.FindAll(Indices.Below(byRow.Numerators.Length), i => !byRow.Numerators[i].IsZero);
        return new Leaf(rows, Array.ConvertAll(rows, i => byRow.Numerators[i]), byRow.Denominator, isDual);
    }
}

/// <summary>Writes the lines of an <c>lcp-proof/2</c> file.</summary>
internal sealed class GeneralProofWriter(TextWriter text, SolveContext context)
{
    private readonly char[] digits = new char[64];

    public void Header(string claim, Rational? bound = null) =>
        text.Write($"{{\"format\":\"lcp-proof/2\",\"claim\":\"{claim}\"{(bound is null ? "" : $",\"bound\":\"{bound}\"")}}}\n");

    /// <summary>Ends early if the context stops the work: long fractions take a while to print.</summary>
    public void Vector(string name, Rational[] values)
    {
        text.Write($"{{\"{name}\":[");
        for (int j = 0; j < values.Length && !context.ShouldStop(); j++)
        {
            text.Write($"{(j == 0 ? "" : ",")}\"{values[j]}\"");
        }

        text.Write("]}\n");
    }

    /// <summary>To be followed by the subtree of its first limit, and then that of its second.</summary>
    public void Branch(Choice choice) => text.Write($"{{{Members(choice)}}}\n");

    /// <summary>To be followed by a tree that is closed once these sides hold.</summary>
    public void Lemma(IEnumerable<(Choice Choice, int Side)> sides) =>
        text.Write($"{{\"lemma\":[{string.Join(',', sides.Select(each => $"{{{Members(each.Choice)},\"side\":{each.Side}}}"))}]}}\n");

    public void Use(int lemma) => text.Write($"{{\"use\":{lemma}}}\n");

    public void Leaf(Leaf leaf)
    {
        text.Write(leaf.IsDual ? "{\"dual\":[" : "{\"farkas\":[");
        for (int k = 0; k < leaf.Rows.Length && !(leaf.Numerators[k].GetByteCount() > digits.Length && context.ShouldStop()); k++)
        {
            text.Write(k == 0 ? "[" : ",[");
            Write(leaf.Rows[k]);
            text.Write(",\"");
            Write(leaf.Numerators[k]);
            text.Write("\"]");
        }

        text.Write(leaf.IsDual ? $"],\"over\":\"{leaf.Over}\"}}\n" : "]}\n");
    }

    private static string Members(Choice choice) => choice.Pair == Choice.NoPair
        ? FormattableString.Invariant($"\"split\":{choice.First.Variable},\"at\":\"{new BigInteger(choice.First.Value)}\"")
        : $"\"branch\":{choice.Pair}{(choice.First.IsUpper ? "" : ",\"at\":\"upper\"")}";

    private void Write(BigInteger number)
    {
        if (number.GetBitLength() < 63 && ((long)number).TryFormat(digits, out int length, default, CultureInfo.InvariantCulture))
        {
            text.Write(digits, 0, length);
        }
        else
        {
            text.Write(number.ToString(CultureInfo.InvariantCulture));
        }
    }
}
