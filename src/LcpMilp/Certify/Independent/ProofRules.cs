using System.Numerics;

namespace LcpMilp.Certify;

/// <summary>The arithmetic that a proof rests on, in integers: M and q times one power of two. A failure throws <see cref="InvalidDataException"/>.</summary>
internal sealed class ProofRules
{
    private readonly List<(int Column, BigInteger Value)>[] rows;
    private readonly BigInteger[] q;
    private readonly BigInteger[] combined;

    public ProofRules(Lcp problem)
    {
        var whole = new WholeNumbers(problem.M.Entries.Select(entry => entry.Value).Concat(problem.Q));
        q = [.. problem.Q.Select(whole.Of)];
        rows = [.. q.Select(_ => new List<(int, BigInteger)>())];
        foreach (var (row, column, value) in problem.M.Entries)
        {
            rows[row].Add((column, whole.Of(value)));
        }

        combined = new BigInteger[q.Length];
        FixingsOfZ = new int[q.Length];
        FixingsOfW = new int[q.Length];
    }

    /// <summary>For each pair, how many branches above the current leaf fix z at zero.</summary>
    public int[] FixingsOfZ { get; }

    public int[] FixingsOfW { get; }

    public void CheckSolution(BigInteger[] z, BigInteger denominator, CancellationToken cancellation)
    {
        for (int i = 0; i < q.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var w = rows[i].Aggregate(q[i] * denominator, (sum, entry) => sum + (entry.Value * z[entry.Column]));
            if (Math.Min(z[i].Sign, w.Sign) != 0)
            {
                string cause = z[i].Sign < 0 ? "z is negative" : w.Sign < 0 ? "w is negative" : "z and w are both positive";
                throw new InvalidDataException($"in pair {i}, {cause}");
            }
        }
    }

    /// <summary>Under the fixings, yᵀw would be at least zero, and yᵀq + (yᵀM)z, which equals it, below zero.</summary>
    public void CheckLeaf(int[] indices, BigInteger[] y)
    {
        var constant = BigInteger.Zero;
        Array.Clear(combined);
        foreach (var (i, multiplier) in indices.Zip(y))
        {
            if (multiplier.Sign < 0 && FixingsOfW[i] == 0)
            {
                throw new InvalidDataException($"the multiplier of row {i} is negative, but w[{i}] is not fixed");
            }

            constant += multiplier * q[i];
            foreach (var (j, value) in rows[i])
            {
                combined[j] += multiplier * value;
            }
        }

        if (constant.Sign >= 0)
        {
            throw new InvalidDataException("y'q is not negative");
        }

        for (int j = 0; j < combined.Length; j++)
        {
            if (combined[j].Sign > 0 && FixingsOfZ[j] == 0)
            {
                throw new InvalidDataException($"(y'M)[{j}] is positive, but z[{j}] is not fixed");
            }
        }
    }
}
