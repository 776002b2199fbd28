using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Kusi.Reports.Charts;

/// <summary>Lines, points and histograms on two numeric axes. NaN breaks a line.</summary>
public sealed class XyChart(string title, string xLabel, string yLabel) : Chart(title)
{
    private const int MaxDots = 1500;
    private readonly List<Func<int, Series>> _series = [];

    public XyChart Line(string name, IEnumerable<(double X, double Y)> points, Hue? hue = null, bool dashed = false)
    {
        var colour = Key(name, hue, dashed);
        DataPoint[] all = [.. points.Select(point => new DataPoint(point.X, point.Y))];
        _series.Add(width => Lines.Draw(all, width, colour, dashed));
        return this;
    }

    /// <summary>Dots, of which an even sample is drawn when there are very many.</summary>
    public XyChart Points(string name, IEnumerable<(double X, double Y)> points, Hue? hue = null)
    {
        var colour = Key(name, hue);
        var all = points.Where(point => double.IsFinite(point.X + point.Y)).ToList();
        _series.Add(_ => new ScatterSeries
        {
            ItemsSource = all.Where((_, i) => i % (all.Count / MaxDots + 1) == 0).Select(
                point => new ScatterPoint(point.X, point.Y)).ToList(),
            MarkerType = MarkerType.Circle,
            MarkerSize = all.Count > 100 ? 1.8 : 4,
            MarkerFill = all.Count > 100 ? OxyColor.FromAColor(130, colour) : colour,
        });
        return this;
    }

    /// <summary>Bars of one width, each centred on its X.</summary>
    public XyChart Histogram(string name, IEnumerable<(double X, double Y)> bins, double binWidth, Hue? hue = null)
    {
        var colour = Key(name, hue);
        RectangleBarItem[] bars = [.. bins.Where(bin => double.IsFinite(bin.X + bin.Y)).Select(
            bin => new RectangleBarItem(bin.X - binWidth / 2, 0, bin.X + binWidth / 2, bin.Y))];
        _series.Add(_ =>
        {
            var series = new RectangleBarSeries { FillColor = colour, StrokeColor = OxyColors.White, LabelFormatString = null };
            Array.ForEach(bars, series.Items.Add);
            return series;
        });
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        model.Axes.Add(Styled(new LinearAxis { StringFormat = "#,0.####" }, AxisPosition.Bottom, xLabel));
        model.Axes.Add(ValueAxis(yLabel));
        _series.ForEach(series => model.Series.Add(series(widthPx)));
    }
}
