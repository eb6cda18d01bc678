using static System.Net.WebUtility;

namespace LcpMilp.Cli;

/// <summary>A comparison as one web page that loads nothing else and runs no script.</summary>
internal static class HtmlReport
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1240px; margin: 2em auto; padding: 0 1em; }
        h1 { font-size: 1.6em; margin-bottom: .3em; }
        h2 { font-size: 1.2em; margin: 1.8em 0 .4em; }
        p { margin: .3em 0; }
        figure { margin: 1.5em 0; }
        svg { max-width: 100%; height: auto; }
        figcaption { color: #555; max-width: 760px; }
        .warning { background: #fdecea; border-left: 4px solid #c62828; padding: .4em .8em; }
        .wide { overflow-x: auto; margin: .8em 0; }
        table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: 2px 9px; text-align: right; white-space: nowrap; }
        thead { border-bottom: 2px solid #888; }
        tbody tr { border-top: 1px solid #ddd; }
        tbody tr.more { border-top: none; }
        tbody tr:hover { background: #f3f7fb; }
        .words { text-align: left; }
        .group { text-align: center; }
        .edge { border-left: 1px solid #bbb; }
        .remark { text-align: left; white-space: normal; min-width: 16em; }
        .faint { color: #707070; }
        .finding { font-size: 1.15em; max-width: 760px; }
        .on-phone { display: none; }
        summary { font-size: 1.2em; font-weight: bold; margin-top: 1.8em; cursor: pointer; }
        @media (max-width: 640px) {
          body { margin: 1em auto; padding: 0 .7em; overflow-wrap: anywhere; }
          h1 { font-size: 1.3em; }
          th, td { padding: 3px 6px; overflow-wrap: normal; }
          th { white-space: normal; }
          tr > :first-child { position: sticky; left: 0; background: #fff; max-width: 9em; overflow: hidden; text-overflow: ellipsis; }
          .on-phone { display: block; }
          .on-screen { display: none; }
        }
        """;

    private const string PaperLegend = "NI is pivots, T time, ND nodes and NGLCP the number of general LCPs. "
        + "The figures in brackets are from Table 1 of Júdice, Faustino and Ribeiro, “On the solution of NP-hard linear complementarity problems”, Top 10(1), 2002.";

    public static void Write(TextWriter html, Experiment experiment, IEnumerable<string[]> environment)
    {
        string title = experiment.Paper.Count > 0 ? "LCP methods on the paper's knapsack problems" : "LCP methods compared";
        html.WriteLine("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        html.WriteLine($"<title>{HtmlEncode(title)}</title><style>\n{Style}\n</style></head><body><h1>{HtmlEncode(title)}</h1>");
        WriteParagraphs(html, "<p class=\"warning\">", experiment.Warnings());
        WriteParagraphs(html, "<p class=\"finding\">", Findings.Of(experiment));
        WriteSection(html, "Summary", ComparisonTables.Summary(experiment), "Times and counts are over the problems that each method settled.");
        ComparisonTables.Scores(experiment).WriteHtml(html);
        foreach (var (wide, narrow) in ComparisonPlots.All(experiment, isNarrow: false)
            .Zip(ComparisonPlots.All(experiment, isNarrow: true)))
        {
            html.WriteLine($"<figure><div class=\"on-screen\">{wide.Chart}</div><div class=\"on-phone\">{narrow.Chart}</div>");
            html.WriteLine($"<figcaption>{HtmlEncode(wide.Caption)}</figcaption></figure>");
        }

        if (experiment.Paper.Count > 0)
        {
            WriteSection(html, "The paper's Table 1, redone", ComparisonTables.PaperLayout(experiment), PaperLegend);
        }

        WriteSection(html, "Times", ComparisonTables.Times(experiment));
        if (experiment.HasObjectives)
        {
            WriteSection(
                html, "Objectives", ComparisonTables.Objectives(experiment), "They have the sense and the constant of each model.");
        }

        if (experiment.HasSecondOpinions)
        {
            WriteSection(html, "Second opinions", ComparisonTables.SecondOpinions(experiment));
        }

        var versions = new ReportTable(["part", "what was used"], [.. environment], WordColumns: 1) { EndsInRemark = true };
        WriteSection(html, "How it was measured", versions, [.. experiment.Notes()]);
        html.WriteLine("<details><summary>Every run</summary>");
        ComparisonTables.Runs(experiment).WriteHtml(html);
        html.WriteLine("</details></body></html>");
    }

    private static void WriteSection(TextWriter html, string heading, ReportTable table, params string[] remarks)
    {
        html.WriteLine($"<h2>{HtmlEncode(heading)}</h2>");
        WriteParagraphs(html, "<p>", remarks);
        table.WriteHtml(html);
    }

    private static void WriteParagraphs(TextWriter html, string opening, IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            html.WriteLine($"{opening}{HtmlEncode(text)}</p>");
        }
    }
}
