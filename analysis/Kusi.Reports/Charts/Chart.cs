using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using static Kusi.Reports.Html;

namespace Kusi.Reports.Charts;

/// <summary>Colours from Okabe and Ito's set, which people with any common colour blindness can tell apart.</summary>
public enum Hue
{
    Blue = 0x0072B2,
    Orange = 0xE69F00,
    Green = 0x009E73,
    Red = 0xD55E00,
    Sky = 0x56B4E9,
    Purple = 0xCC79A7,
    Grey = 0x777777,
    Black = 0x000000,

    /// <summary>The wind's colour in every report.</summary>
    Wind = Blue,

    /// <summary>The sun's colour in every report.</summary>
    Sun = Orange,
}

/// <summary>A chart in a report. It is drawn twice, so that its text keeps its size on a phone.</summary>
public abstract partial class Chart
{
    private static readonly Hue[] Order = [Hue.Blue, Hue.Orange, Hue.Green, Hue.Red, Hue.Sky, Hue.Purple, Hue.Grey, Hue.Black];
    private readonly List<(string Name, OxyColor Colour, bool Dashed)> _legend = [];
    private readonly string _title;

    private protected Chart(string title) => _title = title;

    /// <summary>In pixels, on a wide page.</summary>
    public int Height { get; init; } = 260;

    /// <summary>The ends of the vertical axis. NaN follows the data.</summary>
    public double YMin { get; init; } = double.NaN;

    /// <inheritdoc cref="YMin"/>
    public double YMax { get; init; } = double.NaN;

    internal string ToHtml(string id)
    {
        var keys = _legend.Where(key => key.Name != "" && _legend.Count > 1).Select(key => key.Dashed
            ? $"<span><i class=\"dashed\" style=\"color:{Css(key.Colour)}\"></i>{Escape(key.Name)}</span>"
            : $"<span><i style=\"background:{Css(key.Colour)}\"></i>{Escape(key.Name)}</span>");
        return $"<figure><figcaption>{Escape(_title)}</figcaption><div class=\"legend\">{string.Concat(keys)}</div>"
            + $"{Svg(id, "wide", 800, Height)}{Svg(id, "narrow", 360, Height * 9 / 10)}</figure>";
    }

    private protected abstract void Draw(PlotModel model, int widthPx);

    /// <summary>Enters a series in the legend, in its own colour or else the first that is free.</summary>
    private protected OxyColor Key(string name, Hue? hue, bool dashed = false)
    {
        static OxyColor Of(Hue hue) => OxyColor.FromUInt32(0xFF000000 | (uint)hue);
        var colour = Of(
            hue ?? Order.FirstOrDefault(free => _legend.All(key => key.Colour != Of(free)), Order[_legend.Count % Order.Length]));
        _legend.Add((name, colour, dashed));
        return colour;
    }

    /// <summary>OxyPlot would read ^{…} and _{…} as superscripts and subscripts.</summary>
    private protected static string Label(string text) => Printable(text).Replace("^{", "^\u200B{").Replace("_{", "_\u200B{");

    private protected static T Styled<T>(T axis, AxisPosition position, string title = "")
        where T : Axis
    {
        axis.Position = position;
        axis.Title = title == "" ? null : Label(title);
        axis.MajorGridlineStyle = axis is CategoryAxis ? LineStyle.None : LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(0xE6, 0xEA, 0xEE);
        axis.TickStyle = TickStyle.None;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 16 : 8;
        return axis;
    }

    private protected LinearAxis ValueAxis(string title) => Styled(
        new LinearAxis { Minimum = YMin, Maximum = YMax, MaximumPadding = 0.05, IntervalLength = 36, StringFormat = "#,0.####" },
        AxisPosition.Left,
        title);

    /// <summary>OxyPlot measures text as Helvetica, and a browser's stand-in for it can be a fifth wider.</summary>
    private protected static void LeaveRoomOnLeft(PlotModel model, IEnumerable<string> labels, int widthPx) => model.PlotMargins =
        new OxyThickness(Math.Min(0.6 * widthPx, 24 + 6.8 * labels.Select(label => label.Length).DefaultIfEmpty().Max()),
            double.NaN, double.NaN, double.NaN);

    private static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    private string Svg(string id, string kind, int width, int height)
    {
        var model = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            TextColor = OxyColor.FromRgb(0x3A, 0x46, 0x52),
            PlotAreaBorderColor = OxyColor.FromRgb(0xB8, 0xC1, 0xCA),
            Padding = new OxyThickness(6, 8, 14, 6),
        };
        Draw(model, width);
        string svg = SvgExporter.ExportToString(model, width, height, isDocument: false);
        if (model.GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException($"Could not draw \"{_title}\".", error);
        }

        // Clip paths are numbered from 1 in each drawing, and a page has one set of ids.
        string inner = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("id=\"clipPath", $"id=\"{id}{kind}").Replace("\"url(#clipPath", $"\"url(#{id}{kind}");
        inner = Points().Replace(inner, points => ExtraDigits().Replace(points.Value, ""));
        return $"<svg class=\"{kind}\" viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Escape(_title)}\">{inner}";
    }

    [GeneratedRegex("<poly\\w+ points=\"[^\"]*\"")]
    private static partial Regex Points();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex ExtraDigits();
}
