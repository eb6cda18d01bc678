using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>A point rounded to doubles, and the most that a row missed by before that, as the data stand and in units.</summary>
internal sealed record RefinedPoint(double[] Columns, double Miss, double ScaledMiss);

/// <summary>
/// Solves the tight rows of a point again for the columns that are off their bounds, in doubled precision. A large point of a regular
/// system then holds against the constants, while one that only lies far along a null vector goes on missing.
/// </summary>
/// <param name="system">The original system.</param>
/// <param name="units">The unit of each variable.</param>
/// <param name="columns">The point, with its bounds and the zero sides of its pairs exact.</param>
/// <param name="context">The limits.</param>
internal sealed class PieceRefinement(PairedSystem system, double[] units, double[] columns, SolveContext context)
{
    private const int Steps = 4;

    /// <summary>A point that the last digits of the data could move by more than this share is a point of those digits.</summary>
    private const double MostDrift = 1e-4;

    private readonly double[] correction = new double[columns.Length];

    /// <summary>Null if the point hangs on the last digits of rounded data, or the solve must stop.</summary>
    public RefinedPoint? Run()
    {
        if (context.IsDue)
        {
            return null;
        }

        double[] targets = Targets();
        int[] tight = Array.FindAll(Indices.Below(system.Rows), i => !double.IsNaN(targets[i]));
        bool[] isWhole = new bool[system.Columns];
        Array.ForEach(system.Integers, j => isWhole[j] = true);
        int[] free = Array.FindAll(Indices.Below(system.Columns), j => !isWhole[j] && system.Lower[j] < columns[j] && columns[j] < system.Upper[j]);
        var equations = new Equations(system, units, tight, free, context);
        if (context.IsDue)
        {
            return null;
        }

        for (int step = 0; step < Steps; step++)
        {
            double[] change = equations.Solve(i => -Excess(i, targets[i]));
            Array.ForEach(free, j => correction[j] += change[j]);
        }

        double uncertainty = system.Rounding.IsExact ? 0 : Tolerances.Epsilon;
        return Drift(equations, uncertainty) <= MostDrift * LargestInUnits(columns) ? Measured(targets, equations, uncertainty) : null;
    }

    /// <summary>By row: the bound that it must be on, or NaN.</summary>
    private double[] Targets()
    {
        double[] targets = new double[system.Rows];
        for (int i = 0, v = system.Columns; i < targets.Length; i++, v++)
        {
            var (value, size) = Residuals.Row(system.Matrix, i, system.Constant[i], columns);
            double above = value - system.Lower[v], below = system.Upper[v] - value;
            targets[i] = Math.Min(above, below) > Rounding.Margin * size ? double.NaN : above <= below ? system.Lower[v] : system.Upper[v];
        }

        foreach (var pair in system.Pairs)
        {
            if (PointMeasure.Nearer(system, pair, columns, units).Side is var side && side.Variable >= system.Columns)
            {
                targets[side.Variable - system.Columns] = system.Anchor(side);
            }
        }

        return targets;
    }

    /// <summary>How far the corrected row is above a level.</summary>
    private double Excess(int row, double level) =>
        Residuals.AccurateRow(system.Matrix, row, system.Constant[row], columns, level) + Residuals.Row(system.Matrix, row, 0, correction).Value;

    private double TermsOf(int row) => Residuals.Row(system.Matrix, row, system.Constant[row], columns).Size;

    /// <summary>How far the point moves when the rows change in their last digits: all one way, or at random.</summary>
    private double Drift(Equations equations, double uncertainty)
    {
        var random = new SplitMix(0);
        return uncertainty == 0 ? 0 : uncertainty * Math.Max(
            LargestInUnits(equations.Solve(TermsOf)),
            LargestInUnits(equations.Solve(i => TermsOf(i) * ((2 * random.NextDouble()) - 1))));
    }

    private double LargestInUnits(double[] values)
    {
        double largest = 0;
        for (int j = 0; j < values.Length; j++)
        {
            largest = Math.Max(largest, Math.Abs(values[j]) / units[j]);
        }

        return largest;
    }

    private RefinedPoint Measured(double[] targets, Equations equations, double uncertainty)
    {
        double[] refined = new double[columns.Length];
        for (int j = 0; j < refined.Length; j++)
        {
            refined[j] = Math.Clamp(columns[j] + correction[j], system.Lower[j], system.Upper[j]) + 0.0;
            correction[j] = refined[j] == columns[j] + correction[j] ? correction[j] : refined[j] - columns[j];
        }

        double worst = 0, worstInUnits = 0;
        for (int i = 0, v = system.Columns; i < system.Rows; i++, v++)
        {
            var (lower, upper) = double.IsNaN(targets[i]) ? (system.Lower[v], system.Upper[v]) : (targets[i], targets[i]);
            double miss = Math.Max(double.IsFinite(lower) ? -Excess(i, lower) : 0, double.IsFinite(upper) ? Excess(i, upper) : 0);

            // No column can make up for the last digits of a row that depends on the others.
            miss += equations.IsDependent[i] ? uncertainty * TermsOf(i) : 0;
            (worst, worstInUnits) = (Math.Max(worst, miss), Math.Max(worstInUnits, miss / units[v]));
        }

        return new RefinedPoint(refined, worst, worstInUnits);
    }

    /// <summary>The tight rows in the free columns, in units, padded to a square and factorised as far as they are independent.</summary>
    private sealed class Equations
    {
        private readonly double[] units;
        private readonly int columnCount;
        private readonly int[] tight;
        private readonly int[] free;
        private readonly int[] basic;
        private readonly BasisFactor factor;

        public Equations(PairedSystem system, double[] units, int[] tight, int[] free, SolveContext context)
        {
            (this.units, columnCount, this.tight, this.free) = (units, system.Columns, tight, free);
            int order = Math.Max(tight.Length, free.Length);
            var rows = new MatrixBuilder(order);
            for (int r = 0; r < order; r++)
            {
                for (int k = 0; r < tight.Length && k < system.Matrix.ColumnsOf(tight[r]).Length; k++)
                {
                    int j = system.Matrix.ColumnsOf(tight[r])[k], place = Array.BinarySearch(free, j);
                    rows.Add(place, place < 0 ? 0 : system.Matrix.ValuesOf(tight[r])[k] * units[j] / units[columnCount + tight[r]]);
                }

                rows.EndRow();
            }

            basic = Indices.Below(order);
            factor = new BasisFactor(rows.Build(order).Transpose()) { GiveUp = _ => context.IsDue };
            factor.Factorize(basic);
            IsDependent = new bool[system.Rows];
            foreach (int variable in Array.FindAll(basic, variable => variable >= order && variable - order < tight.Length))
            {
                IsDependent[tight[variable - order]] = true;
            }
        }

        /// <summary>By row of the system.</summary>
        public bool[] IsDependent { get; }

        /// <summary>The change in all columns that changes each independent row by so much.</summary>
        public double[] Solve(Func<int, double> changeOfRow)
        {
            var vector = new IndexedVector(basic.Length);
            for (int r = 0; r < tight.Length; r++)
            {
                vector.Append(r, changeOfRow(tight[r]) / units[columnCount + tight[r]]);
            }

            factor.Solve(vector);
            double[] change = new double[columnCount];
            foreach (int place in vector.Places)
            {
                if (basic[place] < free.Length)
                {
                    change[free[place]] = vector.Values[place] * units[free[place]];
                }
            }

            return change;
        }
    }
}
