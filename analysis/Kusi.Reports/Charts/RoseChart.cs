using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Kusi.Reports.Charts;

/// <summary>Percentages by compass sector, the first centred on north and the rest clockwise.</summary>
public sealed class RoseChart : Chart
{
    private readonly List<(double[] Percent, OxyColor Colour)> _petals = [];

    public RoseChart(string title)
        : base(title) => Height = 340;

    /// <summary>One value for each sector. Later series stand beside earlier ones.</summary>
    public RoseChart Petals(string name, IEnumerable<double> percent, Hue? hue = null)
    {
        _petals.Add(([.. percent.Select(value => double.IsFinite(value) ? value : 0)], Key(name, hue)));
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        double ring = 5 * Math.Ceiling(Math.Max(_petals.SelectMany(petal => petal.Percent).Append(1).Max() / 20, 0.01));
        double edge = 4.7 * ring, aspect = widthPx / (widthPx > 500 ? Height : Height * 0.9);
        (model.PlotAreaBorderThickness, model.Padding, model.PlotMargins) =
            (new OxyThickness(0), new OxyThickness(0), new OxyThickness(0));
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = -edge * aspect,
            Maximum = edge * aspect,
            IsAxisVisible = false
        });
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Minimum = -edge, Maximum = edge, IsAxisVisible = false });
        for (int i = 1; i <= 4; i++)
        {
            model.Annotations.Add(new EllipseAnnotation
            {
                Width = 2 * i * ring,
                Height = 2 * i * ring,
                Fill = OxyColors.Undefined,
                Stroke = OxyColors.LightGray,
                StrokeThickness = 1,
            });
        }

        foreach (var (order, (percent, colour)) in _petals.Index())
        {
            double sectorDeg = 360.0 / percent.Length, petalDeg = 0.84 * sectorDeg / _petals.Count;
            foreach (var (sector, radius) in percent.Index())
            {
                double from = (sector - 0.42) * sectorDeg + order * petalDeg;
                model.Annotations.Add(
                    new PolygonAnnotation { Fill = colour, Points = { At(0, 0), At(from, radius), At(from + petalDeg, radius) } });
            }
        }

        for (int i = 1; i <= 4; i++)
        {
            model.Annotations.Add(Text(At(33.75, i * ring), FormattableString.Invariant($"{i * ring}%")));
            model.Annotations.Add(Text(At(90 * i, 4.35 * ring), "ESWN"[(i - 1)..i]));
        }
    }

    private static DataPoint At(double bearingDeg, double radius) =>
        new(radius * double.SinPi(bearingDeg / 180), radius * double.CosPi(bearingDeg / 180));

    private static TextAnnotation Text(DataPoint at, string text) =>
        new() { TextPosition = at, Text = text, StrokeThickness = 0, TextVerticalAlignment = VerticalAlignment.Middle };
}
