using OxyPlot;
using OxyPlot.Annotations;

namespace Kusi.Reports.Charts;

/// <summary>Percentages by compass sector, the first centred on north and the rest clockwise.</summary>
public sealed class RoseChart : Chart
{
    private readonly List<(double[] Percent, OxyColor Colour)> _petals = [];

    public RoseChart(string title)
        : base(title) => Height = 340;

    internal override bool IsEmpty => _petals.All(petal => petal.Percent.Length == 0);

    /// <summary>One value for each sector. Later series stand beside earlier ones.</summary>
    public RoseChart Petals(string name, IEnumerable<double> percent, Hue? hue = null)
    {
        _petals.Add(([.. percent.Select(value => double.IsFinite(value) ? value : 0)], Key(name, hue, Mark.Block)));
        return this;
    }

    private protected override void Draw(PlotModel model, int widthPx)
    {
        double quarter = _petals.SelectMany(petal => petal.Percent).Append(1).Max() / 4;
        double ring = quarter <= 6 ? Math.Ceiling(quarter) : 5 * Math.Ceiling(quarter / 5);
        Blank(model, widthPx, new DataPoint(0, 0), 9.4 * ring / HeightPx(widthPx));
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
                var petal = new PolygonAnnotation { Fill = colour };
                petal.Points.AddRange([At(0, 0), At(from, radius), At(from + petalDeg, radius)]);
                model.Annotations.Add(petal);
            }
        }

        // The rings are numbered along the diagonal that the petals cover least.
        double Reach(int bearingDeg) =>
            _petals.Sum(petal => petal.Percent.ElementAtOrDefault(petal.Percent.Length * bearingDeg / 360));
        int clearDeg = Enumerable.Range(0, 4).Select(turn => 45 + 90 * turn).MinBy(Reach);
        for (int i = 1; i <= 4; i++)
        {
            Write(model, At(clearDeg, i * ring), $"{(i * ring).Show("0")}%");
            Write(model, At(90 * i, 4.35 * ring), "ESWN"[(i - 1)..i]);
        }
    }

    private static DataPoint At(double bearingDeg, double radius) =>
        new(radius * double.SinPi(bearingDeg / 180), radius * double.CosPi(bearingDeg / 180));
}
