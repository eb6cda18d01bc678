using System.Numerics;
using static LcpMilp.Certify.ProofLines;

namespace LcpMilp.Certify;

/// <summary>
/// The arithmetic that <c>lcp-proof/2</c> rests on, with all data times one power of two. Variables are the columns and then the rows.
/// A failure throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class GeneralProofRules
{
    private readonly Problem problem;
    private readonly WholeNumbers whole;
    private readonly List<(int Column, BigInteger Value)>[] rows;
    private readonly BigInteger[] constants;
    private readonly BigInteger[] costs;
    private readonly HashSet<int> integers;

    /// <summary>Null where there is no bound.</summary>
    private readonly BigInteger?[] lower, upper;

    private readonly Stack<(int Variable, BigInteger? Lower, BigInteger? Upper)> replaced = new();

    /// <summary>The objective of every solution is a multiple of this, unless it is zero.</summary>
    private readonly BigInteger step;

    public GeneralProofRules(Problem problem)
    {
        var (matrix, q, least, most) = problem is MixedLcp mixed ? Data(mixed) : Data((Lpcc)problem);
        double[] objective = [.. (problem as Lpcc)?.Objective ?? [.. new double[matrix.ColumnCount]]];
        (this.problem, Columns, Rows) = (problem, matrix.ColumnCount, matrix.RowCount);
        whole = new WholeNumbers(matrix.Entries.Select(entry => entry.Value).Concat([.. q, .. least, .. most, .. objective]));
        (constants, costs) = (Array.ConvertAll(q, whole.Of), Array.ConvertAll(objective, whole.Of));
        (lower, upper) = (Array.ConvertAll(least, Bound), Array.ConvertAll(most, Bound));
        rows = [.. q.Select(_ => new List<(int, BigInteger)>())];
        foreach (var (row, column, value) in matrix.Entries)
        {
            rows[row].Add((column, whole.Of(value)));
        }

        integers = [.. (problem as Lpcc)?.Integers ?? []];
        bool isWhole = Enumerable.Range(0, Columns).All(j => costs[j].IsZero || integers.Contains(j));
        step = isWhole ? costs.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor) : 0;
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Pairs => (problem as Lpcc)?.Pairs.Length ?? Columns;

    /// <summary>Two limits of which every solution meets one.</summary>
    public ProofLimit[] Branch(int pair, bool atUpper)
    {
        if (problem is Lpcc lpcc)
        {
            Require(!atUpper, "only the pair of a mixed LCP has an upper bound");
            return [new(lpcc.Pairs[pair].First, IsUpper: true, 0), new(lpcc.Pairs[pair].Second, IsUpper: true, 0)];
        }

        var mixed = (MixedLcp)problem;
        double bound = atUpper ? mixed.Upper[pair] : mixed.Lower[pair];
        Require(double.IsFinite(bound), $"z[{pair}] has no such bound");
        return [new(pair, !atUpper, whole.Of(bound)), new(Columns + pair, !atUpper, 0)];
    }

    public ProofLimit[] Split(int column, BigInteger at) =>
        [new(column, IsUpper: true, at << whole.Shift),
            new(column, IsUpper: false, (integers.Contains(column) ? at + 1 : at) << whole.Shift)];

    public bool IsImplied(ProofLimit limit) => limit.IsUpper ? upper[limit.Variable] <= limit.Value : lower[limit.Variable] >= limit.Value;

    public void Impose(ProofLimit limit)
    {
        replaced.Push((limit.Variable, lower[limit.Variable], upper[limit.Variable]));
        if (!IsImplied(limit))
        {
            (limit.IsUpper ? upper : lower)[limit.Variable] = limit.Value;
        }
    }

    /// <summary>Takes back the limit that was imposed last.</summary>
    public void Retract()
    {
        var (variable, least, most) = replaced.Pop();
        (lower[variable], upper[variable]) = (least, most);
    }

    /// <summary>Checks that x / denominator is a solution, and returns its objective as a fraction.</summary>
    public (BigInteger Numerator, BigInteger Denominator) CheckPoint(BigInteger[] x, BigInteger denominator)
    {
        var values = Values(x, denominator);
        for (int v = 0; v < values.Length; v++)
        {
            Require(!(values[v] < lower[v] * denominator || values[v] > upper[v] * denominator), $"{NameOf(v)} is outside its bounds");
            Require(!integers.Contains(v) || (x[v] % denominator).IsZero, $"{NameOf(v)} is not a whole number");
        }

        RequirePairs(limit => Meets(values[limit.Variable], limit.Value * denominator, limit.IsUpper), "is not complementary");
        return (Cost(x), denominator << whole.Shift);
    }

    /// <summary>
    /// Checks that a solution stays one along the ray, at every multiple that keeps its integers whole, while the objective falls.
    /// </summary>
    public void CheckRay(BigInteger[] x, BigInteger[] ray)
    {
        var changes = Values(ray, 0);
        for (int v = 0; v < changes.Length; v++)
        {
            Require(changes[v].IsZero || (changes[v].Sign > 0 ? upper : lower)[v] is null, $"the ray takes {NameOf(v)} past a bound");
        }

        RequirePairs(limit => x[limit.Variable].IsZero && ray[limit.Variable].IsZero, "does not stay complementary along the ray");
        Require(Cost(ray).Sign < 0, "the objective does not fall along the ray");
    }

    /// <summary>yᵀ(rows − q − Ax) is zero, but within the limits it would be positive. Limits that cross need no multipliers.</summary>
    public void CheckFarkas(int[] indices, BigInteger[] y)
    {
        bool holds = indices.Length == 0
            ? Enumerable.Range(0, lower.Length).Any(v => lower[v] > upper[v])
            : Least(indices, y, costFactor: 0).Sign > 0;
        Require(holds, "the multipliers give no contradiction");
    }

    /// <summary>The objective equals cᵀx + yᵀ(rows − q − Ax), which within the limits is at least the bound.</summary>
    public void CheckDual(int[] indices, BigInteger[] y, BigInteger over, (BigInteger Numerator, BigInteger Denominator) bound)
    {
        BigInteger least = Least(indices, y, over), unit = over << (2 * whole.Shift);
        if (!step.IsZero)
        {
            var size = (step * over) << whole.Shift;
            var (steps, rest) = BigInteger.DivRem(least, size);
            least = (rest.Sign > 0 ? steps + 1 : steps) * size;
        }

        Require(least * bound.Denominator >= bound.Numerator * unit, "the multipliers give less than the bound that is claimed");
    }

    private static bool Meets(BigInteger value, BigInteger bound, bool isUpper) => isUpper ? value <= bound : value >= bound;

    /// <summary>wᵢ may be positive only if zᵢ has a lower bound, and negative only if it has an upper one.</summary>
    private static (ProblemMatrix Matrix, double[] Q, double[] Lower, double[] Upper) Data(MixedLcp mixed) => (
        mixed.M,
        [.. mixed.Q],
        [.. mixed.Lower, .. mixed.Upper.Select(bound => double.IsFinite(bound) ? double.NegativeInfinity : 0)],
        [.. mixed.Upper, .. mixed.Lower.Select(bound => double.IsFinite(bound) ? double.PositiveInfinity : 0)]);

    private static (ProblemMatrix Matrix, double[] Q, double[] Lower, double[] Upper) Data(Lpcc lpcc)
    {
        double[] least = [.. lpcc.Lower, .. lpcc.RowLower];
        foreach (var (first, second) in lpcc.Pairs)
        {
            (least[first], least[second]) = (Math.Max(0, least[first]), Math.Max(0, least[second]));
        }

        return (lpcc.Constraints, new double[lpcc.RowLower.Length], least, [.. lpcc.Upper, .. lpcc.RowUpper]);
    }

    private BigInteger? Bound(double value) => double.IsFinite(value) ? whole.Of(value) : null;

    private BigInteger Cost(BigInteger[] x) => costs.Zip(x, BigInteger.Multiply).Aggregate(BigInteger.Zero, BigInteger.Add);

    private string NameOf(int v) => v < Columns ? $"{(problem is Lpcc ? 'x' : 'z')}[{v}]" : $"row {v - Columns}";

    private BigInteger[] Values(BigInteger[] x, BigInteger denominator) =>
    [
        .. x.Select(value => value << whole.Shift),
        .. rows.Select((row, i) => row.Aggregate(constants[i] * denominator, (sum, entry) => sum + (entry.Value * x[entry.Column]))),
    ];

    private void RequirePairs(Predicate<ProofLimit> holds, string fault)
    {
        for (int k = 0; k < Pairs; k++)
        {
            bool hasLower = problem is Lpcc || lower[k] is not null, hasUpper = problem is MixedLcp && upper[k] is not null;
            bool Fails(bool atUpper) => !Array.Exists(Branch(k, atUpper), holds);
            Require(!(hasLower && Fails(atUpper: false)) && !(hasUpper && Fails(atUpper: true)), $"pair {k} {fault}");
        }
    }

    /// <summary>The least of costFactor · cᵀx + yᵀ(rows − q − Ax) within the limits, times the square of the power of two.</summary>
    private BigInteger Least(int[] indices, BigInteger[] y, BigInteger costFactor)
    {
        var weights = Array.ConvertAll(costs, cost => cost * costFactor);
        var least = BigInteger.Zero;
        foreach (var (i, multiplier) in indices.Zip(y))
        {
            least += (LeastTerm(multiplier, Columns + i) - (multiplier * constants[i])) << whole.Shift;
            foreach (var (j, value) in rows[i])
            {
                weights[j] -= multiplier * value;
            }
        }

        for (int j = 0; j < Columns; j++)
        {
            least += LeastTerm(weights[j], j);
        }

        return least;
    }

    private BigInteger LeastTerm(BigInteger weight, int v)
    {
        var bound = weight.IsZero ? 0 : (weight.Sign > 0 ? lower : upper)[v];
        return bound is { } known
            ? weight * known
            : throw new InvalidDataException($"the multipliers need {(weight.Sign > 0 ? "a lower" : "an upper")} bound on {NameOf(v)}");
    }
}

/// <summary>A bound on a column or a row, in the units of the rules.</summary>
internal readonly record struct ProofLimit(int Variable, bool IsUpper, BigInteger Value);
