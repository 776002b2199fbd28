using Kusi.Analysis.Performance;
using Kusi.Analysis.Rotor;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Turbines;

/// <summary>The report of <c>kusi power-curve</c>.</summary>
public static class PowerCurveReport
{
    /// <summary>The curve as wind speed and power, for any command that takes a power curve.</summary>
    public const string CurveFile = "power_curve.csv";

    private const string Wind = "Wind speed for sea-level air (m/s)";

    public static string Title(MeasuredCurve curve) => $"Power curve: {curve.Label}";

    public static IReadOnlyList<Figure> Headlines(MeasuredCurve curve)
    {
        var (top, best) = (curve.Bins.MaxBy(bin => bin.PowerW)!, curve.MostEfficient);
        var (prefix, scale) = Scale(curve);
        int used = curve.Periods.Count(item => item.Use == PeriodUse.Used);
        return
        [
            new("Greatest power", $"{(top.PowerW / scale).Show("#,0")} {prefix}W",
                $"± {(top.UncertaintyW / scale).Show("#,0")} at {top.WindMps.Show("0.0")} m/s"),
            new("Best Cp", best.Cp.Show("0.000"), double.IsNaN(best.Cp) ? "needs --diameter"
                : $"electrical, at {best.WindMps.Show("0.0")} m/s"),
            new("A year, running freely", $"{(curve.SiteKwh / scale).Show("#,0")} {Energy(prefix)}",
                $"in this wind, of mean {curve.MeanWindMps.Show("0.0")} m/s"),
            new("A year, as logged", $"{(curve.LoggedKwh / scale).Show("#,0")} {Energy(prefix)}", "with its stops and limits"),
            new("Periods used", ((double)used).Show("#,0"),
                $"of {((double)curve.Periods.Count).Show("#,0")}, each {curve.Step.TotalMinutes.Show("0.#")} min"),
        ];
    }

    public static Report Of(MeasuredCurve curve, TurbineData turbine)
    {
        var (prefix, scale) = Scale(curve);
        IEnumerable<(double, double)> Shown(IEnumerable<(double WindMps, double PowerW)> points) =>
            points.Select(point => (point.WindMps, point.PowerW / scale));
        IEnumerable<(double, double)> Band(int side) =>
            Shown(curve.Bins.Select(bin => (bin.WindMps, bin.PowerW + side * bin.UncertaintyW)));
        var uses = Enum.GetValues<PeriodUse>();
        string unit = $"({prefix}W)", energy = $"({Energy(prefix)})";

        var report = new Report(Title(curve), $"By the method of bins, against \"{curve.WindColumn}\"");
        DataSection.AddWarnings(report, curve.Notes);
        report.Figures(Headlines(curve)).Heading("The curve")
            .Chart(new XyChart("Power, with one standard uncertainty either side", Wind, $"Power {unit}") { Height = 340 }
                .Points("Used", Shown(curve.Points(PeriodUse.Used)), Hue.Sky)
                .Points("Left out", Shown(uses.Skip(1).SelectMany(curve.Points)), Hue.Orange)
                .Line("Curve", Band(0), Hue.Black).Line("Uncertainty", Band(1), Hue.Blue, true).Line("", Band(-1), Hue.Blue, true));
        if (curve.Options.RadiusM is { } radiusM)
        {
            report.Chart(new XyChart($"Electrical power coefficient, for a rotor {(2 * radiusM).Show("0.## m")} across", Wind,
                "Cp")
            { YMin = 0 }
                .Line("", curve.Bins.Where(bin => bin.WindMps >= 1).Select(bin => (bin.WindMps, bin.Cp))));
        }

        report.Paragraph($"The site's air averaged {curve.MeanAirDensityKgM3.Show("0.000")} kg/m³. Uncertainty joins the "
                + $"scatter in each bin to that of the instruments, taken as {curve.Options.WindUncertainty.Show("0.#%")} of "
                + $"the wind and {curve.Options.PowerUncertainty.Show("0.#%")} of the power.")
            .Table(new Table("bins", "Bins", ("Wind (m/s)", "0.00"), ("As logged (m/s)", "0.00"), ($"Power {unit}", "#,0.0"),
                ($"Scatter {unit}", "0.0"), ($"Uncertainty {unit}", "0.0"), ("Cp", "0.000"), ("Tip-speed ratio", "0.00"), "Periods")
                .Rows(curve.Bins, bin =>
                    [bin.WindMps, bin.LoggedMps, bin.PowerW / scale, bin.ScatterW / scale, bin.UncertaintyW / scale, bin.Cp,
                        bin.Tsr, bin.Count]))
            .Table(new Table("periods", "What became of the periods", "Periods", "Count", ("Share", "0.0%")).Rows(
                uses.Select(use => (Use: use, Count: curve.Points(use).Count())).Where(item => item.Count > 0),
                item => [Describe(item.Use), item.Count, (double)item.Count / curve.Periods.Count]))
            .Heading("Annual energy")
            .Paragraph("For Rayleigh winds at the hub, sea-level air and no stops. Measured energy counts nothing above the "
                + $"last bin, at {curve.Bins[^1].WindMps.Show("0.0")} m/s. Extrapolated energy carries the curve on to "
                + $"{(curve.Extended[^1].PowerW / scale).Show("#,0")} {prefix}W at {curve.Extended[^1].WindMps.Show("0.#")} "
                + "m/s. It is incomplete where the measured part is under 95%.")
            .Table(new Table("annual_energy", "Energy in a year", "Mean wind (m/s)", ($"Measured {energy}", "#,0"),
                ($"± {energy}", "#,0"), ($"Extrapolated {energy}", "#,0"), "Complete").Rows(curve.Annual, year =>
                [
                    year.MeanWindMps, year.MeasuredKwh / scale, year.UncertaintyKwh / scale, year.ExtrapolatedKwh / scale,
                    year.IsComplete ? "yes" : "no",
                ]));
        TurbineSection.Add(report, turbine);
        report.Attach(new Table(Path.GetFileNameWithoutExtension(CurveFile),
            "The curve at its true size, for sea-level air and up to cut-out", "Wind speed (m/s)", "Power (W)")
            .Rows(curve.Extended, point => [point.WindMps, point.PowerW]));
        DataSection.Add(report, curve.Files, curve.Notes);
        return report;
    }

    private static (string Prefix, double Scale) Scale(MeasuredCurve curve) => curve.RatedW >= 20_000 ? ("k", 1000) : ("", 1);

    private static string Energy(string prefix) => prefix == "" ? "kWh" : "MWh";

    private static string Describe(PeriodUse use) => use switch
    {
        PeriodUse.Used => "Used",
        PeriodUse.HeldBack => "Braked or limited, as the log says",
        PeriodUse.Sector => "Wind from an excluded sector",
        PeriodUse.Stopped => "Stopped in good wind",
        _ => "Far below the curve, or held at a set-point",
    };
}
