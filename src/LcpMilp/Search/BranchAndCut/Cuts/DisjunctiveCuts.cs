using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Cuts from the tableau. With sⱼ the distance of each nonbasic variable from its bound, a violated pair says Σ aⱼsⱼ ≥ 1 or Σ bⱼsⱼ ≥ 1,
/// so Σ max(aⱼ, bⱼ)sⱼ ≥ 1. A fractional integer gives Gomory's mixed-integer cut in the same way. The tableau only suggests how to
/// combine the rows; the coefficients come from the matrix.
/// </summary>
internal sealed class DisjunctiveCuts(SearchSystem search) : ISeparator
{
    private const int MostCuts = 50;

    /// <summary>A smaller gap or fraction would magnify rounding too much.</summary>
    private const double LeastGap = 1e-3;

    /// <summary>The share of a row's terms that its value is taken to be uncertain by.</summary>
    private const double Uncertainty = 1e-11;

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        var vertex = ((NodeLp)program).Vertex;
        var rows = new RowReader(vertex, cut);
        double Violation(Pair pair) => Math.Min(vertex.Gap(pair.First), vertex.Gap(pair.Second));
        var violated = search.System.Pairs.Where(pair => Violation(pair) > LeastGap);
        foreach (var (first, second) in violated.OrderByDescending(Violation).Take(MostCuts))
        {
            if (ToHold(rows, first) is { } a && ToHold(rows, second) is { } b)
            {
                Write(vertex, cut, slot => Math.Max(a[slot], b[slot]));
            }
        }

        double Fraction(int j) => search.Integers.Distance(vertex, j);
        foreach (int j in search.Integers.Columns.Where(j => Fraction(j) > LeastGap).OrderByDescending(Fraction).Take(MostCuts))
        {
            if (rows.Read(j) is { } row)
            {
                WriteGomory(vertex, cut, row, search.Integers.StepOf(j));
            }
        }
    }

    private static void Write(Vertex vertex, CutBuilder cut, Func<int, double> coefficient)
    {
        cut.Add(-1);
        for (int slot = 0; slot < vertex.Tableau.Slots; slot++)
        {
            if (Direction(vertex, slot) is var direction and not 0 && coefficient(slot) * direction is var factor and not 0)
            {
                cut.Add(vertex.Tableau.Nonbasic[slot], factor);
                cut.Add(-factor * vertex.SlotValue[slot]);
            }
        }

        cut.End();
    }

    /// <summary>The way in which a slot can move; zero if it is fixed or free.</summary>
    private static double Direction(Vertex vertex, int slot) => vertex.CanRise[slot] - vertex.CanFall[slot];

    /// <summary>The aⱼ for which the side holds only if Σ aⱼsⱼ ≥ 1.</summary>
    private double[]? ToHold(RowReader rows, Side side)
    {
        if (rows.Read(side.Variable) is not { } row)
        {
            return null;
        }

        double gap = (side.Sign * (row.Value - search.System.Anchor(side))) - row.Error;
        return gap > LeastGap / 2 ? Array.ConvertAll(row.Slopes, slope => -side.Sign * slope / gap) : null;
    }

    private void WriteGomory(Vertex vertex, CutBuilder cut, Row row, double step)
    {
        double fraction = (row.Value / step) - Math.Floor(row.Value / step), error = row.Error / step;
        double down = fraction - error, up = 1 - fraction - error;
        if (Math.Min(down, up) > LeastGap / 2)
        {
            Write(vertex, cut, Coefficient);
        }

        double Coefficient(int slot)
        {
            double slope = row.Slopes[slot] / step, own = search.Integers.StepOf(vertex.Tableau.Nonbasic[slot]);
            if (own == 0 || !double.IsInteger(vertex.SlotValue[slot] / own))
            {
                return Math.Max(-slope / down, slope / up);
            }

            // An integer may take any whole multiple of itself into the split.
            double part = (slope * own) - Math.Floor(slope * own);
            return Math.Min((1 - part) / down, part / up) / own;
        }
    }

    /// <summary>A variable as value + Σ slopeⱼ × sⱼ, up to an error.</summary>
    private sealed record Row(double Value, double[] Slopes, double Error);

    private sealed class RowReader(Vertex vertex, CutBuilder cut)
    {
        private readonly PairedSystem system = vertex.System;
        private readonly IndexedVector multipliers = new(vertex.System.Rows);
        private readonly RowCombination combination = new(vertex.System);

        /// <summary>Null unless the variable is basic and depends on no free slot.</summary>
        public Row? Read(int variable)
        {
            var tableau = vertex.Tableau;
            if (tableau.Place[variable] < 0)
            {
                return null;
            }

            // variable = Σ tᵢ × rowᵢ over the nonbasic rows + what is left of the columns.
            double[] slopes = tableau.Row(tableau.Place[variable])[..tableau.Slots].ToArray();
            double value = Combine(variable, slopes), size = Math.Abs(value), error = 0;
            for (int j = 0; j < system.Columns; j++)
            {
                double left = combination.Sums[j] + (j == variable ? 1 : 0);
                size += combination.Sizes[j] * cut.Magnitude(j);
                if (tableau.Place[j] < 0)
                {
                    slopes[~tableau.Place[j]] = left;
                }
                else if (Math.Abs(left) <= Uncertainty * (1 + combination.Sizes[j]))
                {
                    error += Math.Abs(left) * cut.Magnitude(j);
                }
                else
                {
                    return null;
                }
            }

            for (int slot = 0; slot < slopes.Length; slot++)
            {
                if (vertex.CanRise[slot] * vertex.CanFall[slot] * slopes[slot] != 0)
                {
                    return null;
                }

                value += slopes[slot] * vertex.SlotValue[slot];
                size += Math.Abs(slopes[slot] * vertex.SlotValue[slot]);
                slopes[slot] *= Direction(vertex, slot);
            }

            return new Row(value, slopes, error + (Uncertainty * size));
        }

        /// <summary>Combines the variable's own row less the nonbasic rows, and returns the constant of that.</summary>
        private double Combine(int variable, double[] slopes)
        {
            multipliers.Clear();
            if (variable >= system.Columns)
            {
                multipliers.Append(variable - system.Columns, 1);
            }

            for (int slot = 0; slot < slopes.Length; slot++)
            {
                slopes[slot] = Math.Abs(slopes[slot]) > Uncertainty ? slopes[slot] : 0;
                if (vertex.Tableau.Nonbasic[slot] - system.Columns is >= 0 and int row && slopes[slot] != 0)
                {
                    multipliers.Append(row, -slopes[slot]);
                }
            }

            combination.Combine(multipliers);
            double constant = 0;
            foreach (int row in multipliers.Places)
            {
                constant += multipliers.Values[row] * system.Constant[row];
            }

            return constant;
        }
    }
}
