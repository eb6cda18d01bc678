using System.Globalization;
using static LcpMilp.Cli.Experiment;

namespace LcpMilp.Cli;

/// <summary>A comparison as one tabular for a paper, with how it was measured in comments. It needs the package booktabs.</summary>
internal static class LatexReport
{
    public static void Write(TextWriter tex, Experiment experiment, IEnumerable<string[]> setup)
    {
        foreach (string line in setup.Select(row => $"{row[0]}: {row[1]}").Concat(experiment.Notes()).Concat(experiment.Warnings()))
        {
            tex.WriteLine($"% {RunText.Printable(line)}");
        }

        bool hasGaps = experiment.HasObjectives;
        int width = hasGaps ? 2 : 1;
        void Row(IEnumerable<string> cells) => tex.WriteLine($"{string.Join(" & ", cells)} \\\\");
        string Across(int columns, char alignment, string text) =>
            columns == 1 ? text : $"\\multicolumn{{{columns}}}{{{alignment}}}{{{text}}}";
        tex.WriteLine("% Times are in seconds and gaps in percent. Needs \\usepackage{booktabs}.");
        tex.WriteLine($"\\begin{{tabular}}{{lrr{new string('r', width * experiment.Methods.Count)}}}\n\\toprule");
        var headings = experiment.Methods.Select(method => Across(width, 'c', Escaped(method)));
        Row(["problem", "$N$", hasGaps ? "objective" : "answer", .. headings]);
        if (hasGaps)
        {
            Row(["", "", "", .. experiment.Methods.SelectMany(_ => (string[])["time", "gap"])]);
        }

        tex.WriteLine("\\midrule");
        foreach (var runs in experiment.ByProblem)
        {
            var cells = experiment.Methods.Select(method => experiment.RunsOf(runs.Key, method))
                .SelectMany(own => new[] { Time(own), Gap(own) }.Take(width));
            Row([Escaped(runs.Key.Name), $"{runs.First().Size}", Answer(experiment, runs.Key), .. cells]);
        }

        tex.WriteLine("\\midrule");
        var scores = MethodScore.Of(experiment);
        void Summary(string title, Func<MethodScore, string> cell) =>
            Row([Across(3, 'l', title), .. scores.Select(score => Across(width, 'c', cell(score)))]);
        Summary("settled", score => $"{score.Settled} of {score.Runs}");
        Summary("shifted geometric mean", score => Figure(score.ShiftedSeconds));
        Summary("against the best", score => Figure(score.Factor));
        Summary("processor time", score => Figure(score.ProcessorSeconds));
        tex.WriteLine("\\bottomrule\n\\end{tabular}");
    }

    /// <summary>Text that stays text. Brackets are braced, as one after a row's end would be taken for its argument.</summary>
    public static string Escaped(string text) => string.Concat(RunText.Printable(text).Select(letter => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
        '[' or ']' or '*' => $"{{{letter}}}",
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' or '>' or '|' => $"${letter}$",
        _ => $"{letter}",
    }));

    private static string Answer(Experiment experiment, ComparisonProblem problem)
    {
        if (experiment.IsContradicted(problem))
        {
            return "contradiction";
        }

        var best = experiment.BestOf(problem);
        if (best.Objective is not { } objective)
        {
            return RunText.Status(best);
        }

        string[] parts = (objective + 0.0).ToString("G7", CultureInfo.InvariantCulture).Split('E');
        string number = parts is [var digits, var power]
            ? $"${digits} \\cdot 10^{{{int.Parse(power, CultureInfo.InvariantCulture)}}}$"
            : $"${parts[0]}$";
        return best.Result?.Status == SolveStatus.Optimal ? number : $"({number})";
    }

    private static string Time(ComparisonRun[] runs) =>
        runs is [_, ..] && runs.All(IsOwnAnswer) ? Figure(GeometricMean(runs.Select(SecondsOf))) : Escaped(RunText.Cell(runs));

    /// <summary>The widest over the seeds. A method that was overruled has none of its own.</summary>
    private static string Gap(ComparisonRun[] runs) =>
        runs is [] || Array.Exists(runs, run => run.Gap is null || IsOverruled(run))
            ? "--"
            : (100 * runs.Max(run => run.Gap!.Value)).ToString("0.00", CultureInfo.InvariantCulture);

    /// <summary>Three significant digits, without an exponent.</summary>
    private static string Figure(double? value) => value is > 0 and var known
        ? known.ToString($"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(known)), 0, 9)}", CultureInfo.InvariantCulture)
        : "--";
}
