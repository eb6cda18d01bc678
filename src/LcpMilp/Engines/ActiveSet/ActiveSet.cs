using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Solves a convex quadratic program from any basis of its KKT equations, by symmetric principal pivoting. The dual phase drives one
/// value after another to its bound while the multipliers keep their signs; the primal phase then does the same for the multipliers
/// that are left wrong, while the values keep their bounds. Where there is no curvature, these are the dual and the primal simplex method.
/// After a branch the dual phase alone is needed, and the objective rises all the way.
/// </summary>
internal sealed class ActiveSet(KktPoint point, SolveContext context, SplitMix random)
{
    /// <summary>A diagonal entry below this share of the entry that blocked is passed over for a pivot on two rows.</summary>
    private const double DiagonalShare = 0.1;

    /// <summary>
    /// A value that cannot be moved, and misses its bound by less than this share of the largest value, misses it by rounding.
    /// </summary>
    private const double Rounding = 1e-12;

    /// <summary>The tableau is symmetric up to signs. Two mirrored entries that differ by this share call for a factorisation.</summary>
    private const double Asymmetry = 1e-8;

    private const int DrivesPerPerturbation = 100;

    /// <summary>A run ends in trouble after so many times the drives that made it choose at random.</summary>
    private const int MostPatience = 8;

    private readonly BlockingTest blocking = new(point);
    private readonly HashSet<int> tolerated = [];
    private bool hasDrifted;

    public long Pivots { get; private set; }

    public Precision Precision { get; set; } = Precision.Usual;

    /// <summary>After <see cref="LpStatus.Unbounded"/>: the unknown whose loaded column is the ray, and the sign of its move.</summary>
    public (int Driver, double Direction) Ray { get; private set; }

    /// <summary>After <see cref="LpStatus.CutOff"/> or <see cref="LpStatus.Optimal"/>: a checked lower bound.</summary>
    public double Bound { get; private set; }

    public LagrangeBound Lagrangian { get; } = new(point);

    /// <summary>Minimises within the point's bounds. Infeasible and cut off are checked against the program's own data.</summary>
    /// <param name="cutoff">The objective at which the dual phase may end.</param>
    /// <param name="allowance">After so many pivots it ends there too, with no bound.</param>
    public LpStatus Run(double cutoff, long allowance = long.MaxValue)
    {
        long first = Pivots;
        tolerated.Clear();
        int patience = 50 + (2 * point.Count);
        bool wasDual = false;
        for (int drives = 0; drives < MostPatience * patience; drives++)
        {
            if (point.Tableau.IsWorn || hasDrifted)
            {
                hasDrifted = false;
                wasDual &= point.Factorize();
            }

            bool mayCycle = drives > patience;
            int variable = WorstValue(mayCycle);
            bool isDual = variable >= 0;
            if (isDual && drives > 0 && point.Objective >= cutoff && (Bound = Lagrangian.AtPoint()) >= cutoff)
            {
                return LpStatus.CutOff;
            }

            if (isDual && Pivots - first >= allowance)
            {
                Bound = double.NegativeInfinity;
                return LpStatus.CutOff;
            }

            if (isDual && !wasDual)
            {
                ShiftWrongMultipliers();
            }

            if (isDual && drives > 0 && drives % DrivesPerPerturbation == 0)
            {
                PerturbMultipliers();
            }

            wasDual = isDual;
            variable = isDual ? variable : WorstMultiplier(mayCycle);
            if (variable < 0)
            {
                Bound = Lagrangian.AtPoint();
                return LpStatus.Optimal;
            }

            if (Drive(variable, isDual) is { } end)
            {
                return end;
            }
        }

        return LpStatus.Trouble;
    }

    /// <summary>Lets the dual phase start from any basis, by taking each multiplier that is wrong for right.</summary>
    private void ShiftWrongMultipliers()
    {
        for (int v = 0; v < point.Count; v++)
        {
            blocking.Shifts[v] = IsWrong(v) ? point.MultiplierOf(v) : 0;
        }
    }

