using System.Collections.Immutable;
using System.Globalization;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Writes a result for people: the verdict, the numbers, and the work that it took.</summary>
internal static class ResultText
{
    private const int MostEntries = 40;

    public static void Write(Report report, Problem problem, TextWriter output)
    {
        output.WriteLine(Headline(report, problem));
        if (report.Detail is { } detail)
        {
            output.WriteLine(detail);
        }

        if (report.Objective is { } best && (best.Value ?? best.Bound) is not null)
        {
            output.WriteLine(Phrases(Figure("objective", best.Value), Figure("bound", best.Bound), Figure("gap", best.Gap, "G3")));
        }

        for (int k = 0; k < report.Points.Count; k++)
        {
            output.WriteLine();
            if (report.Listing is not null)
            {
                output.WriteLine($"{(report.IsGame ? "equilibrium" : "solution")} {k}");
            }

            var point = report.Points[k];
            var w = RoundingNoise.Removed(problem, point.First, point.Second, Math.Min(point.Second.Length, MostEntries));
            WritePoint(report, point with { Second = w }, output);
        }

        output.WriteLine();
        output.WriteLine(Work(report));
        if (report.SecondOpinion is { } opinion)
        {
            double? claimed = report.Stated.Of(opinion.BackendObjective);
            string value = opinion.Overruled && claimed is { } objective ? $" with {Number(objective)}" : "";
            output.WriteLine($"{opinion.Backend} said {Names.Of(opinion.BackendStatus)}{value} after {Time(opinion.BackendElapsed)}, "
                + $"and auto said {Names.Of(opinion.Status)} after {Time(opinion.Elapsed)} more");
        }
    }

    public static string Headline(Report report, Problem problem) => $"{Names.Of(report.Status)}: {Verdict(report, problem)}";

