using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// States each <see cref="Traveller"/> as a choice among its <see cref="CandidatePaths"/>: shares that add up to one, each paired with
/// its path's length less the distance. A branch then decides a whole path, where one on an arc leaves countless ways round it.
/// It keeps an optimum. That rests on the pairs, so multipliers come back without their bound.
/// </summary>
internal sealed class PathChoices(PairedSystem model)
{
    private readonly List<MatrixEntry> entries = [];
    private readonly List<double> costs = [];
    private readonly List<(double Constant, double Upper)> rows = [];

    /// <summary>The column and the row of each path.</summary>
    private readonly List<(int Share, int Row)> choices = [];

    private int Width => model.Columns + costs.Count;

    /// <summary>Null if the model has no traveller with few enough paths.</summary>
    public static Transform? Of(PairedSystem model, SolveContext context)
    {
        List<(Traveller Traveller, List<TravelledPath>[] Paths)> found = [];
        int failures = 0;
        foreach (var traveller in TravellerReader.In(model))
        {
            if (CandidatePaths.Of(traveller) is { } paths && paths[traveller.Destination].Count > 0)
            {
                found.Add((traveller, paths));
            }
            else
            {
                failures++;
            }

            // Each failure takes the whole allowance of work.
            if (failures > 1 + found.Count || context.ShouldStop())
            {
                break;
            }
        }

        return found.Count == 0 ? null : new PathChoices(model).Restate(found);
    }

    /// <summary>The path's length, less the rise in potential along it.</summary>
    private static (double Constant, (int, double)[] Terms) Excess(Traveller traveller, int end, IEnumerable<Arc> arcs)
    {
        IEnumerable<Term> terms =
        [
            .. arcs.SelectMany(arc => arc.Tolls),
            .. traveller.Potentials[traveller.Origin],
            .. traveller.Potentials[end].Select(term => term with { Factor = -term.Factor }),
        ];
        var sums = terms.GroupBy(term => term.Unknown, (j, alike) => (j, alike.Sum(term => term.Factor)));
        return (arcs.Sum(arc => arc.Length), [.. sums.Order()]);
    }

    /// <summary>An inner potential is the node's distance from the origin, or the destination's if that is less.</summary>
    private static void RecoverPotentials(ModelEdit edit, Traveller traveller, List<TravelledPath>[] paths)
    {
        for (int node = 0; node < paths.Length; node++)
        {
            if (node != traveller.Origin && node != traveller.Destination && traveller.Potentials[node] is [var (column, factor)])
            {
                edit.IsDropped[column] = true;
                foreach (var (constant, terms) in paths[node].Select(path => Excess(traveller, node, path.Arcs())))
                {
                    edit.Steps.Add(new RecoveryStep(column, -factor, constant) { Direction = -Math.Sign(factor) }, terms);
                }

                var atDestination = traveller.Potentials[traveller.Destination].Select(term => (term.Unknown, term.Factor));
                edit.Steps.Add(new RecoveryStep(column, -factor, 0), [.. atDestination.Append((column, -factor)).Order()]);
            }
        }
    }

    private static void RecoverFlows(ModelEdit edit, Traveller traveller, List<TravelledPath> paths, int firstShare)
    {
        var sharesOf = paths.SelectMany((path, p) => path.Arcs().Select(arc => (arc.Row, Share: firstShare + p)))
            .ToLookup(each => each.Row, each => each.Share);
        foreach (var arc in traveller.Arcs)
        {
            edit.IsDropped[arc.Flow.Unknown] = edit.IsDropped[edit.Source.Columns + arc.Row] = true;
            var step = new RecoveryStep(arc.Flow.Unknown, -1, 0) { Lower = 0, Upper = arc.Flow.Factor };
            edit.Steps.Add(step, [.. sharesOf[arc.Row].Select(share => (share, arc.Flow.Factor))]);
        }

        Array.ForEach(traveller.Balances, row => edit.IsDropped[edit.Source.Columns + row] = true);
    }

    private Transform Restate(List<(Traveller Traveller, List<TravelledPath>[] Paths)> found)
    {
        int[] firstShares = [.. found.Select(each => AddChoice(each.Traveller, each.Paths[each.Traveller.Destination]))];
        var edit = new ModelEdit(Extended());
        foreach (var ((traveller, paths), firstShare) in found.Zip(firstShares))
        {
            RecoverPotentials(edit, traveller, paths);
            RecoverFlows(edit, traveller, paths[traveller.Destination], firstShare);
        }

        edit.Pairs = Array.FindAll(edit.Pairs, pair => !edit.IsDropped[pair.First.Variable]);

        // Sums of typed numbers need not look typed.
        edit.Rounding = model.Rounding.IsNoisy ? model.Rounding : null;
        var (result, undo) = edit.Build();
        return new Transform(result, new Undo(undo.Columns with { Length = model.Columns }, () => undo.Rows with { Length = model.Rows }));
    }

    /// <summary>Returns the column of the first share.</summary>
    private int AddChoice(Traveller traveller, List<TravelledPath> paths)
    {
        int first = Width;
        AddRow(-1, 0, paths.Select((_, p) => (first + p, 1.0)));
        foreach (var path in paths)
        {
            var (constant, terms) = Excess(traveller, traveller.Destination, path.Arcs());
            choices.Add((Width, model.Rows + rows.Count));
            costs.Add(path.Cost);
            AddRow(constant, double.PositiveInfinity, terms);
        }

        return first;
    }

    private void AddRow(double constant, double upper, IEnumerable<(int Column, double Factor)> terms)
    {
        entries.AddRange(terms.Select(term => new MatrixEntry(model.Rows + rows.Count, term.Column, term.Factor)));
        rows.Add((constant, upper));
    }

    /// <summary>The model with the choices beside the flows.</summary>
    private PairedSystem Extended()
    {
        int n = model.Columns;
        int[] image = [.. Enumerable.Range(0, model.Variables).Select(v => v < n ? v : v + costs.Count)];
        var pairs = choices.Select(choice => new Pair(Side.Lower(choice.Share), Side.Lower(Width + choice.Row)));
        return new PairedSystem(
            ProblemMatrix.FromEntries(model.Rows + rows.Count, Width, model.Matrix.Entries.Concat(entries)),
            [.. model.Constant, .. rows.Select(row => row.Constant)],
            [.. model.Lower[..n], .. new double[costs.Count], .. model.Lower[n..], .. new double[rows.Count]],
            [.. model.Upper[..n], .. costs.Select(_ => double.PositiveInfinity), .. model.Upper[n..], .. rows.Select(row => row.Upper)],
            [.. Pair.Renamed(model.Pairs, image), .. pairs])
        { Cost = model.Cost is null ? null : [.. model.Cost, .. costs], Integers = model.Integers };
    }
}