    /// <summary>Gives each multiplier that is at its limit a little room of its own, so that ties cannot stall the dual phase.</summary>
    private void PerturbMultipliers()
    {
        for (int v = 0; v < point.Count; v++)
        {
            double sign = IsAtBound(v, -1) ? 1 : -1, room = 10 * Precision.MultiplierSlack * (1 + random.NextDouble());
            if (point.IsHeld(v) && sign * (point.MultiplierOf(v) - blocking.Shifts[v]) < room)
            {
                blocking.Shifts[v] = point.MultiplierOf(v) - (sign * room);
            }
        }
    }

    private bool IsWrong(int variable) => !point.IsHeld(variable) || !IsAtBound(variable, -point.MultiplierOf(variable));

    private double LargestValue()
    {
        int columns = point.Program.System.Columns;
        double ofColumns = Kernels.MagnitudeRange(point.Unknowns.AsSpan(0, columns)).Most;
        return Math.Max(ofColumns, Kernels.MagnitudeRange(point.Unknowns.AsSpan(point.Count + columns)).Most);
    }

    private int WorstValue(bool atRandom)
    {
        int worst = -1;
        double largest = 0, tolerance = Math.Max(Precision.Feasibility, Precision.ValueNoise * LargestValue());
        for (int v = 0; v < point.Count; v++)
        {
            double value = point.ValueOf(v), outside = Fast.Max(point.Lower[v] - value, value - point.Upper[v]);
            if (outside > 0 && (outside > tolerance || point.IsHeld(v)) && !tolerated.Contains(v))
            {
                double score = atRandom ? 1 + random.Next(point.Count) : outside;
                (worst, largest) = score > largest ? (v, score) : (worst, largest);
            }
        }

        return worst;
    }

    private int WorstMultiplier(bool atRandom)
    {
        int worst = -1;
        double largest = 0, scale = 1;
        for (int v = 0; v < point.Count; v++)
        {
            scale = Fast.Max(scale, Precision.MultiplierShare * Math.Abs(point.MultiplierOf(v)));
        }

        for (int v = 0; v < point.Count; v++)
        {
            double size = Math.Abs(point.MultiplierOf(v));
            if (size > Precision.Optimality * scale && IsWrong(v))
            {
                double score = atRandom ? 1 + random.Next(point.Count) : size;
                (worst, largest) = score > largest ? (v, score) : (worst, largest);
            }
        }

        return worst;
    }

    private bool IsAtBound(int variable, double direction) =>
        direction < 0 ? point.ValueOf(variable) <= point.Lower[variable] : point.ValueOf(variable) >= point.Upper[variable];

    /// <summary>Takes a value to its bound, or a multiplier to zero. Null if that was done, and otherwise what ends the run.</summary>
    private LpStatus? Drive(int variable, bool isDual)
    {
        int value = point.ValueIndex(variable), target = isDual ? value : point.Partner(value);
        double goal = isDual ? Math.Min(Math.Max(point.Unknowns[value], point.Lower[variable]), point.Upper[variable]) : 0;

        // The diagonal is never negative, so a variable's value and multiplier move the same way.
        double direction = goal > point.Unknowns[target] ? 1 : -1;
        double farBound = direction > 0 ? point.Upper[variable] : point.Lower[variable];
        while (context.TryPivot())
        {
            Pivots++;
            int driver = point.DriverOf(variable);
            point.Load(driver);
            var (ofValues, ofMultipliers) = LargestRates();
            bool isFlat = point.Rate(point.Partner(driver), driver) <= Precision.Curvature * (driver == value ? ofMultipliers : ofValues);
            var (leastRate, slack) = isDual
                ? (Precision.Pivot * ofMultipliers, Precision.MultiplierSlack)
                : (Precision.Pivot * ofValues, Precision.Feasibility / 2);
            double StepOf(int unknown, double end) => unknown != driver && isFlat
                ? double.PositiveInfinity
                : Math.Max(0, direction * (end - point.Unknowns[unknown])) / point.Rate(unknown, driver);

            var (ending, end, step) = (target, goal, StepOf(target, goal));
            if (!isDual && StepOf(value, farBound) < step)
            {
                (ending, end, step) = (value, farBound, StepOf(value, farBound));
            }

            // Only the semidefinite part of the column can block a target that drives itself, and that part is zero if its diagonal is.
            var (blocker, reach) = isFlat && driver == target
                ? (-1, double.PositiveInfinity)
                : blocking.First(!isDual, direction, point.Partner(target), leastRate, slack);
            if (reach < step)
            {
                point.Move(driver, direction * reach);
                if (!TryPivotOut(blocker, driver, direction))
                {
                    return LpStatus.Trouble;
                }
            }
            else if (double.IsFinite(step))
            {
                point.Move(driver, direction * step);
                point.Unknowns[ending] = end;
                if (ending != driver)
                {
                    point.Exchange(ending, driver);
                }

                return null;
            }
            else
            {
                Ray = (driver, direction);
                return isDual ? Unreachable(variable, goal) : LpStatus.Unbounded;
            }
        }

        return LpStatus.Stopped;
    }