    public static string Count(long count, string noun, string? plural = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? noun : plural ?? Counted.Noun(count, noun))}";

    public static string? Figure(string name, double? value, string format = "G10") => value is { } known ? $"{name} {Number(known, format)}" : null;

    /// <summary>Joins those that are there with commas.</summary>
    public static string Phrases(params string?[] phrases) => string.Join(", ", Array.FindAll(phrases, phrase => phrase is not null));

    private static string Number(double value, string format = "G10") => (value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');

    private static string Verdict(Report report, Problem problem)
    {
        string subject = problem switch
        {
            Lcp lcp => $"the LCP of order {lcp.Order}",
            MixedLcp mixed => $"the mixed LCP of order {mixed.Order}",
            FrictionLcp friction => $"the mixed LCP with friction of order {friction.Order}",
            BimatrixGame game => $"the {game.A.RowCount} by {game.A.ColumnCount} game",
            Lpcc lpcc => $"the {(lpcc.Objective is null ? "GLCP" : "LPCC")} with {Count(lpcc.VariableCount, "variable")} and {Count(lpcc.Pairs.Length, "pair")}",
            _ => "the problem",
        };
        bool isMaximised = report.Model?.Source.Objective is { IsMaximised: true };
        string verdict = report.Status switch
        {
            SolveStatus.Solved when report.Listing is { } listing => Listed(report, listing, subject),
            SolveStatus.Solved when report.Reason == StopReason.GapLimit => $"a point of {subject} within the gap that was asked for",
            SolveStatus.Solved => $"{(report.IsGame ? "an equilibrium" : "a solution")} of {subject}",
            SolveStatus.Optimal => $"a global {(isMaximised ? "maximum" : "minimum")} of {subject}",
            SolveStatus.Unbounded => $"the objective of {subject} {(isMaximised ? "rises" : "falls")} without end",
            SolveStatus.Infeasible => $"no point meets even the linear constraints of {subject}",
            SolveStatus.NoSolution => $"{subject} has feasible points, but none is complementary",
            _ => $"{subject} is not settled, as {Stop(report.Reason)}",
        };
        if (report.Proven && report.Listing is null)
        {
            return $"{verdict} (proven exactly)";
        }

        bool isUnconfirmed = report is { Backend: not null, SecondOpinion: null, Status: not (SolveStatus.Solved or SolveStatus.Unknown) };
        return isUnconfirmed ? $"{verdict} (on the word of {report.Backend})" : verdict;
    }

    private static string Listed(Report report, Listing listing, string subject)
    {
        string found = report.IsGame ? Count(report.Points.Count, "extreme equilibrium", "extreme equilibria") : Count(report.Points.Count, "vertex solution");
        string extent = listing.IsComplete ? "the list is complete" : $"the list is incomplete, as {Stop(report.Reason)}";
        return $"{found} of {subject}; {extent}" + listing.IsFinite switch
        {
            true => ", and there are no others",
            false => ", and the solution set is infinite",
            null => "",
        };
    }

    private static string Stop(StopReason? reason) => reason switch
    {
        StopReason.TimeLimit => "the time limit was reached",
        StopReason.NodeLimit => "the node limit was reached",
        StopReason.PivotLimit => "the pivot limit was reached",
        StopReason.GapLimit => "the gap limit was reached",
        StopReason.BackendLimit => "a limit of the external solver was reached",
        StopReason.Cancelled => "the run was interrupted",
        StopReason.NumericalTrouble => "rounding errors got in the way",
        StopReason.BackendError => "the external solver failed",
        _ => "the method gave up",
    };

    private static void WritePoint(Report report, ReportedPoint point, TextWriter output)
    {
        int length = Math.Max(point.First.Length, point.Second.Length), shown = Math.Min(length, MostEntries);
        string[] indices = new string[shown + 1];
        for (int i = 0; i <= shown; i++)
        {
            indices[i] = i == 0 ? "i" : $"{i - 1}";
        }

        string[] left = Column(report.Vectors.First, point.First, shown), right = Column(report.Vectors.Second ?? "", point.Second, shown);
        for (int i = 0; i <= shown; i++)
        {
            string name = i > 0 && !report.VariableNames.IsEmpty ? VisibleText.Of(report.VariableNames[i - 1]) : "";
            output.WriteLine($"  {indices[i],2}  {left[i]}  {right[i]}{(right[i].Length > 0 ? "  " : "")}{name}".TrimEnd());
        }

        if (shown < length)
        {
            output.WriteLine($"  ... and {Count(length - shown, "more row")}; --json or --output gives them all");
        }

        if (report.IsGame)
        {
            output.WriteLine($"  payoffs {Number(point.Payoffs[0])} to the row player (x) and {Number(point.Payoffs[1])} to the column player (y)");
        }
    }

    /// <summary>A name and the first entries under it, aligned on the right.</summary>
    private static string[] Column(string name, ImmutableArray<double> vector, int shown)
    {
        string[] cells = new string[shown + 1];
        int width = 0;
        for (int i = 0; i <= shown; i++)
        {
            cells[i] = i == 0 ? name : i <= vector.Length ? Number(vector[i - 1]) : "";
            width = Math.Max(width, cells[i].Length);
        }

        return Array.ConvertAll(cells, cell => cell.PadLeft(width));
    }

    private static string Time(TimeSpan time) =>
        time.TotalSeconds < 1 ? $"{Number(time.TotalMilliseconds, "G3")} ms" : $"{Number(time.TotalSeconds, "F2")} s";

    private static string Work(Report report)
    {
        string solver = report.Backend is { } backend ? $"{report.Method} on {backend}" : report.Method;
        string bridges = report.Bridges.IsEmpty ? "" : $" (bridges: {string.Join(", ", report.Bridges)})";
        string time = Time(report.Elapsed);
        return $"{solver}{bridges}: " + Phrases(
            report.Pivots is { } pivots ? Count(pivots, "pivot") : null,
            report.Nodes is { } nodes ? Count(nodes, "node") : null,
            report.Glcps is { } glcps ? Count(glcps, "GLCP") : null,
            report.Runs > 1 ? $"{time} (median of {report.Runs})" : time,
            Figure("residual", report.Residual, "G2"));
    }
}
