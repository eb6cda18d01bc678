using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>Finds a well-conditioned first basis in which the rows that are equations are held, each in place of a column.</summary>
internal static class EquationBasis
{
    /// <summary>An equation whose entries have all fallen below this share of its column depends on the others.</summary>
    private const double Dependent = 1e-9;
    private const double Stricter = 1000;

    /// <summary>A variable without bounds never has to be held again, so it is freed even for a pivot this many times smaller.</summary>
    private const double UnboundedBonus = 10;

    /// <summary>A free column that moves this many times faster than a held one changes places with it.</summary>
    private const double LargestRate = 100;

    private const int BalancingPasses = 4;

    /// <summary>Changes only the basis: every variable rests where <see cref="KktPoint.HoldColumns"/> put it.</summary>
    public static void Find(KktPoint point)
    {
        // A pivot on noise shows only later, as a singular basis. An equation that is passed over is left to the dual phase.
        for (double leastPivot = Dependent; !TryFind(point, leastPivot);)
        {
            leastPivot *= Stricter;
        }
    }

    private static bool TryFind(KktPoint point, double leastPivot)
    {
        var program = point.Program;
        point.HoldColumns();
        bool TryExchange(int leaving, int driver)
        {
            point.ExchangeCrosswise(leaving, driver);
            if (!point.Tableau.IsWorn)
            {
                return true;
            }

            point.Tableau.Factorize(point.Column);
            return point.IsComplementary();
        }

        bool hasChanged = false;
        for (int v = program.System.Columns; v < point.Count; v++)
        {
            if (program.IsConstant(v) && ColumnToFree(point, v, leastPivot) is >= 0 and int column)
            {
                hasChanged = true;
                if (!TryExchange(point.MultiplierIndex(column), point.MultiplierIndex(v)))
                {
                    return false;
                }
            }
        }

        // Chosen one equation at a time, the rates can multiply up along a chain of them.
        for (int pass = 0; pass < BalancingPasses && hasChanged; pass++)
        {
            hasChanged = false;
            for (int j = 0; j < program.System.Columns; j++)
            {
                if (point.IsHeld(j) && !program.IsConstant(j) && TooFast(point, j) is >= 0 and int column)
                {
                    hasChanged = true;
                    if (!TryExchange(column, j))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>The held column that an equation depends on most, or −1. The column of the equation's multiplier is left loaded.</summary>
    private static int ColumnToFree(KktPoint point, int equation, double leastPivot)
    {
        point.Load(point.MultiplierIndex(equation));
        var (best, bestWeight) = (-1, 0.0);
        double least = leastPivot * Math.Max(1, Kernels.MagnitudeRange(point.Column.Values).Most);
        foreach (int row in point.Column.Places)
        {
            int unknown = point.Tableau.Basic[row], variable = point.VariableOf(unknown);
            double size = Math.Abs(point.Column.Values[row]);
            bool isUnbounded = double.IsInfinity(point.Lower[variable]) && double.IsInfinity(point.Upper[variable]);
            double weight = isUnbounded ? UnboundedBonus * size : size;
            if (!point.IsValue(unknown) && !point.Program.IsConstant(variable) && size > least && weight > bestWeight)
            {
                (best, bestWeight) = (variable, weight);
            }
        }

        return best;
    }

    /// <summary>
    /// The free column that moves fastest with a held one, if that is too fast; otherwise −1. The held one's column is left loaded.
    /// </summary>
    private static int TooFast(KktPoint point, int held)
    {
        point.Load(held);
        var (fastest, largest) = (-1, LargestRate);
        foreach (int row in point.Column.Places)
        {
            double speed = Math.Abs(point.Column.Values[row]);
            if (point.Tableau.Basic[row] < point.Program.System.Columns && speed > largest)
            {
                (fastest, largest) = (point.Tableau.Basic[row], speed);
            }
        }

        return fastest;
    }
}
