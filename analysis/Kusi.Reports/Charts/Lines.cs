using OxyPlot;
using OxyPlot.Series;

namespace Kusi.Reports.Charts;

internal static class Lines
{
    /// <summary>
    /// A line of about two points a pixel at most. Each run of points keeps its lowest and highest, so peaks survive.
    /// </summary>
    public static LineSeries Draw(DataPoint[] points, int widthPx, OxyColor colour, bool dashed)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = points.Length > widthPx / 2 ? 1.1 : 1.8,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = points.Count(point => double.IsFinite(point.Y)) == 1 ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
            MinimumSegmentLength = 0.5,
        };
        foreach (var run in points.Chunk(points.Length / widthPx + 1))
        {
            DataPoint[] known = [.. run.Where(point => double.IsFinite(point.Y))];
            int Place(DataPoint point) => Array.IndexOf(known, point);
            line.Points.AddRange(known.Length switch
            {
                0 => [DataPoint.Undefined],
                <= 2 => known,
                _ => new[] { known.MinBy(point => point.Y), known.MaxBy(point => point.Y) }.OrderBy(Place),
            });
        }

        return line;
    }
}
