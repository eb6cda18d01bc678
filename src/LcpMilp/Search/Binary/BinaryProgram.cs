using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Binary;

/// <summary>Least ≤ Σ weightₖ × bit(variableₖ) ≤ Most, in integers without a common factor.</summary>
internal sealed record BinaryRow(int[] Variables, long[] Weights, long Least, long Most)
{
    public bool IsEquation => Least == Most;
}

/// <summary>A system whose columns are all binaries, restated exactly in integers, so that a search on it needs no tolerance.</summary>
internal sealed class BinaryProgram
{
    /// <summary>Rows whose weights sum to more than this hold rounded fractions, not integers, and are left to the simplex method.</summary>
    private const double LargestSum = 1L << 50;
    private const double MostSlack = 1e-3;

    private readonly double[] lower;
    private readonly double[] upper;

    private BinaryProgram(double[] lower, double[] upper, List<BinaryRow> rows) => (this.lower, this.upper, Rows) = (lower, upper, rows);

    public int Variables => lower.Length;

    public List<BinaryRow> Rows { get; }

    /// <summary>Null if some column is not a binary, a pair names a row, or the numbers do not fit.</summary>
    public static BinaryProgram? From(PairedSystem system, double tolerance)
    {
        bool[] isBinary = new bool[system.Columns];
        var rows = new List<BinaryRow>();
        foreach (var pair in system.Pairs)
        {
            if (Math.Max(pair.First.Variable, pair.Second.Variable) >= system.Columns)
            {
                return null;
            }

            if (pair.IsBinary)
            {
                isBinary[pair.First.Variable] = pair.First != pair.Second;
            }
            else
            {
                rows.Add(Clause(pair));
            }
        }

        if (isBinary.AsSpan().Contains(false))
        {
            return null;
        }

        for (int i = 0; i < system.Rows; i++)
        {
            if (Restate(system, i, tolerance) is not { } row)
            {
                return null;
            }

            rows.Add(row);
        }

        return new BinaryProgram(system.Lower[..system.Columns], system.Upper[..system.Columns], rows);
    }

    /// <summary>The program in some of its variables, given in increasing order, with the others set to these bits.</summary>
    public BinaryProgram Part(int[] free, bool[] bits)
    {
        BinaryRow Restricted(BinaryRow row)
        {
            var terms = row.Variables.Zip(row.Weights, (variable, weight) => (variable, weight, place: Array.BinarySearch(free, variable)))
                .ToList();
            long set = terms.Sum(term => term.place < 0 && bits[term.variable] ? term.weight : 0);
            terms.RemoveAll(term => term.place < 0);
            return new([.. terms.Select(term => term.place)], [.. terms.Select(term => term.weight)], row.Least - set, row.Most - set);
        }

        return new BinaryProgram(new double[free.Length], [.. free.Select(_ => 1.0)], Rows.ConvertAll(Restricted));
    }

    public bool IsSatisfiedBy(ReadOnlySpan<bool> bits)
    {
        foreach (var row in Rows)
        {
            long sum = 0;
            for (int k = 0; k < row.Variables.Length; k++)
            {
                sum += bits[row.Variables[k]] ? row.Weights[k] : 0;
            }

            if (sum < row.Least || sum > row.Most)
            {
                return false;
            }
        }

        return true;
    }

    public Outcome Solution(ReadOnlySpan<bool> bits)
    {
        double[] x = new double[Variables];
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = bits[j] ? upper[j] : lower[j];
        }

        return Outcome.Solved(x);
    }

    private static BinaryRow Clause(Pair pair)
    {
        long first = pair.First.IsUpper ? 1 : -1, second = pair.Second.IsUpper ? 1 : -1;
        return new BinaryRow([pair.First.Variable, pair.Second.Variable], [first, second], (first + second) / 2, 2);
    }

    private static BinaryRow? Restate(PairedSystem system, int row, double tolerance)
    {
        var columns = system.Matrix.ColumnsOf(row);
        var values = system.Matrix.ValuesOf(row);
        double constant = system.Constant[row], total = 0;
        double[] steps = new double[columns.Length];
        int lowestBit = int.MaxValue;
        for (int k = 0; k < columns.Length; k++)
        {
            constant = ExactSum.Add(constant, values[k], system.Lower[columns[k]]);
            steps[k] = ExactSum.Add(0, values[k], ExactSum.Add(system.Upper[columns[k]], -1, system.Lower[columns[k]]));
            total += Math.Abs(steps[k]);
            long bits = BitConverter.DoubleToInt64Bits(steps[k]);
            lowestBit = steps[k] == 0 ? lowestBit : Math.Min(lowestBit, (int)((bits >> 52) & 0x7FF) - 1075 + BitOperations.TrailingZeroCount(bits | (1L << 52)));
        }

        double scale = total > 0 ? Math.ScaleB(1, -lowestBit) : 1;
        double least = ExactSum.Add(system.Lower[system.Columns + row], -1, constant) * scale;
        double most = ExactSum.Add(system.Upper[system.Columns + row], -1, constant) * scale;
        if (!(total * scale < LargestSum) || double.IsNaN(least) || double.IsNaN(most))
        {
            return null;
        }

        long[] weights = new long[steps.Length];
        long divisor = 0;
        for (int k = 0; k < steps.Length; k++)
        {
            weights[k] = (long)(steps[k] * scale);
            divisor = divisor == 1 ? 1 : (long)BigInteger.GreatestCommonDivisor(divisor, weights[k]);
        }

        for (int k = 0; k < weights.Length && divisor > 1; k++)
        {
            weights[k] /= divisor;
        }

        bool hasFraction = least != Math.Floor(least) || most != Math.Floor(most);
        tolerance = hasFraction && !system.Rounding.IsExact ? tolerance : 0;
        double Slack(double bound) => Math.Min(tolerance * Math.Max(scale, Math.Abs(bound)) / 2, MostSlack);
        return new BinaryRow(columns.ToArray(), weights, -FloorOver(-least, divisor, Slack(least)), FloorOver(most, divisor, Slack(most)));
    }

    /// <summary>⌊bound / divisor⌋. On rounded data, a bound that misses an integer by at most the slack is taken to be that integer.</summary>
    private static long FloorOver(double bound, long divisor, double slack)
    {
        bound = Math.Clamp(bound, -2 * LargestSum, 2 * LargestSum);
        long whole = (long)(Math.Abs(bound - Math.Round(bound)) <= slack ? Math.Round(bound) : Math.Floor(bound));
        var (quotient, remainder) = Math.DivRem(whole, Math.Max(1, divisor));
        return remainder < 0 ? quotient - 1 : quotient;
    }
}
