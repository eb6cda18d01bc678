using System.Globalization;
using System.Xml.Linq;

namespace LcpMilp.Cli;

/// <summary>One chart as SVG that needs no style sheet, so that it can stand in a page or alone. Series are numbered from 0.</summary>
internal sealed class SvgChart
{
    public const double Top = 44;

    private const double Height = 400;
    private const double Left = 72;
    private const double WideWidth = 760;
    private const double NarrowWidth = 380;
    private const double LegendWidth = 170;
    private const double Bottom = Height - 52;
    private const double LegendLine = 22;
    private const double MarkerRadius = 3.5;
    private const string Ink = "#222";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow. Dashes and shapes repeat the difference.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#333333", "#e69f00", "#8c6d1f"];
    private static readonly string[] Dashes = ["none", "7 3", "2 3"];
    private static readonly int[] Corners = [12, 4, 3, 5, 6];

    private readonly XElement root;
    private readonly bool isNarrow;

    /// <param name="title">The title.</param>
    /// <param name="isNarrow">Whether it is for a phone, where the legend stands below in two columns.</param>
    /// <param name="series">The number of series in the legend.</param>
    /// <param name="height">The height without that legend.</param>
    public SvgChart(string title, bool isNarrow, int series, double height = Height)
    {
        this.isNarrow = isNarrow;
        height += isNarrow ? LegendLine * ((series + 1) / 2) : 0;
        root = Element("svg", ("viewBox", FormattableString.Invariant($"0 0 {Width} {height}")), ("width", Width), ("height", height), ("role", "img"));
        root.Add(new XAttribute("font-family", "system-ui, sans-serif"), new XAttribute("font-size", 13), new XElement(Svg + "title", title));
        Box(0, 0, Width, height, "#fff");
        Text(16, 24, title, "start").Add(new XAttribute("font-size", 15), new XAttribute("font-weight", 600));
    }

    public double Width => isNarrow ? NarrowWidth : WideWidth;

    private double Right => Width - (isNarrow ? 24 : LegendWidth);

    public static string ColourOf(int series) => Colours[series % Colours.Length];

    /// <summary>Draws the axes and the legend, and returns the map from values to the drawing.</summary>
    public Func<double, double, (double X, double Y)> Frame(Axis across, Axis up, IReadOnlyList<string> legend)
    {
        (double X, double Y) Place(double x, double y) => (Left + (across.Share(x) * (Right - Left)), Bottom - (up.Share(y) * (Bottom - Top)));
        var ticks = across.Ticks.Select(tick => (Place(tick.Value, up.Least).X, tick.Label)).ToList();
        int every = isNarrow ? 1 + (ticks.Count / 5) : 1;
        foreach (var (x, label) in ticks.Where((_, k) => k % every == 0))
        {
            Stroke([(x, Top), (x, Bottom)], "#e4e4e4", 1);
            Text(x, Bottom + 18, label, "middle");
        }

        foreach (var (y, label) in up.Ticks.Select(tick => (Place(across.Least, tick.Value).Y, tick.Label)))
        {
            Stroke([(Left, y), (Right, y)], "#e4e4e4", 1);
            Text(Left - 8, y + 4, label, "end");
        }

        Text((Left + Right) / 2, Height - 12, across.Title, "middle");
        Text(-(Top + Bottom) / 2, 16, up.Title, "middle").Add(new XAttribute("transform", "rotate(-90)"));
        for (int series = 0; series < legend.Count; series++)
        {
            var (x, y) = isNarrow
                ? (16 + (series % 2 * LegendWidth), Height + 8 + (series / 2 * LegendLine))
                : (Right + 18, Top + 8 + (series * Math.Min(LegendLine, (Height - Top - 8) / legend.Count)));
            Line(series, [(x, y), (x + 32, y)]);
            Marker(series, (x + 16, y), filled: true, legend[series]);
            Text(x + 38, y + 4, legend[series], "start");
        }

        return Place;
    }

    public void Line(int series, IEnumerable<(double X, double Y)> points) =>
        Stroke(points, ColourOf(series), 2).Add(new XAttribute("stroke-dasharray", Dashes[series % Dashes.Length]));

    public void Marker(int series, (double X, double Y) centre, bool filled, string tooltip)
    {
        int corners = Corners[series % Corners.Length];
        var outline = Enumerable.Range(0, corners).Select(k => Math.SinCos(Math.Tau * k / corners))
            .Select(turn => (centre.X + (MarkerRadius * turn.Sin), centre.Y - (MarkerRadius * turn.Cos)));
        var marker = Element("polygon", ("points", Points(outline)), ("stroke", ColourOf(series)), ("fill", filled ? ColourOf(series) : "#fff"), ("fill-opacity", 0.6));
        marker.Add(new XElement(Svg + "title", RunText.Printable(tooltip)));
        root.Add(marker);
    }

    public void Box(double x, double y, double width, double height, string fill) =>
        root.Add(Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill)));

    public XElement Text(double x, double y, string text, string anchor)
    {
        var element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", Ink));
        element.Add(text);
        root.Add(element);
        return element;
    }

    public override string ToString() => root.ToString();

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(each => new XAttribute(each.Name, each.Value is double number ? Math.Round(number, 1) : each.Value)));

    private static string Points(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.#},{point.Y:0.#}")));

    private XElement Stroke(IEnumerable<(double X, double Y)> points, string colour, double width)
    {
        var element = Element("polyline", ("points", Points(points)), ("fill", "none"), ("stroke", colour), ("stroke-width", width));
        root.Add(element);
        return element;
    }
}
