using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>Splits a model into independent blocks, smallest first.</summary>
internal static class Blocks
{
    /// <summary>A block for every connected part.</summary>
    public static Block[] Finest(PairedSystem model) => new Components(model, []) switch
    {
        { Count: 1 } => [Block.Whole(model)],
        var parts => Build(model, parts.Parts(), parts.Count, sharesColumns: false),
    };

    /// <summary>
    /// A block for every part that has choices to make and at least this many variables. The others gain nothing from a solve of their
    /// own, and go together. A fixed column joins no parts: each that uses it gets a copy.
    /// </summary>
    public static Block[] WorthSolvingApart(PairedSystem model, int leastSize, SolveContext context)
    {
        bool[] isShared = model.ConstantColumns();
        var parts = new Components(model, isShared);
        if (parts.Count <= 1)
        {
            return [Block.Whole(model)];
        }

        int[] partOf = parts.Parts();
        var (blockOf, count) = Grouped(model, partOf, HaveChoices(model, partOf, parts.Count, context), leastSize);
        return count == 1
            ? [Block.Whole(model)]
            : Build(model, Array.ConvertAll(partOf, part => blockOf[part]), count, sharesColumns: isShared.Contains(true));
    }

    private static bool[] HaveChoices(PairedSystem model, int[] partOf, int count, SolveContext context)
    {
        bool[] hasChoices = new bool[count];
        Array.ForEach(model.Pairs, pair => hasChoices[partOf[pair.First.Variable]] = true);
        Array.ForEach(model.Integers, j => hasChoices[partOf[j]] = true);
        int[] curved = [.. model.Quadratic?.Entries.Select(entry => partOf[entry.Row]).Where(part => !hasChoices[part]).Distinct() ?? []];
        if (curved.Length > 0 && curved.Length + hasChoices.AsSpan().Count(true) > 1 && !Convexity.Holds(model.Quadratic!, context))
        {
            Array.ForEach(curved, part => hasChoices[part] = true);
        }

        return hasChoices;
    }

    /// <summary>The rest is a block of its own if it outweighs the smallest other, and otherwise goes with that.</summary>
    private static (int[] BlockOf, int Count) Grouped(PairedSystem model, int[] partOf, bool[] hasChoices, int leastSize)
    {
        int[] sizes = new int[hasChoices.Length], blockOf = new int[hasChoices.Length];
        Array.ForEach(partOf, part => sizes[part]++);
        int[] apart = [.. Enumerable.Range(0, sizes.Length).Where(p => hasChoices[p] && sizes[p] >= leastSize).OrderBy(p => sizes[p])];
        int rest = model.Variables - apart.Sum(part => sizes[part]);
        int first = apart.Length == 0 || rest > Math.Max(sizes[apart[0]], Block.LeastWorthASolve) ? 1 : 0;
        for (int k = 0; k < apart.Length; k++)
        {
            blockOf[apart[k]] = first + k;
        }

        return (blockOf, first + apart.Length);
    }

    private static Block[] Build(PairedSystem model, int[] blockOf, int count, bool sharesColumns)
    {
        Part[] parts = [.. Enumerable.Range(0, count).Select(_ => new Part())];
        for (int v = 0; v < blockOf.Length; v++)
        {
            (v < model.Columns ? parts[blockOf[v]].Columns : parts[blockOf[v]].Rows).Add(v < model.Columns ? v : v - model.Columns);
        }

        Array.ForEach(model.Pairs, pair => parts[blockOf[pair.First.Variable]].Pairs.Add(pair));
        Array.ForEach(model.Integers, j => parts[blockOf[j]].Integers.Add(j));
        int[] image = new int[model.Variables];
        Block BlockOf(int b)
        {
            var part = parts[b];
            int[] columns = sharesColumns
                ? [.. part.Rows.SelectMany(row => model.Matrix.ColumnsOf(row).ToArray()).Union(part.Columns).Order()]
                : [.. part.Columns];
            return new Block(Extract(model, part, columns, image, j => blockOf[j] == b), columns);
        }

        return [.. Enumerable.Range(0, count).OrderBy(b => parts[b].Columns.Count + parts[b].Rows.Count).Select(BlockOf)];
    }

    /// <summary>The cost of a shared column goes to the block that owns it.</summary>
    private static PairedSystem Extract(PairedSystem model, Part part, int[] columns, int[] image, Func<int, bool> owns)
    {
        int[] rows = [.. part.Rows], variables = [.. columns, .. rows.Select(row => model.Columns + row)];
        for (int k = 0; k < variables.Length; k++)
        {
            image[variables[k]] = k;
        }

        return new PairedSystem(
            model.Matrix.Part(rows, image, columns.Length),
            Array.ConvertAll(rows, row => model.Constant[row]),
            Array.ConvertAll(variables, v => model.Lower[v]),
            Array.ConvertAll(variables, v => model.Upper[v]),
            Pair.Renamed([.. part.Pairs], image))
        {
            Cost = model.Cost is { } cost ? Array.ConvertAll(columns, j => owns(j) ? cost[j] : 0) : null,
            Quadratic = model.Quadratic?.Principal(columns, image, columns.Length),
            Integers = [.. part.Integers.Select(j => image[j])],
            Rounding = model.Rounding,
        };
    }

    private sealed class Part
    {
        public List<int> Columns { get; } = [];

        public List<int> Rows { get; } = [];

        public List<Pair> Pairs { get; } = [];

        public List<int> Integers { get; } = [];
    }
}
