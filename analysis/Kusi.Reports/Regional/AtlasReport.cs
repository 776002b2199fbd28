using Kusi.Analysis.Atlas;
using Kusi.Analysis.Weather;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;
using static System.FormattableString;

namespace Kusi.Reports.Regional;

/// <summary>A region's maps as a page, with its cells as CSV and GeoJSON beside it.</summary>
public static class AtlasReport
{
    private const int CellsShown = 10;

    public static void Save(AtlasStudy atlas, Layer rankBy, string folder)
    {
        var ranked = atlas.Ranked(rankBy);
        var report = new Report("Wind and solar atlas", Subtitle(atlas)).Figures(Headlines(atlas, rankBy));
        DataSection.AddWarnings(report, atlas.Notes);
        void Maps(IEnumerable<Layer> layers, bool oneScale = false, int? mark = null)
        {
            var maps = layers.Select(layer => (layer.Title, Values: atlas.Cells.Select(layer.Of).ToArray()))
                .Where(map => map.Values.Any(double.IsFinite)).ToList();
            static (double, double) Span(IEnumerable<double> values) =>
                (values.Where(double.IsFinite).DefaultIfEmpty().Min(), values.Where(double.IsFinite).DefaultIfEmpty().Max());
            var shared = Span(maps.SelectMany(map => map.Values));
            report.Maps(maps.Select(map => new MapChart(
                map.Title, atlas.Latitudes, atlas.Longitudes, map.Values, oneScale ? shared : Span(map.Values), mark)));
        }

        report.Paragraph(atlas.Model == AtlasModel.Generic
                ? "Output is that of a generic large turbine at 100 m and a tilted panel without losses. A small turbine on a "
                    + "short tower gives far less: --model project maps your own."
                : "Output is that of the project's turbine, tower and panel.")
            .Heading("Best cells")
            .Table(new Table("best_cells", $"Ranked by {rankBy.Key}, {(rankBy.LowIsGood ? "lowest" : "highest")} first", "Rank",
                "Cell", (rankBy.Title, "0.00"), ("Wind capacity factor", "0.000"), ("PV capacity factor", "0.000"), "Wind fraction")
                .Rows(ranked.Take(CellsShown).Index(), row =>
                    [row.Index + 1, Place(row.Item), rankBy.Of(row.Item), row.Item.WindCapacityFactor, row.Item.PvCapacityFactor,
                        row.Item.WindShare]))
            .Attach(AtlasFiles.Cells(atlas, ranked))
            .Paragraph($"The same figures are in {AtlasFiles.GeoJsonFile}, for a GIS.")
            .Heading("Resource");
        Maps(Layer.Resource);
        report.Heading("Complementarity").Paragraph("A negative correlation means wind when the sun is weak. The stability "
            + "coefficient is the share of PV's variation within the day that an equal capacity of wind takes away.");
        Maps(Layer.Complementarity);
        report.Heading("Smoothest mix").Paragraph("The mix of capacity whose hours vary least. Its loss and its hiatus ratio are "
            + "against the better source alone, and a hiatus is an hour under a tenth of capacity.");
        Maps(Layer.SmoothestMix);
        report.Heading("Wind at a distance").Paragraph($"Hourly wind speed against that at {Place(atlas.Cells[atlas.Point])}, "
            + "the ringed cell. Turbines where the correlation is low would fill in for one there.");
        Maps(Layer.WithPoint, oneScale: true, atlas.Point);
        report.Heading("Stability by year");
        Maps(atlas.Years, oneScale: true);
        report.Heading("Stability by month");
        Maps(Layer.Months, oneScale: true);
        if (Layer.Faults.Where(layer => atlas.Cells.Any(cell => layer.Of(cell) > 0)).ToList() is [_, ..] faults)
        {
            report.Heading("Repairs and gaps");
            Maps(faults);
        }

        report.Save(folder);
        AtlasFiles.WriteGeoJson(atlas, ranked, folder);
    }

    public static string Subtitle(AtlasStudy atlas) =>
        Invariant($"{atlas.Latitudes.Length} × {atlas.Longitudes.Length} cells, {atlas.Hours:N0} hours, ")
        + Invariant($"{atlas.StartUtc.AddHours(1):yyyy-MM-dd} to {atlas.StartUtc.AddHours(atlas.Hours):yyyy-MM-dd}");

    public static IEnumerable<Figure> Headlines(AtlasStudy atlas, Layer rankBy)
    {
        Figure Across(string label, Func<AtlasCell, double> figure, string format)
        {
            double[] values = [.. atlas.Cells.Select(figure).Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
            return new(label, values.Average().Show(format), $"{values.Min().Show(format)} to {values.Max().Show(format)}");
        }

        return
        [
            Across("Wind capacity factor", cell => cell.WindCapacityFactor, "0.0%"),
            Across("PV capacity factor", cell => cell.PvCapacityFactor, "0.0%"),
            Across("Stability coefficient", cell => cell.Stability, "0.000"),
            new("Best cell", atlas.Ranked(rankBy) is [var best, ..] ? Place(best) : "–", $"by {rankBy.Key}"),
        ];
    }

    private static string Place(AtlasCell cell) => new Location(cell.LatitudeDeg, cell.LongitudeDeg).ToString().Replace("° ", "°");
}
