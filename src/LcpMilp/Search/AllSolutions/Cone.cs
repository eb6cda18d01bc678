using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.AllSolutions;

/// <summary>
/// A problem with every constant multiplied by a last column t ≥ 1, so that x / t is a point of the problem. Any multiple of a
/// point is one too, which lets "this variable is positive" be the bound "at least one". Every variable but t is free, zero
/// or nonnegative, and in at most one pair. The leading columns are the problem's own.
/// </summary>
internal sealed class Cone
{
    private const double Infinity = double.PositiveInfinity;

    private readonly MatrixBuilder matrix = new();
    private readonly List<double> lower = [];
    private readonly List<double> upper = [];
    private readonly int columns;

    /// <summary>The column that takes the constants of the rows being added.</summary>
    private int t;

    private Cone(int ownColumns, int scales)
    {
        (t, columns) = (ownColumns, ownColumns + scales);
        lower.AddRange([.. new double[ownColumns], .. Enumerable.Repeat(1, scales)]);
        upper.AddRange(Enumerable.Repeat(Infinity, columns));
    }

    /// <summary>For the system of a plain or mixed LCP, whose rows have no bound but zero. Pairs keep their order.</summary>
    public static PairedSystem Of(PairedSystem system)
    {
        var cone = new Cone(system.Columns, scales: 1);
        var gapOf = new Dictionary<Side, int>();
        for (int i = 0; i < system.Rows; i++)
        {
            int v = system.Columns + i;
            bool isNonpositive = system.Upper[v] == 0 && system.Lower[v] < 0;
            cone.matrix.AddRowOf(system.Matrix, i, isNonpositive ? -1 : 1);
            gapOf[isNonpositive ? Side.Upper(v) : Side.Lower(v)] = isNonpositive
                ? cone.EndRow(-system.Constant[i], 0, Infinity)
                : cone.EndRow(system.Constant[i], system.Lower[v], system.Upper[v]);
        }

        for (int j = 0; j < system.Columns; j++)
        {
            cone.lower[j] = system.Lower[j] >= 0 ? 0 : -Infinity;
            gapOf[Side.Lower(j)] = system.Lower[j] == 0 ? j : cone.AddGap(system, Side.Lower(j));
            gapOf[Side.Upper(j)] = cone.AddGap(system, Side.Upper(j));
        }

        return cone.Build(system.Pairs.Select(pair => (gapOf[pair.First], gapOf[pair.Second])));
    }

    /// <summary>
    /// The product of the players' best-response polyhedra, whose complementary vertices are the extreme equilibria.
    /// The columns are x, y and each player's least expected loss. No payoff is rounded.
    /// Each polyhedron has a t of its own, so that a ray of one can be rounded without disturbing the other.
    /// </summary>
    public static PairedSystem Of(BimatrixGame game)
    {
        int m = game.A.RowCount, n = game.A.ColumnCount;
        var cone = new Cone(m + n + 2, scales: 2);
        int[] regrets = [.. cone.AddRegrets(game.A, m, m + n), .. cone.AddRegrets(game.B.Transpose(), 0, m + n + 1)];
        return cone.Build(regrets.Index());
    }

    /// <summary>The best payoff in a column, if measuring from it rounds nothing; this keeps small differences between huge payoffs.</summary>
    private static double Origin(ProblemMatrix payoffs, int column)
    {
        double[] all = [.. Enumerable.Range(0, payoffs.RowCount).Select(i => payoffs[i, column])];
        double best = all.Max();
        bool IsExact(double payoff) =>
            double.IsFinite(best - payoff) && Rational.FromDouble(best - payoff) == Rational.FromDouble(best) - Rational.FromDouble(payoff);
        return Array.TrueForAll(all, IsExact) ? best : 0;
    }

    /// <summary>Adds, for each of a player's strategies, its expected loss less the least one; then makes the opponent's weights sum to t.</summary>
    private int[] AddRegrets(ProblemMatrix payoffs, int firstOpposing, int leastLoss)
    {
        double[] origins = [.. Enumerable.Range(0, payoffs.ColumnCount).Select(j => Origin(payoffs, j))];
        double keepsLossesNonnegative = payoffs.Entries.Select(entry => entry.Value - origins[entry.Column]).Append(0).Max();
        int[] regrets = new int[payoffs.RowCount];
        for (int i = 0; i < regrets.Length; i++)
        {
            for (int j = 0; j < origins.Length; j++)
            {
                matrix.Add(firstOpposing + j, origins[j] - payoffs[i, j]);
            }

            matrix.Add(leastLoss, -1);
            regrets[i] = EndRow(keepsLossesNonnegative, 0, Infinity);
        }

        for (int j = 0; j < origins.Length; j++)
        {
            matrix.Add(firstOpposing + j, 1);
        }

        EndRow(-1, 0, 0);
        t++;
        return regrets;
    }

    /// <summary>Adds a row for a column's distance from a bound, unless that is infinite.</summary>
    private int AddGap(PairedSystem system, Side side)
    {
        if (double.IsInfinity(system.Anchor(side)))
        {
            return -1;
        }

        matrix.Add(side.Variable, side.Sign);
        return EndRow(-side.Sign * system.Anchor(side), 0, system.Lower[side.Variable] == system.Upper[side.Variable] ? 0 : Infinity);
    }

    /// <summary>Returns the row's variable.</summary>
    private int EndRow(double constant, double least, double most)
    {
        matrix.Add(t, constant);
        matrix.EndRow();
        lower.Add(least);
        upper.Add(most);
        return lower.Count - 1;
    }

    private PairedSystem Build(IEnumerable<(int First, int Second)> pairs) => new(
        matrix.Build(columns), new double[lower.Count - columns], [.. lower], [.. upper], [.. pairs.Select(pair => new Pair(Side.Lower(pair.First), Side.Lower(pair.Second)))]);
}
