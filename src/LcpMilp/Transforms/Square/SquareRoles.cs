using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A carrier's side with its row, and the side of the owner that lets it leave, or whose distance it is.</summary>
internal sealed record Carrying(Side Carrier, int Row, Side Owner, bool IsDistance);

/// <summary>
/// Reads a model's pairs as the conditions z ⊥ w of a mixed LCP. A pair does not say which member is which. The w is a *carrier*: a
/// variable that stands in one row only, and so takes up that row's value. A carrier whose row holds just one column may instead be
/// that column's distance to a bound. Rows that are neither equations nor paired take no part.
/// </summary>
internal sealed class SquareRoles
{
    public const int None = -1;

    private readonly PairedSystem model;

    /// <summary>By variable: the rows that it stands in, the last of those, and its pairs that have no role yet.</summary>
    private readonly int[] rowCount, home, openPairs;

    /// <summary>By row: its variables that are not fixed, its own included.</summary>
    private readonly int[] length;

    private readonly bool[] isInOnePair;

    /// <param name="model">The model.</param>
    /// <param name="leftOut">Equations that are to take no part.</param>
    public SquareRoles(PairedSystem model, HashSet<int> leftOut)
    {
        this.model = model;
        (rowCount, home, openPairs, length) = (new int[model.Variables], new int[model.Variables], new int[model.Variables], new int[model.Rows]);
        (RowOf, OwnerOf, Bounds) = (Filled(model.Columns, None), Filled(model.Rows, None), Filled(2 * model.Columns, double.NaN));
        (Signs, IsCarrier, TakesPart) = (new double[model.Rows], new bool[model.Variables], new bool[model.Rows]);

        var pairs = OpenPairs();
        isInOnePair = Array.ConvertAll(openPairs, count => count == 1);
        CountEntries(leftOut);
        pairs.RemoveAll(pair => CanCarry(pair.First) != CanCarry(pair.Second) && EitherWay(pair, TryCondition));
        pairs.RemoveAll(pair => EitherWay(pair, TryDistance));
        pairs.RemoveAll(pair => EitherWay(pair, TryCondition));
        pairs.RemoveAll(pair => EitherWay(pair, TryBareCondition));
        PairsLeft = pairs.Count;
    }

    /// <summary>By column: the row that is its function, or <see cref="None"/>.</summary>
    public int[] RowOf { get; }

    /// <summary>By row: the column whose function or distance it is, or <see cref="None"/>.</summary>
    public int[] OwnerOf { get; }

    /// <summary>By row: the sign that makes it its owner's function.</summary>
    public double[] Signs { get; }

    /// <summary>By side of a column: the bound at which its function need not be zero, or NaN.</summary>
    public double[] Bounds { get; }

    /// <summary>By variable, distances included.</summary>
    public bool[] IsCarrier { get; }

    /// <summary>By row: whether it is an equation or paired.</summary>
    public bool[] TakesPart { get; }

    public List<Carrying> Carriers { get; } = [];

    /// <summary>By column: a function that is just the gap of another column's side, as neither member of their pair is a carrier.</summary>
    public Dictionary<int, Side> BareFunctions { get; } = [];

    /// <summary>The number of pairs that got no role.</summary>
    public int PairsLeft { get; }

    public bool HasFunction(int column) => RowOf[column] != None || BareFunctions.ContainsKey(column);

    /// <summary>Whether a column is a variable of the mixed LCP.</summary>
    public bool IsVariable(int column) =>
        !IsCarrier[column] && !model.IsFixed(column) && (rowCount[column] > 0 || HasFunction(column));

    private static T[] Filled<T>(int count, T value)
    {
        var array = new T[count];
        array.AsSpan().Fill(value);
        return array;
    }

    private List<Pair> OpenPairs()
    {
        List<Pair> pairs = new(model.Pairs.Length);
        HashSet<long> seen = new(model.Pairs.Length);
        foreach (var (first, second) in model.Pairs)
        {
            long key = ((long)Math.Min(first.Code, second.Code) * 2 * model.Variables) + Math.Max(first.Code, second.Code);
            if (!model.IsFixed(first.Variable) && !model.IsFixed(second.Variable) && seen.Add(key))
            {
                pairs.Add(new Pair(first, second));
                openPairs[first.Variable]++;
                openPairs[second.Variable]++;
            }
        }

        return pairs;
    }

    private void CountEntries(HashSet<int> leftOut)
    {
        for (int row = 0; row < model.Rows; row++)
        {
            int own = model.Columns + row;
            TakesPart[row] = (model.IsFixed(own) && !leftOut.Contains(row)) || openPairs[own] > 0;
            (rowCount[own], home[own], length[row]) = (1, row, model.IsFixed(own) ? 0 : 1);
            foreach (int j in TakesPart[row] ? model.Matrix.ColumnsOf(row) : [])
            {
                (rowCount[j], home[j]) = (rowCount[j] + 1, row);
                length[row] += model.IsFixed(j) ? 0 : 1;
            }
        }
    }

