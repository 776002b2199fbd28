using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Kusi.Reports.Charts;

/// <summary>Lines and stacked areas against local time. Each series has one value for each time; NaN breaks a line.</summary>
public sealed class TimeChart(string title, string yLabel, IEnumerable<DateTime> timesUtc, TimeSpan utcOffset) : Chart(title)
{
    private readonly double[] _days = [.. timesUtc.Select(time => DateTimeAxis.ToDouble(time + utcOffset))];
    private readonly List<(DataPoint[] Points, OxyColor Colour, bool Dashed)> _lines = [];
    private readonly List<(double[] Values, OxyColor Colour, bool Below)> _areas = [];

    /// <summary>Names for the values 0, 1, 2…, to chart a state such as the charge stage.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    public TimeChart Line(string name, IEnumerable<double> values, Hue? hue = null, bool dashed = false)
    {
        _lines.Add(([.. _days.Zip(values, (x, y) => new DataPoint(x, y))], Key(name, hue, dashed), dashed));
        return this;
    }

    /// <summary>An area on top of those added before it, or with <paramref name="below"/> stacked downwards from zero.</summary>
    public TimeChart Area(string name, IEnumerable<double> values, Hue? hue = null, bool below = false)
    {
        _areas.Add(([.. values.Select(value => double.IsFinite(value) ? value : 0)], Key(name, hue), below));
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        double spanDays = _days.Length > 0 ? _days[^1] - _days[0] : 0;
        string zone = $"Local time (UTC{(utcOffset < TimeSpan.Zero ? '−' : '+')}{utcOffset:hh\\:mm})";
        var time = new DateTimeAxis
        {
            StringFormat =
                spanDays switch { < 0.01 => "HH:mm:ss", < 1.5 => "HH:mm", < 6 => "d MMM HH:mm", < 400 => "d MMM", _ => "MMM yyyy" },
            IntervalLength = spanDays is >= 1.5 and < 6 ? 90 : 60,
            MinimumMajorStep = spanDays >= 6 ? 1 : 0,
            MinimumPadding = 0,
            MaximumPadding = 0,
        };
        model.Axes.Add(Styled(time, AxisPosition.Bottom, zone));
        var axis = ValueAxis(yLabel);
        if (Levels is { } levels)
        {
            (axis.Minimum, axis.Maximum, axis.MajorStep) = (-0.5, levels.Count - 0.5, 1);
            LeaveRoomOnLeft(model, levels, widthPx);
            axis.LabelFormatter = value => Label(levels.ElementAtOrDefault((int)Math.Round(value)) ?? "");
        }

        model.Axes.Add(axis);
        DrawAreas(model, _days.Length / widthPx + 1);
        _lines.ForEach(line => model.Series.Add(Lines.Draw(line.Points, widthPx, line.Colour, line.Dashed)));
    }

    // Areas stand for energy, so a run of points is drawn as its mean.
    private void DrawAreas(PlotModel model, int run)
    {
        double[] x = [.. _days.Chunk(run).Select(days => days.Average())];
        double[] top = new double[x.Length], bottom = new double[x.Length];
        foreach (var (values, colour, below) in _areas)
        {
            var area = new AreaSeries
            {
                Fill = colour,
                Color = OxyColors.Transparent,
                StrokeThickness = 0,
                MinimumSegmentLength =
                0.5
            };
            double[] edge = below ? bottom : top;
            foreach (var (i, chunk) in values.Chunk(run).Take(x.Length).Index())
            {
                area.Points2.Add(new DataPoint(x[i], edge[i]));
                edge[i] += below ? -chunk.Average() : chunk.Average();
                area.Points.Add(new DataPoint(x[i], edge[i]));
            }

            model.Series.Add(area);
        }
    }
}
