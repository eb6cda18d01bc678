namespace LcpMilp.Cli;

/// <summary>One row of the paper's Table 1: a kind of problem, and the work that the paper's own draw of it took.</summary>
internal sealed record PaperRow(ComparisonProblem Problem, string Series, int Size, PaperCounts Counts);

internal readonly record struct PaperCounts(int EnqpPivots, int EnqpNodes, int Glcps, int EnblpPivots, int EnblpNodes);

/// <summary>The experiment of Júdice, Faustino and Ribeiro, "On the solution of NP-hard linear complementarity problems", Top 10(1), 2002.</summary>
internal static class PaperExperiment
{
    public const string Methods = "enqp,enblp,auto,lemke,interior,rlt:highs,scaled:highs,sos1:scip";
    public const int Seconds = 5;

    private static readonly (string Name, KnapsackForm Form, int[] Sizes)[] Forms =
    [
        ("form1-nsd", KnapsackForm.Form1Nsd, [22, 52, 102, 152]),
        ("form1-ind", KnapsackForm.Form1Indefinite, [22, 52, 102, 152]),
        ("form2", KnapsackForm.Form2, [22, 52, 102, 152]),
        ("form3", KnapsackForm.Form3, [22, 50, 102, 150]),
    ];

    private static readonly int[] Percentages = [25, 50, 75];

    /// <summary>Table 1: a line per form and percentage, an entry per size.</summary>
    private static readonly PaperCounts[] Table =
    [
        new(17, 5, 4, 338, 99), new(237, 55, 7, 848, 370), new(38, 4, 7, 2481, 554), new(113, 23, 4, 1231, 317),
        new(21, 5, 5, 60, 12), new(150, 35, 5, 659, 135), new(104, 16, 4, 133, 14), new(174, 32, 5, 3221, 764),
        new(140, 31, 4, 343, 89), new(98, 14, 6, 3765, 1117), new(272, 66, 5, 1058, 275), new(570, 156, 5, 1711, 455),
        new(17, 5, 4, 336, 99), new(237, 55, 7, 848, 370), new(38, 4, 7, 2479, 554), new(113, 23, 4, 1231, 317),
        new(21, 5, 5, 59, 12), new(150, 35, 5, 659, 135), new(104, 16, 4, 133, 14), new(174, 32, 5, 3119, 764),
        new(140, 31, 4, 343, 89), new(98, 14, 6, 3765, 1117), new(272, 66, 5, 1058, 275), new(570, 156, 5, 1711, 455),
        new(35, 5, 5, 1230, 369), new(39, 5, 4, 1236, 155), new(37, 2, 3, 773, 102), new(56, 2, 3, 1898, 420),
        new(343, 46, 6, 634, 125), new(78, 8, 3, 431, 74), new(51, 1, 4, 178, 11), new(83, 1, 7, 1347, 203),
        new(23, 2, 2, 106, 20), new(58, 3, 2, 232, 46), new(81, 1, 3, 861, 184), new(117, 2, 6, 1530, 551),
        new(11, 1, 1, 35, 1), new(20, 1, 1, 73, 1), new(153, 7, 2, 177, 8), new(666, 24, 3, 11614, 1494),
        new(25, 4, 3, 155, 34), new(122, 8, 3, 4678, 1092), new(897, 89, 3, 1762, 143), new(763, 37, 4, 876, 48),
        new(40, 5, 2, 277, 57), new(212, 17, 7, 1138, 170), new(687, 19, 3, 428, 28), new(1996, 33, 4, 1824, 90),
    ];

    /// <summary>The 48 problems in the table's order. Each is what <c>lcp generate</c> gives for its form, size, fill and this seed.</summary>
    /// <param name="seed">The seed of the weights.</param>
    /// <param name="skipAfterTimeout">Whether a method that times out skips the larger sizes of that form and fill.</param>
    public static IEnumerable<PaperRow> Rows(int seed, bool skipAfterTimeout) =>
        (from form in Forms
         from percentage in Percentages
         from size in form.Sizes
         let series = $"{form.Name} {percentage}%"
         let problem = new ComparisonProblem($"{form.Name}-{size}-{percentage}", () => Draw(form.Form, size, percentage, seed)) { Series = skipAfterTimeout ? series : null }
         select (problem, series, size))
        .Zip(Table, (row, counts) => new PaperRow(row.problem, row.series, row.size, counts));

    private static Lcp Draw(KnapsackForm form, int size, int percentage, int seed) => Knapsack.Random(Knapsack.ItemCount(form, size), percentage / 100.0, seed).ToLcp(form);
}
