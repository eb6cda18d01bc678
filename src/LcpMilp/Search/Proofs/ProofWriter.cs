using System.Globalization;
using System.Numerics;
using System.Text;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>Writes lines of an <c>lcp-proof/1</c> file.</summary>
internal sealed class ProofWriter(Action<ReadOnlySpan<byte>> write)
{
    /// <summary>Doubles up to this size fit a long.</summary>
    private const double LargestShort = 1L << 62;

    private readonly StringBuilder line = new();
    private byte[] bytes = [];

    public void Header(SolveStatus claim)
    {
        string name = claim switch
        {
            SolveStatus.Solved => "solved",
            SolveStatus.Infeasible => "infeasible",
            _ => "no-solution",
        };
        line.Append("{\"format\":\"lcp-proof/1\",\"claim\":\"").Append(name);
        Flush("\"}\n");
    }

    /// <summary>False if the context stopped the work: long fractions take a while to print.</summary>
    public bool TrySolution(ReadOnlySpan<Rational> z, SolveContext context)
    {
        line.Append("{\"z\":[");
        for (int i = 0; i < z.Length && !context.ShouldStop(); i++)
        {
            line.Append(i == 0 ? "\"" : ",\"").Append(z[i].ToString());
            Flush("\"");
        }

        Flush("]}\n");
        return context.Stop is null;
    }

    /// <summary>To be followed by the subtree with z = 0, then the one with w = 0.</summary>
    public void Branch(int pair)
    {
        line.Append(CultureInfo.InvariantCulture, $"{{\"branch\":{pair}");
        Flush("}\n");
    }

    /// <summary>A leaf whose multipliers are integers held in doubles.</summary>
    public void Leaf(IndexedVector multipliers)
    {
        foreach (int row in multipliers.Places)
        {
            double y = multipliers.Values[row];
            if (Math.Abs(y) <= LargestShort)
            {
                AddMultiplier(row, (long)y);
            }
            else
            {
                AddMultiplier(row, new BigInteger(y));
            }
        }

        Flush("]}\n");
    }

    public void Leaf((int Row, Rational Multiplier)[] ray)
    {
        foreach (var (row, y) in ray)
        {
            AddMultiplier(row, y);
        }

        Flush("]}\n");
    }

    private void AddMultiplier<T>(int row, T y) =>
        line.Append(line.Length == 0 ? "{\"farkas\":[" : ",").Append(CultureInfo.InvariantCulture, $"[{row},\"{y}\"]");

    private void Flush(string ending)
    {
        line.Append(ending);
        foreach (var chunk in line.GetChunks())
        {
            bytes = bytes.Length >= chunk.Length ? bytes : new byte[2 * chunk.Length];
            write(bytes.AsSpan(0, Encoding.ASCII.GetBytes(chunk.Span, bytes)));
        }

        line.Clear();
    }
}
