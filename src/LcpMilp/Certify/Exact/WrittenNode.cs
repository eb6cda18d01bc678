using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// The last word on a node: exact arithmetic on the numbers as they were written. A node of rounded data is empty only if it stays so
/// with every rounded row widened by its slack. Everything is in original units, and pairs are ignored.
/// </summary>
/// <param name="system">The original system.</param>
/// <param name="units">The unit of each variable.</param>
/// <param name="slackFactor">The multiple of <see cref="Rounding.Slack"/> to allow.</param>
internal sealed class WrittenNode(PairedSystem system, double[] units, double slackFactor = 1)
{
    /// <summary>A point from a widened node misses by all the slack that it is given, so this share of it is tried too.</summary>
    private const double LeastShare = 1.0 / 256;

    /// <summary>An optimum of noisy data that changes by more than this share when the rows are widened hangs on their last digits.</summary>
    private const double MostChange = 1e-6;

    private readonly IntegerRows rows = new(system, asWritten: true);

    /// <summary>A variable that is at a bound, or beyond it by its slack, gets the value of that bound's double.</summary>
    /// <param name="lower">The lower bounds, by variable.</param>
    /// <param name="upper">The upper bounds.</param>
    /// <param name="basic">A hint at the basis.</param>
    /// <param name="values">Where the other variables start.</param>
    /// <param name="cost">A cost on all variables to minimise, or empty.</param>
    /// <param name="context">The limits.</param>
    public ExactVerdict Settle(double[] lower, double[] upper, bool[] basic, double[] values, double[] cost, SolveContext context)
    {
        double[] Resting() => [.. values.Select((value, v) => Math.Clamp(double.IsFinite(value) ? value : 0, lower[v], upper[v]))];
        Rational CostOf(Rational[] point) => cost.Index().Aggregate(default(Rational), (sum, each) => sum + (Rational.AsWritten(each.Item) * point[each.Index]));
        ExactVerdict Within(double[] low, double[] high) =>
            ExactNode.Conclude(() => new ExactSimplex(rows, low, high, basic, Resting(), context), cost, toVertex: false);

        return WithMargin(lower, upper, values, Within, cost.Length > 0 ? CostOf : null);
    }

    /// <summary>The same for the system's own objective, which must be convex and quadratic.</summary>
    public ExactVerdict MinimiseQuadratic(double[] lower, double[] upper, SolveContext context) =>
        WithMargin(
            lower, upper, new double[lower.Length], (low, high) => ExactQuadratic.Minimise(system, low, high, context), x => ExactQuadratic.ObjectiveAt(system, x));

    private static bool IsAlike(double value, double other) => Math.Abs(value - other) <= MostChange * Math.Max(1, Math.Abs(value));

    private ExactVerdict WithMargin(
        double[] lower, double[] upper, double[] values, Func<double[], double[], ExactVerdict> settle, Func<Rational[], Rational>? costOf)
    {
        ExactVerdict Widened(double share)
        {
            double[] low = [.. lower], high = [.. upper];
            for (int v = 0; v < low.Length && share > 0; v++)
            {
                double slack = share * Slack(v, values);
                bool isRow = v >= system.Columns;
                low[v] -= isRow || system.Rounding.IsRounded(lower[v]) ? slack : 0;
                high[v] += isRow || system.Rounding.IsRounded(upper[v]) ? slack : 0;
            }

            return settle(low, high);
        }

        var verdict = Widened(0);
        if (verdict.Ray is not null && !system.Rounding.IsExact)
        {
            verdict = Widened(slackFactor);
            verdict = verdict.Values is not null && Widened(LeastShare) is { Values: not null } closer ? closer : verdict;
        }

        // Noise can close a cone, and the optimum in there says nothing about the problem that was meant.
        if (costOf is not null && verdict is { Values: { } least, IsUnbounded: false } && system.Rounding.IsNoisy
            && !(Widened(2 * LeastShare) is { IsUnbounded: false } wider && (wider.Ray is not null
                || (wider.Values is { } other && IsAlike(costOf(least).ToDouble(), costOf(other).ToDouble())))))
        {
            return ExactVerdict.Undecided;
        }

        for (int v = 0; v < verdict.Values?.Length; v++)
        {
            verdict.Values[v] = OnBounds(verdict.Values[v], lower[v], upper[v]);
        }

        return verdict;
    }

    private static Rational OnBounds(Rational value, double lower, double upper)
    {
        if (double.IsFinite(lower) && value <= Rational.AsWritten(lower))
        {
            return Rational.FromDouble(lower);
        }

        return double.IsFinite(upper) && value >= Rational.AsWritten(upper) ? Rational.FromDouble(upper) : value;
    }

    /// <summary>A row of exact numbers gets none, or a big-M elsewhere would magnify it. Terms count at an ordinary size near the start.</summary>
    private double Slack(int variable, double[] values)
    {
        var rounding = system.Rounding;
        double Ordinary(int v) => units[v] * Math.Clamp(double.IsFinite(values[v]) ? Math.Abs(values[v]) / units[v] : 1, 1, Rounding.OrdinarySize);
        if (variable < system.Columns)
        {
            return rounding.IsNoisy ? rounding.Slack(Ordinary(variable), units[variable]) : 0;
        }

        int row = variable - system.Columns;
        var columns = system.Matrix.ColumnsOf(row);
        var entries = system.Matrix.ValuesOf(row);
        double size = Math.Abs(system.Constant[row]);
        bool isRounded = rounding.IsRounded(size) || rounding.IsRounded(system.Lower[variable]) || rounding.IsRounded(system.Upper[variable]);
        for (int k = 0; k < columns.Length; k++)
        {
            size += Math.Abs(entries[k]) * Ordinary(columns[k]);
            isRounded |= rounding.IsRounded(entries[k]);
        }

        return isRounded ? rounding.Slack(size, units[variable]) : 0;
    }
}
