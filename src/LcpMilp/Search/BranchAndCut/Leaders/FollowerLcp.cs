using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// The pairs of a system as a monotone LCP whose constants the other columns move, with a complementary basis. Under that basis each
/// pair has a side that is held, and a loose one whose gap is an affine function of those leaders.
/// </summary>
internal sealed class FollowerLcp : IDisposable
{
    /// <summary>A gap up to this size may be zero.</summary>
    private const double Doubtful = 1e-7;

    /// <summary>The share of its diagonal that a matrix must be able to lose, and stay semidefinite, to count as definite.</summary>
    private const double Definite = 1e-6;

    private readonly SearchSystem search;
    private readonly PairedSystem system;
    private readonly Vertex vertex;

    /// <summary>By pair: the held side first.</summary>
    private readonly Pair[] sides;

    /// <summary>The gaps of the loose sides by pair, and for each leader their slopes.</summary>
    private readonly double[] gaps;
    private readonly double[][] slopes;

    /// <summary>The tableau of the basis of all rows, which is the matrix in the form that multiplies fastest.</summary>
    private readonly Tableau matrix;
    private readonly IndexedVector columns;
    private readonly IndexedVector rows;
    private readonly double[] point;

    private FollowerLcp(SearchSystem search, int[] leaders)
    {
        (this.search, system, Leaders) = (search, search.System, leaders);
        (vertex, matrix, point) = (new Vertex(system), Tableau.For(system), new double[system.Variables]);
        (columns, rows) = (new IndexedVector(Kernels.Padded(system.Columns)), new IndexedVector(Kernels.Padded(system.Rows)));
        sides = Array.ConvertAll(system.Pairs, pair => pair.First.Variable < system.Columns ? pair : new Pair(pair.Second, pair.First));
        gaps = new double[Kernels.Padded(sides.Length)];
        slopes = Array.ConvertAll(leaders, _ => new double[gaps.Length]);
        foreach (var (held, loose) in sides)
        {
            vertex.Fix(held);
            vertex.Fix(loose);
        }
    }

    public int[] Leaders { get; }

    public IEnumerable<Side> HeldSides => sides.Select(pair => pair.First);

    /// <summary>Null unless each pair has a column and a row of its own, the LCP is monotone, and there are so few leaders.</summary>
    public static FollowerLcp? Of(SearchSystem search, int mostLeaders)
    {
        var system = search.System;
        if (system.Columns - system.Pairs.Length is var count && (count < 1 || count > mostLeaders))
        {
            return null;
        }

        bool[] isPaired = system.PairedVariables();
        bool isSquare = isPaired.Count(paired => paired) == 2 * system.Pairs.Length
            && Array.TrueForAll(system.Pairs, pair => pair.First.Variable < system.Columns != pair.Second.Variable < system.Columns);
        int[] all = Indices.Below(system.Columns);
        return isSquare && GapFunction.Of(search)?.ConvexPart(Array.FindAll(all, j => isPaired[j]), search.Context) is not null
            ? new FollowerLcp(search, Array.FindAll(all, j => !isPaired[j]))
            : null;
    }

    /// <summary>Pivots until no gap at these leaders is below the floor. False if a pivot is too small, or there were too many.</summary>
    public bool SolveAt(double[] leaders, double floor, long lastPivot)
    {
        for (int k = 0; k < leaders.Length; k++)
        {
            vertex.SetBounds(Leaders[k], leaders[k], leaders[k]);
        }

        // The most negative gap leads there fastest, but only Murty's rule of the least index is sure to.
        for (int steps = 0; NextPair(floor, byIndex: steps > 2 * sides.Length) is >= 0 and int next; steps++)
        {
            if (search.Context.Pivots >= lastPivot || !TryTurn(next))
            {
                return false;
            }
        }

        for (int k = 0; k < leaders.Length; k++)
        {
            vertex.LoadColumn(~vertex.Tableau.Place[Leaders[k]]);
            for (int pair = 0; pair < sides.Length; pair++)
            {
                slopes[k][pair] = sides[pair].Second.Sign * vertex.Column.Values[vertex.Tableau.Place[sides[pair].Second.Variable]];
            }
        }

        return true;
    }

    /// <summary>Factorises the basis again. False if that had to mend it into one that is not complementary.</summary>
    public bool TryRefresh()
    {
        vertex.Factorize();
        int[] place = vertex.Tableau.Place;
        return Array.TrueForAll(sides, pair => place[pair.First.Variable] < 0) && Array.TrueForAll(Leaders, j => place[j] < 0);
    }

