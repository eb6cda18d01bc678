using System.Globalization;
using System.Xml.Linq;

namespace LcpMilp.Cli;

/// <summary>One chart as SVG that needs no style sheet, so that it can stand in a page or alone. Series are numbered from 0.</summary>
internal sealed class SvgChart
{
    public const double Width = 760;
    public const double Top = 44;

    private const double Height = 400;
    private const double Left = 72;
    private const double Right = Width - 170;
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

    public SvgChart(string title, double height = Height)
    {
        root = Element("svg", ("viewBox", FormattableString.Invariant($"0 0 {Width} {height}")), ("width", Width), ("height", height), ("role", "img"));
        root.Add(new XAttribute("font-family", "system-ui, sans-serif"), new XAttribute("font-size", 13), new XElement(Svg + "title", title));
        Box(0, 0, Width, height, "#fff");
        Text(16, 24, title, "start").Add(new XAttribute("font-size", 15), new XAttribute("font-weight", 600));
    }

    public static string ColourOf(int series) => Colours[series % Colours.Length];

    /// <summary>Draws the axes and the legend, and returns the map from values to the drawing.</summary>
    public Func<double, double, (double X, double Y)> Frame(Axis across, Axis up, IReadOnlyList<string> legend)
    {
        (double X, double Y) Place(double x, double y) => (Left + (across.Share(x) * (Right - Left)), Bottom - (up.Share(y) * (Bottom - Top)));
        foreach (var (x, label) in across.Ticks.Select(tick => (Place(tick.Value, up.Least).X, tick.Label)))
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
            double y = Top + 8 + (series * Math.Min(LegendLine, (Height - Top - 8) / legend.Count));
            Line(series, [(Right + 18, y), (Right + 50, y)]);
            Marker(series, (Right + 34, y), filled: true, legend[series]);
            Text(Right + 56, y + 4, legend[series], "start");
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
