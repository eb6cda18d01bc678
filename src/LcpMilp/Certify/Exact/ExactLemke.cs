using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// Lemke's method on a dense tableau of whole numbers, with lexicographic ties. On a monotone LCP it ends at a solution, or on a ray
/// u ≥ 0 with Mᵀu ≤ 0 and qᵀu &lt; 0. Any call may end in <see cref="ExactWork.Continue"/>.
/// </summary>
internal sealed class ExactLemke
{
    private readonly int order;
    private readonly SolveContext context;

    /// <summary>The equations w − Mz − z₀ = q. Place 0 holds the right side, and w, z and z₀ follow.</summary>
    private readonly BigInteger[][] rows;
    private readonly int[] basic;

    /// <summary>The coefficient of each basic variable, which divides all that the next pivot computes.</summary>
    private BigInteger scale = BigInteger.One;

    /// <param name="conditions">For each i, row i of M followed by qᵢ.</param>
    /// <param name="context">The limits.</param>
    public ExactLemke(Rational[][] conditions, SolveContext context)
    {
        (order, this.context) = (conditions.Length, context);
        (rows, basic) = (new BigInteger[order][], new int[order]);
        for (int i = 0; i < order; i++)
        {
            // A positive factor on a row changes only the unit of its w, and the covering vector.
            var common = conditions[i].Aggregate(BigInteger.One, (lcm, x) => lcm / BigInteger.GreatestCommonDivisor(lcm, x.Denominator) * x.Denominator);
            var whole = Array.ConvertAll(conditions[i], x => x.Numerator * (common / x.Denominator));
            rows[i] = [whole[order], .. new BigInteger[order], .. whole[..order].Select(BigInteger.Negate), BigInteger.MinusOne];
            (rows[i][1 + i], basic[i]) = (BigInteger.One, 1 + i);
        }
    }

    private int Artificial => (2 * order) + 1;

    /// <summary>z, or the ray.</summary>
    public (Rational[] Z, bool IsRay) Run()
    {
        if (Array.TrueForAll(rows, row => row[0].Sign >= 0))
        {
            return (new Rational[order], false);
        }

        for (int entering = Artificial; ;)
        {
            int row = Blocking(entering, entering == Artificial ? -1 : 1);
            if (row < 0)
            {
                return (Read(place => place == entering ? 1 : 0, each => -each[entering]), true);
            }

            int leaving = Pivot(row, entering);
            if (leaving == Artificial)
            {
                return (Read(_ => 0, each => each[0]), false);
            }

            entering = leaving > order ? leaving - order : leaving + order;
        }
    }

    private Rational[] Read(Func<int, long> ofNonbasic, Func<BigInteger[], BigInteger> ofRow) =>
    [
        .. Enumerable.Range(order + 1, order).Select(place =>
            Array.IndexOf(basic, place) is >= 0 and var i ? new Rational(ofRow(rows[i]), scale) : ofNonbasic(place)),
    ];

    /// <summary>Of the rows whose entry has this sign, the one that is least when divided by the entry's size; −1 if there is none.</summary>
    private int Blocking(int entering, int sign)
    {
        int best = -1;
        for (int i = 0; i < order; i++)
        {
            int comparison = rows[i][entering].Sign != sign ? 1 : best < 0 ? -1 : 0;
            for (int place = 0; comparison == 0; place++)
            {
                comparison = sign * (rows[i][place] * rows[best][entering]).CompareTo(rows[best][place] * rows[i][entering]);
            }

            best = comparison < 0 ? i : best;
        }

        return best;
    }

    /// <summary>Bareiss's step. Returns the variable that leaves.</summary>
    private int Pivot(int row, int entering)
    {
        var source = rows[row] = rows[row][entering].Sign > 0 ? rows[row] : Array.ConvertAll(rows[row], BigInteger.Negate);
        var pivot = source[entering];
        double words = 1 + (pivot.GetBitLength() / 32.0);
        foreach (var target in rows.Where(each => each != source))
        {
            ExactWork.Continue(context, effort: order * (200 + (4 * words * words)));
            var factor = target[entering];
            for (int place = 0; place < target.Length; place++)
            {
                target[place] = ((target[place] * pivot) - (factor * source[place])) / scale;
            }
        }

        int leaving = basic[row];
        (basic[row], scale) = (entering, pivot);
        return leaving;
    }
}
