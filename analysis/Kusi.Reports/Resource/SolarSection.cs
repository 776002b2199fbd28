using Kusi.Analysis.Solar;
using Kusi.Reports.Charts;

namespace Kusi.Reports.Resource;

internal static class SolarSection
{
    // From a mean in W/m² to kWh/m² a day, or from W per kW to kWh per kW a day.
    private const double PerDay = 0.024;

    public static void Add(Report report, SolarStudy solar)
    {
        var (ghi, panel) = (solar.Ghi, solar.Panel);
        var months = new BarChart("Peak sun hours by month", "kWh/m² a day", Wording.Months) { Height = 220 };
        var hours = new XyChart("Mean irradiance by time of day", "Local time (h)", "W/m²") { YMin = 0, Height = 220 };
        foreach (var (name, light, hue) in new[] { ("On the level", ghi, Hue.Sun),
            ("On the panel", panel?.InPlane, Hue.Red) }.Where(series => series.Item2 is not null))
        {
            months.Bars(name, light!.ByMonth.Select(mean => PerDay * mean), hue);
            hours.Line(name, light.ByHour.Centred(), hue);
        }

        report.Heading("Sun").Paragraph(Summary(solar));
        if ((ghi ?? panel!.InPlane).ByHour.Any(double.IsNaN))
        {
            report.Chart(hours).Paragraph("The record does not cover every hour of the day, so it gives no daily totals.");
            return;
        }

        report.Chart(months).Chart(hours).Table(
            new Table("sun_by_month", "Daily means by month", "Month", ("Level (kWh/m²)", "0.00"), ("Panel (kWh/m²)", "0.00"),
                ("Yield (kWh per kW)", "0.00"),
                ("Months of data", "0.0#")).Rows(
                    Enumerable.Range(0, 12).Where(month => double.IsFinite((ghi ?? panel!.InPlane).ByMonth[month])), month =>
                [
                    Wording.Months[month], PerDay * ghi?.ByMonth[month], PerDay * panel?.InPlane.ByMonth[month],
                        PerDay * panel?.Output.ByMonth[month],
                    (ghi ?? panel!.InPlane).MonthCoverage[month],
                ]));
        if (panel is not null && solar.BestOverall is { } best)
        {
            AddMountings(report, solar, panel, best);
        }
    }

    private static string Summary(SolarStudy solar) => string.Join(' ', new[]
    {
        solar.Ghi is { } ghi ? $"Level ground gets a mean of {ghi.Mean.Show("#,0")} W/m², nights included." : null,
        double.IsFinite(solar.DiffuseShare) ? $"{solar.DiffuseShare.Show("0%")} of that is diffuse." : null,
        solar.Panel is { } panel
            ? $"The panel ({panel.Plane?.Show() ?? "as measured"}) gets {panel.InPlane.Mean.Show("#,0")} W/m²." : null,
        double.IsFinite(solar.CellMeanC)
            ? $"Its cells work at {solar.CellMeanC.Show("0")} °C on average, and reach {solar.CellMaxC.Show("0")} °C." : null,
    }.OfType<string>());

    private static void AddMountings(Report report, SolarStudy solar, Mounting panel, Mounting best)
    {
        static double WorstMonth(Mounting mounting) =>
            PerDay * mounting.InPlane.KnownMonths.Select(month => mounting.InPlane.ByMonth[month]).DefaultIfEmpty(double.NaN).Min();
        Mounting?[] all = [panel, best, solar.BestForWorstMonth, solar.OneAxis, solar.TwoAxis];
        report.Subheading("Tilt and tracking")
            .Paragraph((solar.BestForWorstMonth?.Plane is { } winter
                ? $"The most light over the year falls on a panel that is {best.Plane!.Value.Show()}. A home off the grid is "
                    + "limited by its worst month, "
                    + $"which is brightest with the panel {winter.Show()}."
                : $"On these dates the most light falls on a panel that is {best.Plane!.Value.Show()}. That is not the best "
                    + "tilt for a year.")
                + " Keep at least 10°, so that rain cleans the glass.")
            .Table(new Table("mountings", "Ways to mount the panel", "Mounting", "Tilt", ("Light (kWh/m² a day)", "0.00"),
                ("Worst month (kWh/m² a day)", "0.00"),
                ("Yield (kWh per kW a year)", "#,0"), ("Gain (%)", "+0.0;-0.0;0.0")).Rows(all.OfType<Mounting>(), mounting =>
                [
                    mounting.Name, mounting.Plane?.Show(), PerDay * mounting.InPlane.Mean, WorstMonth(mounting),
                        mounting.Output.AnnualKilo,
                    100 * (mounting.Output.Mean / panel.Output.Mean - 1),
                ]))
            .Table(new Table("sky_models", "This panel under each model of the sky", "Model", ("Mean (W/m²)", "0.0"),
                ("Light (kWh/m² a year)", "#,0"),
                ("Yield (kWh per kW a year)", "#,0")).Rows(solar.BySkyModel, model =>
                [model.Key == SkyModel.HayDavies ? "Hay-Davies"
                    : $"{model.Key}", model.Value.InPlane.Mean, model.Value.InPlane.AnnualKilo, model.Value.Output.AnnualKilo]))
            .Paragraph("Yields are DC at the maximum power point under the Perez sky. They allow for heat, but not for shade, "
                + "dirt, wiring or the battery.");
    }
}
