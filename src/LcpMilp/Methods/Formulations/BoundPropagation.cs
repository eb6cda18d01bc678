using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>Tightens the bounds of a system's variables so that, if it has solutions, an optimal one stays within them.</summary>
internal sealed class BoundPropagation
{
    private const int MostRounds = 10;

    /// <summary>A bound that moves by less than this share of its size is left alone.</summary>
    private const double WorthwhileChange = 1e-3;

    /// <summary>The share of its terms' size by which a bound is moved outward, against rounding.</summary>
    private const double Padding = 1e-9;

    /// <summary>A result that is a multiple of the inverse of this came from short numbers, which add up without rounding.</summary>
    private const double ShortNumberGrid = 1 << 16;
    private const double LargestShortSum = 1L << 32;

    private readonly PairedSystem system;
    private readonly ProblemMatrix byColumns;
    private readonly ILookup<int, Side> partners;
    private readonly HashSet<Side> paired;
    private readonly double[] lower;
    private readonly double[] upper;

    /// <summary>The bounds at the start of the round. A term can be taken out of an activity only at the value it went in with.</summary>
    private (double[] Lower, double[] Upper) before = ([], []);
    private bool changed;

    public BoundPropagation(PairedSystem system)
    {
        this.system = system;
        byColumns = system.Matrix.Transpose();
        lower = [.. system.Lower];
        upper = [.. system.Upper];
        Members = [.. system.Pairs.SelectMany(pair => new[] { (pair.First, pair.Second), (pair.Second, pair.First) })];
        partners = Members.ToLookup(member => member.Own.Variable, member => member.Other);
        paired = [.. Members.Select(member => member.Own)];
    }

    /// <summary>Every pair, both ways round.</summary>
    public (Side Own, Side Other)[] Members { get; }

    /// <summary>The largest gap that a side can have.</summary>
    public double LimitOf(Side side) => Math.Max(0, side.Sign * ((side.IsUpper ? lower : upper)[side.Variable] - system.Anchor(side)));

    public void Restrict(Side side, double limit) => Tighten(side.Variable, !side.IsUpper, system.Anchor(side) + (side.Sign * limit), size: 0);

    public void Run(SolveContext context)
    {
        changed = true;
        for (int round = 0; changed && round < MostRounds && !context.ShouldStop(); round++)
        {
            changed = false;
            before = ([.. lower], [.. upper]);
            var activities = new (Activity Least, Activity Most)[system.Rows];
            for (int i = 0; i < system.Rows; i++)
            {
                activities[i] = (ActivityOf(i, most: false), ActivityOf(i, most: true));
                Propagate(i, activities[i].Least, most: false);
                Propagate(i, activities[i].Most, most: true);
            }

            for (int j = 0; j < system.Columns; j++)
            {
                CapNeedlessColumn(j, activities);
            }
        }
    }

    private double Extreme(int column, double coefficient, bool most) => coefficient * (coefficient > 0 == most ? before.Upper[column] : before.Lower[column]);

    private Activity ActivityOf(int row, bool most)
    {
        var activity = new Activity(system.Constant[row], Math.Abs(system.Constant[row]), 0);
        for (int k = system.Matrix.RowStart[row]; k < system.Matrix.RowStart[row + 1]; k++)
        {
            activity = activity.Plus(Extreme(system.Matrix.Columns[k], system.Matrix.Values[k], most));
        }

        return activity;
    }

    /// <summary>The most that a row can be bounds it from above, and with the row's lower bound says how little each term can be. Likewise the least.</summary>
    private void Propagate(int row, Activity activity, bool most)
    {
        int v = system.Columns + row;
        if (activity.Infinite == 0)
        {
            Tighten(v, most, activity.Sum, activity.Size);
        }

        double bound = most ? system.Lower[v] : system.Upper[v];
        for (int k = system.Matrix.RowStart[row]; k < system.Matrix.RowStart[row + 1] && double.IsFinite(bound); k++)
        {
            var (j, a) = (system.Matrix.Columns[k], system.Matrix.Values[k]);
            Tighten(j, a > 0 != most, (bound - activity.Without(Extreme(j, a, most))) / a, (activity.Size + Math.Abs(bound)) / Math.Abs(a));
        }
    }

    /// <summary>
    /// A column that costs nothing to lower, and whose rows need not rest on a bound for any pair's sake, can be lowered in any
    /// solution to what those rows may need at worst. In its own pair's row it may stand too, if it can go all the way down.
    /// </summary>
    private void CapNeedlessColumn(int j, (Activity Least, Activity Most)[] activities)
    {
        if (system.Cost?[j] < 0 || !double.IsFinite(system.Lower[j]) || paired.Contains(Side.Upper(j)) || upper[j] <= system.Lower[j])
        {
            return;
        }

        double needed = system.Lower[j], size = 0;
        bool inOwnRow = false;
        for (int k = byColumns.RowStart[j]; k < byColumns.RowStart[j + 1]; k++)
        {
            var (row, a) = (byColumns.Columns[k], byColumns.Values[k]);
            int v = system.Columns + row;
            foreach (var partner in partners[v])
            {
                inOwnRow |= partner == Side.Lower(j);
                if (partner != Side.Lower(j) && (partner.Variable >= system.Columns || LimitOf(partner) > 0))
                {
                    return;
                }
            }

            double bound = a > 0 ? system.Lower[v] : system.Upper[v];
            if (double.IsFinite(bound))
            {
                var worst = a > 0 ? activities[row].Least : activities[row].Most;
                double others = worst.Without(a * before.Lower[j]);
                needed = Math.Max(needed, double.IsNaN(others) ? double.PositiveInfinity : (bound - others) / a);
                size = Math.Max(size, (worst.Size + Math.Abs(bound)) / Math.Abs(a));
            }
        }

        if (!inOwnRow || needed == system.Lower[j])
        {
            Tighten(j, isUpper: true, needed, size);
        }
    }

    private void Tighten(int variable, bool isUpper, double value, double size)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        double sign = isUpper ? 1 : -1;
        double[] bounds = isUpper ? upper : lower;
        bool isExact = double.IsInteger(value * ShortNumberGrid) && size < LargestShortSum;
        value += isExact ? 0 : sign * Padding * size;
        if (sign * (bounds[variable] - value) > WorthwhileChange * Math.Abs(value))
        {
            bounds[variable] = Math.Clamp(value, lower[variable], upper[variable]);
            changed = true;
        }
    }

    /// <summary>One extreme of a row: the sum and size of its finite terms, and how many terms are infinite.</summary>
    private readonly record struct Activity(double Sum, double Size, int Infinite)
    {
        public Activity Plus(double term) => double.IsFinite(term) ? new(Sum + term, Size + Math.Abs(term), Infinite) : new(Sum, Size, Infinite + 1);

        /// <summary>The sum of the other terms, or NaN if one of them is infinite.</summary>
        public double Without(double term) => double.IsFinite(term) ? (Infinite == 0 ? Sum - term : double.NaN) : (Infinite == 1 ? Sum : double.NaN);
    }
}