    private bool CanCarry(Side side) => isInOnePair[side.Variable] && rowCount[side.Variable] == 1;

    /// <summary>
    /// Tries the likelier function first: a row's own variable, the one in fewer rows, or the one with the shorter row. In a matrix that
    /// mirrors itself, a variable with one entry has a function with one entry.
    /// </summary>
    private bool EitherWay(Pair pair, Func<Side, Side, bool> tryRoles)
    {
        long Rank(int v) => (v < model.Columns ? (long)rowCount[v] << 32 : 0) + (rowCount[v] == 1 ? length[home[v]] : 0);
        long difference = Rank(pair.First.Variable) - Rank(pair.Second.Variable);
        var (function, other) = difference < 0 || (difference == 0 && pair.First.Variable > pair.Second.Variable)
            ? (pair.First, pair.Second)
            : (pair.Second, pair.First);
        if (pair.IsBinary || !(tryRoles(function, other) || tryRoles(other, function)))
        {
            return false;
        }

        openPairs[function.Variable]--;
        openPairs[other.Variable]--;
        return true;
    }

    private bool TryCondition(Side function, Side variable) =>
        CanCarry(function) && variable.Variable < model.Columns && TryOwn(function, variable, model.Anchor(variable));

    private bool TryDistance(Side distance, Side function)
    {
        int row = home[distance.Variable];
        if (!CanCarry(distance) || !CanCarry(function) || length[row] != 2 || OwnerOf[row] != None || row == home[function.Variable])
        {
            return false;
        }

        int j = Array.Find([.. model.Matrix.ColumnsOf(row)], column => column != distance.Variable && !model.IsFixed(column));
        bool isOwnRowFree = distance.Variable < model.Columns && !model.IsFixed(model.Columns + row);
        if (isOwnRowFree || openPairs[j] > 0)
        {
            return false;
        }

        double entry = model.Matrix[row, j], rest = ConstantOf(row, distance);
        var side = Side.LeftBy(j, -entry * Coefficient(row, distance.Variable) * distance.Sign);
        if (!TryOwn(function, side, (-rest / entry) + 0.0))
        {
            return false;
        }

        (OwnerOf[row], IsCarrier[distance.Variable]) = (j, true);
        Carriers.Add(new Carrying(distance, row, side, IsDistance: true));
        return true;
    }

    private bool TryBareCondition(Side function, Side variable)
    {
        int j = variable.Variable, other = function.Variable;
        if (Math.Max(j, other) >= model.Columns || !isInOnePair[j] || HasFunction(j) || IsCarrier[other] || rowCount[other] == 0)
        {
            return false;
        }

        (BareFunctions[j], Bounds[variable.Code]) = (function, model.Anchor(variable));
        return true;
    }

    /// <summary>Makes the carrier's row the function of a column, which may leave zero as the carrier does if the column is at this bound.</summary>
    private bool TryOwn(Side carrier, Side side, double bound)
    {
        int j = side.Variable, row = home[carrier.Variable];
        double sign = -Math.Sign(Coefficient(row, carrier.Variable) * carrier.Sign * side.Sign);
        bool isFirst = OwnerOf[row] == None && !HasFunction(j);
        bool isOtherSide = RowOf[j] == row && Signs[row] == sign && double.IsNaN(Bounds[side.Code])
            && side.Sign * (Bounds[side.Opposite.Code] - bound) > 0;
        if (IsCarrier[j] || !double.IsFinite(bound) || !(isFirst || isOtherSide))
        {
            return false;
        }

        (RowOf[j], OwnerOf[row], Signs[row], Bounds[side.Code], IsCarrier[carrier.Variable]) = (row, j, sign, bound, true);
        Carriers.Add(new Carrying(carrier, row, side, IsDistance: false));
        return true;
    }

    /// <summary>A row is the equation constant + Σ entry × column − its own variable = 0.</summary>
    private double Coefficient(int row, int variable) => variable < model.Columns ? model.Matrix[row, variable] : -1;

    /// <summary>That equation without the one column that moves, while the distance is zero.</summary>
    private double ConstantOf(int row, Side distance)
    {
        double sum = model.Constant[row] + (Coefficient(row, distance.Variable) * model.Anchor(distance));
        sum -= distance.Variable < model.Columns ? model.Lower[model.Columns + row] : 0;
        foreach (int j in model.Matrix.ColumnsOf(row))
        {
            sum += model.IsFixed(j) ? model.Matrix[row, j] * model.Lower[j] : 0;
        }

        return sum;
    }
}