    /// <summary>The largest entries of the loaded column, and at least one. Values and multipliers have units of their own.</summary>
    private (double OfValues, double OfMultipliers) LargestRates()
    {
        double ofValues = 1, ofMultipliers = 1;
        foreach (int row in point.Column.Places)
        {
            double speed = Math.Abs(point.Column.Values[row]);
            if (point.IsValue(point.Tableau.Basic[row]))
            {
                ofValues = Fast.Max(ofValues, speed);
            }
            else
            {
                ofMultipliers = Fast.Max(ofMultipliers, speed);
            }
        }

        return (ofValues, ofMultipliers);
    }

    /// <summary>
    /// Makes the unknown that blocked nonbasic: alone if its diagonal allows, and otherwise together with the driver's partner.
    /// </summary>
    private bool TryPivotOut(int blocker, int driver, double direction)
    {
        double rate = direction * point.Rate(blocker, driver);
        int variable = point.VariableOf(blocker), partner = point.Partner(blocker);
        if (point.IsValue(blocker))
        {
            point.Unknowns[blocker] = rate > 0 ? point.Upper[variable] : point.Lower[variable];
        }
        else if (Math.Abs(point.Unknowns[blocker] - blocking.Shifts[variable]) <= Precision.Optimality / 2)
        {
            point.Unknowns[blocker] = blocking.Shifts[variable];
        }

        point.Load(partner);
        double diagonal = point.Rate(blocker, partner);
        hasDrifted |=
            Math.Abs(Math.Abs(point.Rate(point.Partner(driver), partner)) - Math.Abs(rate)) > Asymmetry * Math.Max(1, Math.Abs(rate));
        bool mustGoAlone = point.IsValue(partner) == point.IsValue(driver);
        if (diagonal >= (mustGoAlone ? Tolerances.Drop : DiagonalShare * Math.Abs(rate)))
        {
            point.Exchange(blocker, partner);
            return true;
        }

        if (mustGoAlone || point.Rate(point.Partner(driver), partner) == 0)
        {
            return false;
        }

        point.ExchangeCrosswise(point.Partner(driver), partner);
        return true;
    }

    /// <summary>Nothing moves the variable to its bound, so the loaded column is a Farkas ray, if it holds with a margin.</summary>
    private LpStatus? Unreachable(int variable, double goal)
    {
        if (Lagrangian.Refutes(Ray.Driver, Ray.Direction))
        {
            return LpStatus.Infeasible;
        }

        if (Math.Abs(goal - point.ValueOf(variable)) > Math.Max(Tolerances.Feasibility, Rounding * LargestValue()))
        {
            return LpStatus.Trouble;
        }

        tolerated.Add(variable);
        return null;
    }
}
