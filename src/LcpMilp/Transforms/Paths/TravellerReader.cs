using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Finds the travellers of a model whose flows and inner potentials matter to nothing but their own conditions and the cost.
/// </summary>
internal sealed class TravellerReader
{
    /// <summary>An arc with less than this share of all lengths counts as having none.</summary>
    private const double Short = 1e-9;

    private readonly PairedSystem model;
    private readonly ProblemMatrix byColumns;
    private readonly bool[] isPlain;
    private readonly int[] pairCounts;

    /// <summary>By column: the side of its reduced cost, if it may be a flow.</summary>
    private readonly Side?[] partners;

    private TravellerReader(PairedSystem model)
    {
        (this.model, byColumns, isPlain) = (model, model.Matrix.Transpose(), model.PlainColumns());
        (pairCounts, partners) = (new int[model.Variables], new Side?[model.Columns]);
        foreach (var (first, second) in model.Pairs)
        {
            pairCounts[first.Variable]++;
            pairCounts[second.Variable]++;
        }

        foreach (var (first, second) in model.Pairs)
        {
            var (flow, gap) = first.Variable < second.Variable ? (first, second) : (second, first);
            if (flow.Variable < model.Columns && gap.Variable >= model.Columns && !flow.IsUpper && model.Anchor(flow) == 0
                && pairCounts[flow.Variable] + pairCounts[gap.Variable] == 2 && double.IsInfinity(model.Anchor(gap.Opposite)))
            {
                partners[flow.Variable] = gap;
            }
        }

        Array.ForEach(model.Integers, j => partners[j] = null);
    }

    public static IEnumerable<Traveller> In(PairedSystem model) =>
        model.Pairs.Length > 0 && HasFreeColumnAndEquation(model) ? new TravellerReader(model).All() : [];

    private static bool HasFreeColumnAndEquation(PairedSystem model)
    {
        bool hasFree = false, hasEquation = false;
        for (int v = 0; v < model.Variables; v++)
        {
            hasFree |= v < model.Columns && model.IsFree(v);
            hasEquation |= v >= model.Columns && model.IsFixed(v);
        }

        return hasFree && hasEquation;
    }

    private static Term[] TermsOf(ProblemMatrix matrix, int row, double factor = 1) =>
        [.. matrix.ColumnsOf(row).ToArray().Select((j, k) => new Term(j, factor * matrix.ValuesOf(row)[k]))];

    /// <summary>The potentials' node for each of the flows' nodes, if the two graphs are the same one way round.</summary>
    private static Dictionary<int, int>? Matched(Incidence flows, Incidence potentials, bool isReversed)
    {
        Dictionary<int, int> image = [];
        bool Maps(int node, int to) => image.TryAdd(node, to) || image[node] == to;
        bool isSame = flows.Arcs.Zip(potentials.Arcs).All(arc =>
            Maps(isReversed ? arc.First.Head : arc.First.Tail, arc.Second.Tail)
            && Maps(isReversed ? arc.First.Tail : arc.First.Head, arc.Second.Head));
        return isSame && image.Values.Distinct().Count() == image.Count ? image : null;
    }

    private IEnumerable<Traveller> All()
    {
        bool[] isSeen = new bool[model.Variables];
        for (int j = 0; j < model.Columns; j++)
        {
            if (partners[j] is not null && !isSeen[j] && Network(j, isSeen) is { } flows && Read(flows) is { } traveller)
            {
                yield return traveller;
            }
        }
    }

    /// <summary>The columns that equations join to this one. Null unless they may all be flows, and are in no other rows.</summary>
    private int[]? Network(int first, bool[] isSeen)
    {
        List<int> reached = [first];
        bool isNetwork = isSeen[first] = true;
        for (int k = 0; k < reached.Count; k++)
        {
            var (v, isRow) = (reached[k], reached[k] >= model.Columns);
            isNetwork &= isRow ? model.IsFixed(v) && pairCounts[v] == 0 : partners[v] is not null;
            foreach (int other in isRow ? model.Matrix.ColumnsOf(v - model.Columns) : byColumns.ColumnsOf(v))
            {
                if (other + (isRow ? 0 : model.Columns) is var next && !isSeen[next])
                {
                    isSeen[next] = true;
                    reached.Add(next);
                }
            }
        }

        return isNetwork ? [.. reached.Where(v => v < model.Columns)] : null;
    }

