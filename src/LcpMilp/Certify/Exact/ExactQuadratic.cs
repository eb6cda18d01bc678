using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// Minimises a convex quadratic objective over rows and bounds, in exact arithmetic on the numbers as written. Each column moves up or
/// down from its value nearest to zero, so a far bound is touched only where the optimum needs it. Pairs and integers are ignored.
/// </summary>
internal sealed class ExactQuadratic
{
    private readonly PairedSystem system;
    private readonly Rational[] origin;

    /// <summary>The ways in which columns may move. The unknowns are the lengths of these moves.</summary>
    private readonly List<(int Column, int Sign)> moves = [];

    /// <summary>Each is a factor for every move, and then a constant. Their sum must not be negative.</summary>
    private readonly List<Rational[]> limits = [];

    private ExactQuadratic(PairedSystem system, double[] lower, double[] upper)
    {
        this.system = system;
        origin = new Rational[system.Columns];
        for (int j = 0; j < origin.Length; j++)
        {
            double start = Math.Clamp(0, lower[j], upper[j]);
            origin[j] = Rational.AsWritten(start);
            moves.AddRange(start < upper[j] ? [(j, 1)] : []);
            moves.AddRange(start > lower[j] ? [(j, -1)] : []);
        }

        foreach (var (k, (j, sign)) in moves.Index())
        {
            AddLimit([.. moves.Select((_, other) => (Rational)(other == k ? sign : 0)), origin[j]], -sign, sign > 0 ? upper[j] : lower[j]);
        }

        for (int i = 0; i < system.Rows; i++)
        {
            var row = InMoves(system.Matrix, i, system.Constant[i]);
            AddLimit(row, 1, lower[system.Columns + i]);
            AddLimit(row, -1, upper[system.Columns + i]);
        }
    }

    /// <summary>Undecided if a limit is reached, or the objective is convex only to rounding and that matters.</summary>
    public static ExactVerdict Minimise(PairedSystem system, double[] lower, double[] upper, SolveContext context)
    {
        try
        {
            return new ExactQuadratic(system, lower, upper).Solve(context);
        }
        catch (OperationCanceledException)
        {
            return ExactVerdict.Undecided;
        }
    }

    /// <summary>cᵀx + ½xᵀQx for the numbers as written.</summary>
    public static Rational ObjectiveAt(PairedSystem system, Rational[] x) => Enumerable.Range(0, system.Columns)
        .Aggregate(default(Rational), (sum, j) => sum + (x[j] * (Rational.AsWritten(system.Cost![j]) + (Times(system.Quadratic!, j, x) / 2))));

    private static Rational Times(ProblemMatrix matrix, int row, Rational[] x)
    {
        Rational sum = default;
        for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
        {
            sum += x[matrix.Columns[k]].IsZero ? default : Rational.AsWritten(matrix.Values[k]) * x[matrix.Columns[k]];
        }

        return sum;
    }

    private Rational[] InMoves(ProblemMatrix matrix, int row, double constant) =>
        [.. moves.Select(move => Rational.AsWritten(move.Sign * matrix[row, move.Column])), Rational.AsWritten(constant) + Times(matrix, row, origin)];

    /// <summary>Asks that sign × (form − bound) is not negative.</summary>
    private void AddLimit(Rational[] form, int sign, double bound)
    {
        if (double.IsFinite(bound))
        {
            limits.Add([.. form[..^1].Select(factor => factor * sign), (form[^1] - Rational.AsWritten(bound)) * sign]);
        }
    }

    private ExactVerdict Solve(SolveContext context)
    {
        var (lengths, isRay) = new ExactLemke(Conditions(withObjective: true), context).Run();
        if (!isRay)
        {
            return new ExactVerdict { Values = Variables(lengths, isDirection: false) };
        }

        var (start, isEmpty) = new ExactLemke(Conditions(withObjective: false), context).Run();
        if (isEmpty)
        {
            return ExactVerdict.Empty;
        }

        var direction = Variables(lengths, isDirection: true);
        bool isFlat = Enumerable.Range(0, system.Columns).All(j => Times(system.Quadratic!, j, direction).IsZero);
        return isFlat && ObjectiveAt(system, direction).Sign < 0
            ? new ExactVerdict { Values = Variables(start, isDirection: false), Direction = direction }
            : ExactVerdict.Undecided;
    }

    /// <summary>The KKT conditions as an LCP in the lengths of the moves and the multipliers of the limits.</summary>
    private Rational[][] Conditions(bool withObjective)
    {
        Rational[] Stationarity((int Column, int Sign) move, int k)
        {
            var slope = withObjective ? InMoves(system.Quadratic!, move.Column, system.Cost![move.Column]) : new Rational[moves.Count + 1];
            return [.. slope[..^1].Select(factor => factor * move.Sign), .. limits.Select(limit => -limit[k]), slope[^1] * move.Sign];
        }

        Rational[] Feasibility(Rational[] limit) => [.. limit[..^1], .. new Rational[limits.Count], limit[^1]];
        return [.. moves.Select(Stationarity), .. limits.Select(Feasibility)];
    }

    private Rational[] Variables(Rational[] lengths, bool isDirection)
    {
        Rational[] x = isDirection ? new Rational[origin.Length] : [.. origin];
        foreach (var (k, (j, sign)) in moves.Index())
        {
            x[j] += lengths[k] * sign;
        }

        return [.. x, .. system.Constant.Select((constant, i) => Rational.AsWritten(isDirection ? 0 : constant) + Times(system.Matrix, i, x))];
    }
}
