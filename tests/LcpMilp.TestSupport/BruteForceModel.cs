using System.Numerics;

namespace LcpMilp.TestSupport;

/// <summary>A problem as integer affine forms (constant first) that must be nonnegative, and choices of which one alternative must hold.</summary>
internal sealed class BruteForceModel(int unknowns)
{
    public int Unknowns => unknowns;

    public List<BigInteger[]> Inequalities { get; } = [];

    /// <summary>An alternative makes one of the inequalities tight, or adds a form that is zero; it may also add one that is nonnegative.</summary>
    public List<(int Tight, BigInteger[]? Zero, BigInteger[]? Nonnegative)[]> Choices { get; } = [];

    public static BruteForceModel Of(Problem problem) => problem switch
    {
        Lcp lcp => Of(lcp.WithBounds(null, null)),
        MixedLcp mixed => OfMixed(mixed),
        Lpcc lpcc => OfLpcc(lpcc),
        _ => throw new ArgumentException("Use Equilibria for a game.", nameof(problem)),
    };

    /// <summary>The values times the least power of two that makes them all integers.</summary>
    public static BigInteger[] Integers(IEnumerable<double> values)
    {
        static int Doublings(double value) => Enumerable.Range(0, 1100).First(k => double.IsInteger(Math.ScaleB(value, k)));
        double[] all = [.. values];
        int most = all.Max(Doublings);
        return [.. all.Select(value => new BigInteger(Math.ScaleB(value, Doublings(value))) << (most - Doublings(value)))];
    }

    public double[] Unit(int index) => [.. Enumerable.Range(0, unknowns).Select(j => j == index ? 1.0 : 0)];

    private static double[] Row(ProblemMatrix matrix, int row) => [.. Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[row, j])];

    private static BigInteger[] AtLeast(double[] row, double bound) => Integers([-bound, .. row]);

    private static BigInteger[] AtMost(double[] row, double bound) => Integers([bound, .. row.Select(value => -value)]);

    private static BruteForceModel OfMixed(MixedLcp problem)
    {
        var model = new BruteForceModel(problem.Order);
        for (int i = 0; i < problem.Order; i++)
        {
            var (low, high) = model.Bound(model.Unit(i), problem.Lower[i], problem.Upper[i]);
            double[] row = Row(problem.M, i);
            double level = -problem.Q[i];
            if (low < 0 || high < 0)
            {
                var (above, below) = model.Bound(row, high < 0 ? level : double.NegativeInfinity, low < 0 ? level : double.PositiveInfinity);
                model.Choices.Add([.. new[] { Math.Max(low, high), Math.Max(above, below) }.Where(k => k >= 0).Select(Tight)]);
            }
            else if (problem.Lower[i] < problem.Upper[i])
            {
                model.Choices.Add([(low, null, AtLeast(row, level)), (high, null, AtMost(row, level)), (-1, AtLeast(row, level), null)]);
            }
        }

        return model;
    }

    private static BruteForceModel OfLpcc(Lpcc problem)
    {
        var model = new BruteForceModel(problem.VariableCount);
        for (int j = 0; j < problem.VariableCount; j++)
        {
            model.Bound(model.Unit(j), problem.Lower[j], problem.Upper[j]);
        }

        for (int i = 0; i < problem.RowLower.Length; i++)
        {
            model.Bound(Row(problem.Constraints, i), problem.RowLower[i], problem.RowUpper[i]);
        }

        foreach (var (first, second) in problem.Pairs)
        {
            model.Choices.Add([.. new[] { first, second }.Select(j => Tight(model.Bound(model.Unit(j), 0, double.PositiveInfinity).Lower))]);
        }

        return model;
    }

    private static (int, BigInteger[]?, BigInteger[]?) Tight(int inequality) => (inequality, null, null);

    /// <summary>Adds the finite bounds and returns their indices, or −1.</summary>
    private (int Lower, int Upper) Bound(double[] row, double lower, double upper) =>
        (double.IsFinite(lower) ? Add(AtLeast(row, lower)) : -1, double.IsFinite(upper) ? Add(AtMost(row, upper)) : -1);

    private int Add(BigInteger[] form)
    {
        Inequalities.Add(form);
        return Inequalities.Count - 1;
    }
}
