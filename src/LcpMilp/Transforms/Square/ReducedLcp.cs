using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Presolve that leaves a mixed LCP, for methods that need one. In the conditions of a linear program each rule works on both the
/// primal and the dual. The rules assume a monotone matrix and allow for rounding, so whatever comes back must be checked.
/// </summary>
internal sealed class ReducedLcp
{
    private const int MostSweeps = 30;

    /// <summary>A sum this small against its terms is zero.</summary>
    private const double Rounding = 1e-14;

    /// <summary>No bound is taken from an entry this small against the terms of its row.</summary>
    private const double SmallestPivot = 1e-9;
    private const double FarBound = 1e3;

    private readonly MixedLcp original;
    private readonly ProblemMatrix matrix;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly List<Tightening> tightenings = [];

    /// <summary>The size that every row counts as having, so that a constant of 1e-16 is taken for the noise that it is.</summary>
    private readonly double leastSize;

    private int conflictRow;
    private int conflictSign;

    private ReducedLcp(MixedLcp problem, int sweeps)
    {
        (original, matrix, lower, upper) = (problem, problem.M, [.. problem.Lower.Raw()], [.. problem.Upper.Raw()]);
        foreach (double constant in problem.Q.Raw())
        {
            leastSize = Fast.Max(leastSize, Fast.Min(1, Math.Abs(constant)));
        }

        for (bool hasChanged = true; hasChanged && conflictSign == 0 && sweeps > 0; sweeps--)
        {
            hasChanged = false;
            for (int i = 0; i < lower.Length && conflictSign == 0; i++)
            {
                hasChanged |= lower[i] < upper[i] && Reduce(i);
            }
        }

        (int[] kept, Problem) = Remainder();
        Undo = new Undo(Recover(kept), () => RecoverRows(kept));
    }

    /// <summary>What is left. It has no fixed variable.</summary>
    public MixedLcp Problem { get; }

    /// <summary>Whether nothing is left, or there is a <see cref="Conflict"/>.</summary>
    public bool IsSettled => Problem.Order == 0 || conflictSign != 0;

    /// <summary>Whether any rule applied, other than dropping the variables that were fixed from the start.</summary>
    public bool HasReductions { get; private set; }

    /// <summary>Multipliers of the original rows that seem to contradict the bounds, if presolve met a row that cannot hold.</summary>
    public double[]? Conflict => conflictSign == 0 ? null : RecoverRows([conflictRow]).Apply([conflictSign], isDirection: true);

    public Undo Undo { get; }

    public static ReducedLcp Of(MixedLcp problem) => new(problem, MostSweeps);

    /// <summary>Only drops the fixed variables, which is right for any matrix.</summary>
    public static ReducedLcp WithoutFixed(MixedLcp problem) => new(problem, 0);

    /// <summary>Where a row became a bound, the row's variable takes up the w that the bound allowed.</summary>
    private Recovery Recover(int[] kept)
    {
        var steps = new RecoveryBuilder();
        foreach (var (row, j, sense, bound) in tightenings)
        {
            double pivot = matrix[j, row];
            steps.Add(new RecoveryStep(row, pivot, original.Q[j]) { Direction = -sense * Math.Sign(pivot), Guard = (j, bound) }, matrix, j);
        }

        return steps.Build(lower.Length, lower, kept);
    }

    private Recovery RecoverRows(int[] kept) => Derivation.Recover(
        PairedSystem.From(original), tightenings.ConvertAll(each => new Derivation(Side.LeftBy(each.Variable, each.Sense), each.Row)), kept);

    /// <summary>Takes a variable out if the range of its w allows. True if it did.</summary>
    private bool Reduce(int i)
    {
        double least = original.Q[i], most = least, leastTerms = Math.Abs(least) + leastSize, mostTerms = leastTerms;
        int count = 0, last = -1;
        bool isCurved = false;
        for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
        {
            int j = matrix.Columns[k];
            double atLower = matrix.Values[k] * lower[j], atUpper = matrix.Values[k] * upper[j];
            double low = Fast.Min(atLower, atUpper), high = Fast.Max(atLower, atUpper);
            (least, leastTerms) = (least + low, leastTerms + Math.Abs(low));
            (most, mostTerms) = (most + high, mostTerms + Math.Abs(high));
            (count, last) = lower[j] < upper[j] ? (count + 1, k) : (count, last);
            isCurved |= j == i;
            if (count > 1 && double.IsInfinity(least) && double.IsInfinity(most))
            {
                return false;
            }
        }

        least = double.IsFinite(least) && Math.Abs(least) <= Rounding * leastTerms ? 0 : least;
        most = double.IsFinite(most) && Math.Abs(most) <= Rounding * mostTerms ? 0 : most;
        if (least > 0 || most < 0)
        {
            return Rest(i, least > 0 ? lower[i] : upper[i]);
        }

        return !isCurved && ReduceConstraint(i, least, most, count == 1 ? last : -1);
    }

