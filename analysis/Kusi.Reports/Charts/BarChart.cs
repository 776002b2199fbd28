using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Kusi.Reports.Charts;

/// <summary>Bars by category, side by side or stacked.</summary>
public sealed class BarChart(string title, string valueLabel, IEnumerable<string> categories) : Chart(title)
{
    private readonly string[] _categories = [.. categories.Select(Label)];
    private readonly List<(double[] Values, OxyColor Colour)> _series = [];

    public bool Stacked { get; init; }

    /// <summary>Lays the bars on their sides, which suits long names.</summary>
    public bool Horizontal { get; init; }

    /// <summary>One value for each category. NaN draws no bar.</summary>
    public BarChart Bars(string name, IEnumerable<double> values, Hue? hue = null)
    {
        _series.Add(([.. values], Key(name, hue)));
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        var names = Styled(
            new CategoryAxis { Key = "names", GapWidth = 0.4 }, Horizontal ? AxisPosition.Left : AxisPosition.Bottom);
        var values = ValueAxis(valueLabel);
        names.Labels.AddRange(_categories);
        (values.Key, values.MinimumPadding) = ("values", 0);
        if (Horizontal)
        {
            (names.StartPosition, names.EndPosition, values.Position, values.IntervalLength) = (1, 0, AxisPosition.Bottom, 60);
            LeaveRoomOnLeft(model, _categories, widthPx);
        }
        else if (_categories.Sum(name => name.Length + 1) * 7 > widthPx - 60)
        {
            names.Angle = -60;
        }

        model.Axes.Add(names);
        model.Axes.Add(values);
        foreach (var (numbers, colour) in _series)
        {
            var bars = new BarSeries { XAxisKey = "values", YAxisKey = "names", FillColor = colour, IsStacked = Stacked };
            bars.Items.AddRange(numbers.Take(_categories.Length).Select(value => new BarItem(double.IsFinite(value) ? value : 0)));
            model.Series.Add(bars);
        }
    }
}