    private Traveller? Read(int[] columns)
    {
        Side[] sides = Array.ConvertAll(columns, j => partners[j]!.Value);
        HashSet<int> rows = [.. sides.Select(side => side.Variable - model.Columns)];
        Term[][] gaps = Array.ConvertAll(sides, side => TermsOf(model.Matrix, side.Variable - model.Columns, side.Sign));
        bool IsPotential(Term term) => model.IsFree(term.Unknown);
        if (Incidence.Of(Array.ConvertAll(columns, j => TermsOf(byColumns, j))) is not { } flows
            || Incidence.Of(Array.ConvertAll(gaps, gap => Array.FindAll(gap, IsPotential))) is not { } potentials
            || !potentials.Weights.Keys.All(j => isPlain[j] && byColumns.ColumnsOf(j).ToArray().All(rows.Contains))
            || Journey(flows, potentials) is not var (origin, destination, amount))
        {
            return null;
        }

        int[] nodes = [.. potentials.Arcs.SelectMany(arc => new[] { arc.Tail, arc.Head }).Distinct().Order()];
        int NodeOf(int column) => Array.BinarySearch(nodes, column);
        Arc ArcAt(int column, int a)
        {
            var (tail, head, unit) = potentials.Arcs[a];
            int row = sides[a].Variable - model.Columns;
            double length = sides[a].Sign * (model.Constant[row] - model.Anchor(sides[a])) / unit, flow = amount / flows.Arcs[a].Unit;
            Term[] tolls = [.. gaps[a].Where(term => !IsPotential(term)).Select(term => term with { Factor = term.Factor / unit })];
            double least = length + tolls.Sum(toll => toll.Factor * model.Anchor(Side.LeftBy(toll.Unknown, toll.Factor)));
            return new Arc(NodeOf(tail), NodeOf(head), new Term(column, flow), row, length, tolls, least, flow * CostOf(column));
        }

        Term[] Potential(int j) => j == Incidence.Ground ? [] : [new Term(j, 1 / potentials.Weights[j])];
        var traveller = new Traveller(
            [.. columns.Select(ArcAt)], NodeOf(origin), NodeOf(destination), Array.ConvertAll(nodes, Potential), [.. flows.Weights.Keys]);
        return TakesASimplePath(traveller) && PaysOnlyAtTheEnds(traveller) ? traveller : null;
    }

    /// <summary>The ends, as columns of potentials, and what flows between them. Null unless there is one source and one sink.</summary>
    private (int Origin, int Destination, double Amount)? Journey(Incidence flows, Incidence potentials)
    {
        double Supply(int row) => flows.Weights[row] * (model.Lower[model.Columns + row] - model.Constant[row]);
        (int Node, double Supply)[] ends = [.. flows.Weights.Keys.Select(row => (row, Supply(row))).Where(end => end.Item2 != 0)];
        ends = ends is [var only] ? [only, (Incidence.Ground, -only.Supply)] : ends;
        if (ends is not [var first, var second] || Math.Abs(first.Supply + second.Supply) > Rounding.Margin * Math.Abs(first.Supply))
        {
            return null;
        }

        foreach (bool isReversed in (ReadOnlySpan<bool>)[false, true])
        {
            if (Matched(flows, potentials, isReversed) is { } image
                && image.TryGetValue(first.Node, out int one) && image.TryGetValue(second.Node, out int other))
            {
                return first.Supply > 0 != isReversed ? (one, other, Math.Abs(first.Supply)) : (other, one, Math.Abs(first.Supply));
            }
        }

        return null;
    }

    private double CostOf(int column) => model.Cost?[column] ?? 0;

    /// <summary>Whether no circle is of use to the traveller or to the objective, and no arc is too narrow.</summary>
    private bool TakesASimplePath(Traveller traveller)
    {
        double none = Short * traveller.Arcs.Sum(arc => arc.Least);
        return Array.TrueForAll(traveller.Arcs, arc =>
            arc.Least >= 0 && (arc.Least > none || arc.Cost >= 0) && arc.Flow.Factor <= model.Upper[arc.Flow.Unknown]);
    }

    /// <summary>Whether each inner node has a potential, and that costs no more than rounding.</summary>
    private bool PaysOnlyAtTheEnds(Traveller traveller)
    {
        double[] prices = Array.ConvertAll(
            traveller.Potentials, potential => potential is [var (j, factor)] ? Math.Abs(CostOf(j) / factor) : 0);
        double noise = Rounding.Margin * prices.Max();
        return Enumerable.Range(0, prices.Length).All(node =>
            node == traveller.Origin || node == traveller.Destination || (traveller.Potentials[node].Length > 0 && prices[node] <= noise));
    }
}
