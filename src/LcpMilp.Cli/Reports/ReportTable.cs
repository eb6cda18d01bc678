using System.Net;

namespace LcpMilp.Cli;

/// <summary>A table of text that can be written for a terminal or a web page.</summary>
/// <param name="Headings">One per column.</param>
/// <param name="Rows">The cells.</param>
/// <param name="WordColumns">How many of the first columns hold words, and so align left.</param>
internal sealed record ReportTable(string[] Headings, IReadOnlyList<string[]> Rows, int WordColumns)
{
    /// <summary>A further line of headings for a web page, each over so many columns.</summary>
    public (string Title, int Columns)[] Groups { get; init; } = [];

    /// <summary>Whether the last column is a remark, which aligns left.</summary>
    public bool EndsInRemark { get; init; }

    /// <summary>How many of the first columns say what a row is about, and so stand in every part of a table that is split.</summary>
    public int KeyColumns { get; init; } = 1;

    /// <summary>A table that is too wide for a terminal is written in parts, one below the other.</summary>
    public void WriteText(TextWriter output)
    {
        const string gap = "  ";
        string[][] lines = [Headings, .. Rows.Select(row => Array.ConvertAll(row, RunText.Printable))];
        int[] widths = [.. Headings.Select((_, column) => lines.Max(line => line[column].Length))];
        for (int next = KeyColumns; next < Headings.Length;)
        {
            output.Write(next > KeyColumns ? output.NewLine : "");
            List<int> part = [.. Enumerable.Range(0, KeyColumns), next++];
            while (next < Headings.Length && part.Sum(c => widths[c] + gap.Length) + widths[next] <= Prose.Width)
            {
                part.Add(next++);
            }

            foreach (string[] line in lines)
            {
                var cells = part.Select(c => HoldsWords(c) ? line[c].PadRight(widths[c]) : line[c].PadLeft(widths[c]));
                output.WriteLine(string.Join(gap, cells).TrimEnd());
            }
        }
    }

    public void WriteHtml(TextWriter html)
    {
        int[] groupStarts = [.. Groups.Select((_, g) => Groups.Take(g).Sum(group => group.Columns)).Skip(1)];
        string Cells(string tag, string[] row) => string.Concat(row.Select((cell, c) =>
        {
            // Among numbers, a word or a figure in brackets is set faint.
            string style = c < WordColumns ? "words" : HoldsWords(c) ? "remark" : tag == "td" && cell is [not (>= '0' and <= '9'), ..] ? "faint" : "";
            style = groupStarts.Contains(c) ? $"edge {style}" : style;
            return $"<{tag}{(style.Length > 0 ? $" class=\"{style}\"" : "")}>{WebUtility.HtmlEncode(cell)}</{tag}>";
        }));

        html.WriteLine("<div class=\"wide\"><table><thead>");
        if (Groups.Length > 0)
        {
            var cells = Groups.Select((group, g) => $"<th class=\"group{(g > 0 ? " edge" : "")}\" colspan=\"{group.Columns}\">{WebUtility.HtmlEncode(group.Title)}</th>");
            html.WriteLine($"<tr>{string.Concat(cells)}</tr>");
        }

        html.WriteLine($"<tr>{Cells("th", Headings)}</tr></thead><tbody>");
        foreach (string[] row in Rows)
        {
            html.WriteLine($"<tr{(row[0].Length == 0 ? " class=\"more\"" : "")}>{Cells("td", row)}</tr>");
        }

        html.WriteLine("</tbody></table></div>");
    }

    private bool HoldsWords(int column) => column < WordColumns || (EndsInRemark && column == Headings.Length - 1);
}
