using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Tests.Quadratic;

/// <summary>
/// Minimises any quadratic objective over a tiny LPCC in rational arithmetic, with each number read as the decimal that it prints as.
/// Within a box the minimum is the only stationary point of some face, so every face and every value of the integers is tried.
/// </summary>
internal static class QuadraticOracle
{
    /// <summary>Far beyond any vertex or stationary point of the tests' problems.</summary>
    private const long Box = 1_000_000_000;

    /// <summary>The optimum: infinity without a point, and minus infinity if a larger box lowers it. Integers must have bounds.</summary>
    public static double Optimum(Lpcc problem)
    {
        if (new Faces(problem, Box).Least() is not { } least)
        {
            return double.PositiveInfinity;
        }

        bool isBoxed = problem.Lower.Concat(problem.Upper).All(double.IsFinite);
        return isBoxed || new Faces(problem, 2 * Box).Least() >= least ? least.ToDouble() : double.NegativeInfinity;
    }

    private static Rational AsTyped(double value)
    {
        decimal typed = (decimal)value;
        var power = BigInteger.Pow(10, typed.Scale);
        return new Rational(new BigInteger(typed * (decimal)power), power);
    }

    private sealed class Faces
    {
        private readonly Lpcc problem;
        private readonly int n;
        private readonly Rational[][] rows;
        private readonly Rational[][] hessian;
        private readonly Rational[] cost;
        private readonly Rational?[] lower;
        private readonly Rational?[] upper;

        /// <summary>The value that each variable, and then each row, is held at on the face at hand.</summary>
        private readonly Rational?[] held;

        public Faces(Lpcc problem, long box)
        {
            (this.problem, n) = (problem, problem.VariableCount);
            Rational[][] Dense(int count, ProblemMatrix? matrix) =>
                [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, n).Select(j => AsTyped(matrix?[i, j] ?? 0)).ToArray())];
            Rational? Finite(double bound) => double.IsFinite(bound) ? AsTyped(bound) : null;
            bool IsMember(int j) => problem.Pairs.Any(pair => pair.First == j || pair.Second == j);
            (rows, hessian) = (Dense(problem.RowLower.Length, problem.Constraints), Dense(n, problem.Quadratic));
            cost = [.. problem.Objective!.Value.Select(AsTyped)];
            lower =
                [.. problem.Lower.Select((bound, j) => Math.Max(bound, IsMember(j) ? 0 : -box)).Concat(problem.RowLower).Select(Finite)];
            upper = [.. problem.Upper.Select(bound => Math.Min(bound, box)).Concat(problem.RowUpper).Select(Finite)];
            held = new Rational?[lower.Length];
        }

        public Rational? Least(int next = 0)
        {
            if (next == n && !problem.Pairs.All(pair => held[pair.First] is { IsZero: true } || held[pair.Second] is { IsZero: true }))
            {
                return null;
            }

            if (next == held.Length)
            {
                return StationaryPoint() is { } x && IsFeasible(x)
                    ? Dot(cost, x) + (Dot(x, [.. hessian.Select(row => Dot(row, x))]) / 2)
                    : null;
            }

            Rational? least = null;
            foreach (var value in Choices(next))
            {
                held[next] = value;
                least = Least(next + 1) is { } found && !(least <= found) ? found : least;
            }

            return least;
        }

        private static Rational Dot(Rational[] a, Rational[] b) =>
            a.Zip(b).Aggregate((Rational)0, (sum, term) => sum + (term.First * term.Second));

        private IEnumerable<Rational?> Choices(int v)
        {
            if (!problem.Integers.Contains(v))
            {
                return new[] { null, lower[v], upper[v] }.Distinct();
            }

            int first = (int)Math.Ceiling(problem.Lower[v]), last = (int)Math.Floor(problem.Upper[v]);
            return Enumerable.Range(first, last - first + 1).Select(value => (Rational?)(Rational)value);
        }

        private bool IsFeasible(Rational[] x) =>
            x.Concat(rows.Select(row => Dot(row, x))).Select((value, v) => !(value < lower[v]) && !(value > upper[v])).All(holds => holds);

        /// <summary>Null unless the face has exactly one.</summary>
        private Rational[]? StationaryPoint()
        {
            int[] free = [.. Enumerable.Range(0, n).Where(j => held[j] is null)];
            int[] active = [.. Enumerable.Range(0, rows.Length).Where(i => held[n + i] is not null)];
            if (active.Length > free.Length)
            {
                return null;
            }

            Rational[] x = [.. held[..n].Select(value => value ?? 0)];
            Rational[][] system =
            [
                .. free.Select(j => (Rational[])[.. free.Select(k => hessian[j][k]), .. active.Select(i => rows[i][j]), -cost[j] - Dot(hessian[j], x)]),
                .. active.Select(i => (Rational[])[.. free.Select(k => rows[i][k]), .. new Rational[active.Length], held[n + i]!.Value - Dot(rows[i], x)]),
            ];
            for (int c = 0; c < system.Length; c++)
            {
                int pivot = Array.FindIndex(system, c, row => !row[c].IsZero);
                if (pivot < 0)
                {
                    return null;
                }

                var unit = Array.ConvertAll(system[pivot], entry => entry / system[pivot][c]);
                system[pivot] = system[c];
                system =
                    Array.ConvertAll(system, row => row[c].IsZero ? row : [.. row.Zip(unit, (entry, other) => entry - (row[c] * other))]);
                system[c] = unit;
            }

            foreach (var (place, j) in free.Index())
            {
                x[j] = system[place][^1];
            }

            return x;
        }
    }
}