    /// <summary>The gap of a pair's loose side at other leaders, under the basis.</summary>
    public double GapAt(int pair, double[] leaders)
    {
        double gap = gaps[pair];
        for (int k = 0; k < leaders.Length; k++)
        {
            gap += slopes[k][pair] * (leaders[k] - vertex.Lower[Leaders[k]]);
        }

        return gap;
    }

    /// <summary>
    /// The variables that the basis gives at these leaders, until the next call. Null unless they hold on the matrix, and are the only
    /// solution there. Monotonicity lets another differ only in the pairs whose gaps are both zero, and only along a direction in which
    /// their block of the tableau has no curvature.
    /// </summary>
    public double[]? OnlySolutionAt(double[] leaders)
    {
        Evaluate(leaders);
        List<int> undecided = [];
        double Gap(Side side) => side.Sign * (point[side.Variable] - system.Anchor(side));
        for (int pair = 0; pair < sides.Length; pair++)
        {
            double gap = Gap(sides[pair].Second);
            if (!(gap >= -Tolerances.Feasibility && Math.Abs(Gap(sides[pair].First)) <= Tolerances.Feasibility))
            {
                return null;
            }

            if (gap <= Doubtful)
            {
                undecided.Add(pair);
            }
        }

        return IsDefinite(undecided) ? point : null;
    }

    public void Dispose()
    {
        vertex.Dispose();
        matrix.Dispose();
    }

    private void Evaluate(double[] leaders)
    {
        columns.Clear();
        for (int k = 0; k < leaders.Length; k++)
        {
            columns.Append(Leaders[k], leaders[k]);
        }

        for (int pair = 0; pair < sides.Length; pair++)
        {
            var (held, loose) = sides[pair];
            var (side, gap) = held.Variable < system.Columns ? (held, 0) : (loose, GapAt(pair, leaders));
            columns.Append(side.Variable, system.Anchor(side) + (side.Sign * gap));
        }

        columns.Values.AsSpan(0, system.Columns).CopyTo(point);
        matrix.CombineColumns(columns, rows);
        for (int i = 0; i < system.Rows; i++)
        {
            point[system.Columns + i] = system.Constant[i] + rows.Values[i];
        }
    }

    /// <summary>Reads the gaps on its way.</summary>
    private int NextPair(double floor, bool byIndex)
    {
        int next = -1;
        for (int pair = 0; pair < sides.Length && !(byIndex && next >= 0); pair++)
        {
            gaps[pair] = vertex.Gap(sides[pair].Second);
            if (gaps[pair] < floor)
            {
                (next, floor) = (pair, gaps[pair]);
            }
        }

        return next;
    }

    /// <summary>A principal pivot.</summary>
    private bool TryTurn(int pair)
    {
        var (held, loose) = sides[pair];
        var (row, slot) = (vertex.Tableau.Place[loose.Variable], ~vertex.Tableau.Place[held.Variable]);
        vertex.LoadColumn(slot);
        if (!(held.Sign * loose.Sign * vertex.Column.Values[row] > Tolerances.DoubtfulPivot) || !search.Context.TryPivot())
        {
            return false;
        }

        vertex.Pivot(row, slot, system.Anchor(loose));
        sides[pair] = new Pair(loose, held);
        return !vertex.Tableau.IsWorn || TryRefresh();
    }

    private bool IsDefinite(List<int> undecided)
    {
        int n = undecided.Count;
        double[,] block = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            var pair = sides[undecided[i]];
            var row = vertex.Tableau.Row(vertex.Tableau.Place[pair.Second.Variable]);
            for (int j = 0; j < n; j++)
            {
                var held = sides[undecided[j]].First;
                double entry = pair.Second.Sign * held.Sign * row[~vertex.Tableau.Place[held.Variable]];
                if (i == j && !(entry > Tolerances.DoubtfulPivot))
                {
                    return false;
                }

                entry *= search.WeightOf(pair) * (i == j ? 1 - Definite : 1);
                block[i, j] += entry;
                block[j, i] += entry;
            }
        }

        // Nearly every corner lies on two facets.
        return n <= 2
            ? n < 2 || block[0, 0] * block[1, 1] > block[0, 1] * block[0, 1]
            : Convexity.Holds(ProblemMatrix.FromArray(block), search.Context);
    }
}