    /// <summary>A row with no diagonal entry is a constraint on other variables, and zᵢ is its multiplier.</summary>
    /// <param name="i">The row.</param>
    /// <param name="least">The least that w can be.</param>
    /// <param name="most">The most that w can be.</param>
    /// <param name="only">The place of the row's only entry on a variable that is not fixed, or −1.</param>
    private bool ReduceConstraint(int i, double least, double most, int only)
    {
        bool needsRise = double.IsInfinity(upper[i]), needsFall = double.IsInfinity(lower[i]);
        double rest = !needsFall ? lower[i] : !needsRise ? upper[i] : 0;
        if (least == 0 && most == 0)
        {
            return Rest(i, Math.Clamp(0, lower[i], upper[i]));
        }

        if ((least == 0 && !needsFall) || (most == 0 && !needsRise))
        {
            // Some solution has the variable at that bound, but where the bound is far, a smaller solution is better.
            double bound = least == 0 ? lower[i] : upper[i];
            return Math.Abs(bound - Math.Clamp(0, lower[i], upper[i])) <= FarBound && Rest(i, bound);
        }

        if (least == 0 || most == 0)
        {
            return Force(i, most == 0 ? 1 : -1) && Rest(i, rest);
        }

        return only >= 0 && (needsRise || needsFall) && TurnIntoBound(i, only, needsRise, needsFall) && Rest(i, rest);
    }

    /// <summary>Fixes every variable of a row where it moves w furthest in this direction.</summary>
    private bool Force(int i, int direction)
    {
        for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
        {
            if (lower[matrix.Columns[k]] < upper[matrix.Columns[k]] && !IsSkew(i, k))
            {
                return false;
            }
        }

        for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
        {
            int j = matrix.Columns[k], sense = direction * Math.Sign(matrix.Values[k]);
            Tighten(i, j, sense, sense > 0 ? upper[j] : lower[j]);
        }

        return true;
    }

    private bool TurnIntoBound(int i, int only, bool needsRise, bool needsFall)
    {
        double constant = original.Q[i], terms = Math.Abs(constant), entry = matrix.Values[only];
        for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
        {
            double term = k == only ? 0 : matrix.Values[k] * lower[matrix.Columns[k]];
            (constant, terms) = (constant + term, terms + Math.Abs(term));
        }

        if (!IsSkew(i, only) || Math.Abs(entry) < SmallestPivot * (terms - Math.Abs(constant)))
        {
            return false;
        }

        double root = Math.Abs(constant) <= Rounding * terms ? 0 : -constant / entry;
        if (needsRise)
        {
            Tighten(i, matrix.Columns[only], Math.Sign(entry), root);
        }

        if (needsFall)
        {
            Tighten(i, matrix.Columns[only], -Math.Sign(entry), root);
        }

        return true;
    }

    private bool IsSkew(int i, int k) => Math.Sign(matrix[matrix.Columns[k], i]) == -Math.Sign(matrix.Values[k]);

    private void Tighten(int row, int j, int sense, double bound)
    {
        bound = Math.Clamp(bound, lower[j], upper[j]);
        ref double old = ref sense > 0 ? ref lower[j] : ref upper[j];
        if (old != bound && double.IsFinite(bound))
        {
            old = bound;
            tightenings.Add(new Tightening(row, j, sense, bound));
        }
    }

    private bool Rest(int i, double value)
    {
        HasReductions = true;
        if (double.IsFinite(value))
        {
            lower[i] = upper[i] = value;
        }
        else
        {
            (conflictRow, conflictSign) = (i, Math.Sign(value));
        }

        return true;
    }

    private (int[] Kept, MixedLcp Problem) Remainder()
    {
        int[] place = new int[lower.Length], variables = new int[lower.Length];
        int count = 0;
        for (int i = 0; i < place.Length; i++)
        {
            (place[i], variables[count]) = (count, i);
            count += lower[i] < upper[i] ? 1 : 0;
        }

        if (count == place.Length)
        {
            return (variables, original);
        }

        var builder = new MatrixBuilder(count, matrix.NonzeroCount);
        double[] q = new double[count], low = new double[count], high = new double[count];
        for (int at = 0; at < count; at++)
        {
            int i = variables[at];
            double constant = original.Q[i], terms = Math.Abs(constant);
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                int j = matrix.Columns[k];
                double term = lower[j] < upper[j] ? 0 : matrix.Values[k] * lower[j];
                (constant, terms) = (constant + term, terms + Math.Abs(term));
                builder.Add(place[j], lower[j] < upper[j] ? matrix.Values[k] : 0);
            }

            builder.EndRow();
            (q[at], low[at], high[at]) = (Math.Abs(constant) <= Rounding * terms ? 0 : constant, lower[i], upper[i]);
        }

        var problem = new MixedLcp(builder.Build(count), ProblemData.Freeze(q), ProblemData.Freeze(low), ProblemData.Freeze(high));
        return (variables[..count], problem);
    }

    /// <summary>A row gave a variable a new bound: a lower one if the sense is one, an upper one if it is minus one.</summary>
    private readonly record struct Tightening(int Row, int Variable, int Sense, double Bound);
}
