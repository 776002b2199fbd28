using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Kusi.Reports.Charts;

/// <summary>
/// Taylor's diagram. A model lies as far from the origin as its standard deviation, at the angle whose cosine is its correlation,
/// so its distance from the measurement is its RMS error once the means agree. Lengths are shares of the measured deviation.
/// </summary>
public sealed class TaylorChart : Chart
{
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private readonly List<(double Ratio, double Correlation, OxyColor Colour)> _models = [];

    public TaylorChart(string title)
        : base(title)
    {
        Height = 400;
        Model("Measured", 1, 1, Hue.Black);
    }

    /// <param name="deviationRatio">The model's standard deviation over the measured.</param>
    public TaylorChart Model(string name, double deviationRatio, double correlation, Hue? hue = null)
    {
        _models.AddRange(double.IsFinite(deviationRatio + correlation) ? [(deviationRatio, correlation, Key(name, hue))] : []);
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        double ring = _models.Max(point => point.Ratio) > 1.5 ? 0.5 * Math.Ceiling(_models.Max(point => point.Ratio) / 3) : 0.25;
        double edge = ring * Math.Ceiling(Math.Max(1.01, _models.Max(point => point.Ratio)) / ring);
        double least = _models.Exists(point => point.Correlation < 0) ? -1 : 0;

        // One scale on both axes keeps the circles round.
        double heightPx = widthPx > 500 ? Height : Height * 0.9, perPx = edge * Math.Max(1.3 / heightPx, (1.24 - least) / widthPx);
        double left = edge * (1.04 + least) / 2 - perPx * widthPx / 2, bottom = 0.48 * edge - perPx * heightPx / 2;
        (model.PlotAreaBorderThickness, model.Padding, model.PlotMargins) = (new(0), new(0), new(0));
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = left,
            Maximum = left + perPx * widthPx,
            IsAxisVisible = false,
        });
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = bottom,
            Maximum = bottom + perPx * heightPx,
            IsAxisVisible = false,
        });
        void Line(IEnumerable<DataPoint> points, OxyColor colour, LineStyle style = LineStyle.Solid) => model.Series.Add(
            new LineSeries { ItemsSource = points.ToList(), Color = colour, StrokeThickness = 1, LineStyle = style });
        void Text(DataPoint at, FormattableString text, double rotation = 0) => model.Annotations.Add(new TextAnnotation
        {
            TextPosition = at,
            Text = FormattableString.Invariant(text),
            TextRotation = rotation,
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
        });
        static IEnumerable<DataPoint> Arc(double centre, double radius, double toDeg) => Enumerable.Range(0, 91).Select(
            step => new DataPoint(centre + radius * double.CosPi(step * toDeg / 90 / 180),
                radius * double.SinPi(step * toDeg / 90 / 180)));

        for (double radius = ring; radius <= edge; radius += ring)
        {
            Line(Arc(0, radius, 90 - 90 * least), radius == 1 || radius == edge ? OxyColors.Gray : OxyColors.LightGray);
            Line(Arc(1, radius, 180).Select(point => double.Hypot(point.X, point.Y) <= edge && point.X >= least * edge
                ? point : DataPoint.Undefined), OxyColors.DarkSeaGreen, LineStyle.Dash);
            Text(new DataPoint(radius, -12 * perPx), $"{radius}");
        }

        foreach (double correlation in new[] { -1, -0.8, -0.4, 0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99, 1 }.Where(r => r >= least))
        {
            Line([At(0, 1), At(edge, correlation)], correlation == least || correlation == 1 ? OxyColors.Gray : OxyColors.LightGray);
            Text(At(edge + 17 * perPx, correlation), $"{(correlation < 1 ? correlation : null)}");
        }

        Text(At(edge + 44 * perPx, 0.707), $"Correlation", 45);
        Text(new DataPoint(edge * (1 + least) / 2, -32 * perPx), $"Standard deviation ÷ measured");
        foreach (var (i, (ratio, correlation, colour)) in _models.Index())
        {
            var at = At(ratio, correlation);
            model.Series.Add(new ScatterSeries
            {
                Points = { new ScatterPoint(at.X, at.Y) },
                MarkerType = Markers[i % Markers.Length],
                MarkerSize = 5,
                MarkerFill = colour,
            });
        }
    }

    private static DataPoint At(double radius, double correlation) =>
        new(radius * correlation, radius * Math.Sqrt(Math.Max(0, 1 - correlation * correlation)));
}
