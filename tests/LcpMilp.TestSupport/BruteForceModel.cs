using System.Globalization;
using System.Numerics;

namespace LcpMilp.TestSupport;

/// <summary>A problem as integer affine forms (constant first) that must be nonnegative, and choices of which one alternative must hold.</summary>
internal sealed class BruteForceModel(int unknowns, bool asTyped)
{
    public int Unknowns => unknowns;

    public List<BigInteger[]> Inequalities { get; } = [];

    /// <summary>An alternative makes one of the inequalities tight, or adds a form that is zero; it may also add one that is nonnegative.</summary>
    public List<(int Tight, BigInteger[]? Zero, BigInteger[]? Nonnegative)[]> Choices { get; } = [];

    public static BruteForceModel Of(Problem problem, bool asTyped = false) => problem switch
    {
        Lcp lcp => Of(lcp.WithBounds(null, null), asTyped),
        MixedLcp mixed => OfMixed(mixed, asTyped),
        Lpcc lpcc => OfLpcc(lpcc, asTyped),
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

    /// <summary>The values as they print, times the least power of ten that makes them all integers.</summary>
    public static (BigInteger[] Integers, int Places) Decimals(double[] values)
    {
        var parts = values.Select(value => value.ToString("R", CultureInfo.InvariantCulture).Split('E')).Select(text => (
            Digits: BigInteger.Parse(text[0].Replace(".", ""), CultureInfo.InvariantCulture),
            Places: (text[0].Split('.') is [_, var fraction] ? fraction.Length : 0) - (text.Length > 1 ? int.Parse(text[1], CultureInfo.InvariantCulture) : 0))).ToArray();
        int places = Math.Max(0, parts.Max(part => part.Places));
        return ([.. parts.Select(part => part.Digits * BigInteger.Pow(10, places - part.Places))], places);
    }

    public double[] Unit(int index) => [.. Enumerable.Range(0, unknowns).Select(j => j == index ? 1.0 : 0)];

    private static double[] Row(ProblemMatrix matrix, int row) => [.. Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[row, j])];

    private BigInteger[] Form(double[] values) => asTyped ? Decimals(values).Integers : Integers(values);

    private BigInteger[] AtLeast(double[] row, double bound) => Form([-bound, .. row]);

    private BigInteger[] AtMost(double[] row, double bound) => Form([bound, .. row.Select(value => -value)]);

    private static BruteForceModel OfMixed(MixedLcp problem, bool asTyped)
    {
        var model = new BruteForceModel(problem.Order, asTyped);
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
                model.Choices.Add([(low, null, model.AtLeast(row, level)), (high, null, model.AtMost(row, level)), (-1, model.AtLeast(row, level), null)]);
            }
        }

        return model;
    }

    private static BruteForceModel OfLpcc(Lpcc problem, bool asTyped)
    {
        var model = new BruteForceModel(problem.VariableCount, asTyped);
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
