namespace LcpMilp.Cli;

/// <summary>The scale of one side of a chart.</summary>
internal sealed record Axis(string Title, double Least, double Most, bool IsLogarithmic, IReadOnlyList<(double Value, string Label)> Ticks)
{
    /// <summary>An axis that spans up to this many powers of ten also has ticks at 2 and 5 times each.</summary>
    private const double FinelyTickedDecades = 2.5;
    private const int MostTicks = 10;

    /// <summary>A logarithmic axis from the tick at or below the least value to the tick above the greatest.</summary>
    public static Axis Logarithmic(string title, IEnumerable<double> values, Func<double, string> label)
    {
        double[] all = [.. values.DefaultIfEmpty(1)];
        double least = all.Min(), most = all.Max();
        int first = (int)Math.Floor(Math.Log10(least)), last = (int)Math.Floor(Math.Log10(most)) + 1;
        double[] multiples = Math.Log10(most / least) <= FinelyTickedDecades ? [1, 2, 5] : [1];
        double[] ticks = [.. Enumerable.Range(first - 1, last - first + 3).SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))];
        ticks = ticks[Array.FindLastIndex(ticks, tick => tick <= least)..(Array.FindIndex(ticks, tick => tick > most) + 1)];
        int every = 1 + ((ticks.Length - 1) / MostTicks);
        return new Axis(title, ticks[0], ticks[^1], IsLogarithmic: true, [.. ticks.Where((_, k) => k % every == 0).Select(tick => (tick, label(tick)))]);
    }

    public static Axis Percentage(string title) => new(title, 0, 1, IsLogarithmic: false, [(0, "0%"), (0.25, "25%"), (0.5, "50%"), (0.75, "75%"), (1, "100%")]);

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) => IsLogarithmic ? Math.Log(value / Least) / Math.Log(Most / Least) : (value - Least) / (Most - Least);
}
