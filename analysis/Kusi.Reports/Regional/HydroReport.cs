using Kusi.Analysis.Hydro;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Regional;

/// <summary>A river's hydropower, or the pairing of sites with gauges, as a page.</summary>
public static class HydroReport
{
    public const string SeriesFile = "hydro.csv";
    public const string YearFile = "representative_year.csv";

    /// <summary>Writes the page, its tables, and the hourly series that other commands read.</summary>
    public static void Save(HydroStudy study, string folder)
    {
        static Table Periods(string name, string format, IEnumerable<FlowPeriod> rows) => new Table(
            $"by_{name}", $"Each {name}", ("From", format), "Mean flow (m³/s)", ("Capacity factor (%)", "0.0"),
                ("Missing (%)", "0.0"))
            .Rows(rows, row => [row.Start, row.MeanM3S, 100 * row.CapacityFactor, 100 * row.MissingShare]);
        var report = new Report("Hydropower", Path.GetFileName(study.File.Name)).Figures(Headlines(study));
        DataSection.AddWarnings(report, study.Notes);
        report.Heading("Flow")
            .Chart(new XyChart("Flow duration curve", "Time exceeded (%)", "m³/s") { YMin = 0 }
                .Line("Flow, without the top 1%", study.DurationCurveM3S.ByIndex().Skip(1))
                .Line("Design flow", [(0, study.Turbine.DesignFlowM3S), (100, study.Turbine.DesignFlowM3S)], dashed: true))
            .Attach(new Table("flow_duration", "The flow duration curve", "Time exceeded (%)", "Flow (m³/s)")
                .Rows(study.DurationCurveM3S.Index(), point => [point.Index, point.Item]))
            .Chart(new BarChart("Mean flow by month", "m³/s", Wording.Months).Bars("Flow", study.Flow.ByMonth))
            .Heading("Output")
            .Chart(new XyChart($"Efficiency of the {study.Turbine.Runner} runner", "Flow (% of design)", "%") { YMax = 100 }
                .Line("Efficiency",
                    Enumerable.Range(0, 101).Select(pct => ((double)pct, 100 * study.Turbine.Efficiency(pct / 100.0)))))
            .Chart(new BarChart("Capacity factor by month", "%", Wording.Months) { YMax = 100 }
                .Bars("Output", study.Output.ByMonth.Select(share => 100 * share), Hue.Green))
            .Paragraph($"Every hour's flow and output is in {SeriesFile}, which kusi complement reads.")
            .Heading("Years and gaps");
        if (study is { RepresentativeYear: { } year, MedianFlowYear: { } murphy })
        {
            report.Paragraph($"{year.Start.Year} has the median of the yearly mean flows, and its hours are in {YearFile}. "
                + $"The year whose mean is nearest the median of all flows, as Murphy chooses it, is {murphy.Start.Year}.");
            WriteHours(study, year.Hours, Path.Combine(folder, YearFile));
        }

        report.Table(Periods("year", "yyyy", study.Years)).Attach(Periods("month", "yyyy-MM", study.Months));
        DataSection.Add(report, [study.File], study.Notes);
        report.Save(folder);
        WriteHours(study, .., Path.Combine(folder, SeriesFile));
    }

    public static IEnumerable<Figure> Headlines(HydroStudy study) =>
    [
        new("Mean flow", Flow(study.Flow.Mean), $"{Flow(study.DurationCurveM3S[95])} for 95% of the time"),
        new("Turbine", $"{study.Turbine.Runner}",
            $"for {study.Turbine.HeadM.Show("0.#")} m and {Flow(study.Turbine.DesignFlowM3S)}"),
        new("Rated power", Kilo(study.RatedW / 1000, "W")),
        new("Capacity factor", study.Output.Mean.Show("0.0%"),
            study.Output.CoversYear ? $"{Kilo(study.Output.AnnualKilo * study.RatedW, "Wh")} a year" : "over part of a year"),
        new("Missing data", study.MissingShare.Show("0.0%"), "of the record's hours"),
        new("Representative year", study.RepresentativeYear is { } year ? $"{year.Start.Year}" : "–"),
    ];

    public static Report Of(IReadOnlyList<GaugePair> pairs) => new Report("Sites and gauges", "Paired by distance along the river")
        .Figures(Headlines(pairs))
        .Table(new Table("pairs", "Each site's nearest gauge", "Site", "Gauge", "Where", "Along the river (km)",
            "Site to river (km)", "Gauge to river (km)").Rows(
            pairs, pair => [pair.Site.Name, pair.Gauge?.Name, pair.Relation, pair.RiverKm, pair.SiteOffKm, pair.GaugeOffKm]))
        .Paragraph("A gauge stands for a site only if little water joins or leaves the river between them.");

    public static IEnumerable<Figure> Headlines(IReadOnlyList<GaugePair> pairs) =>
        [new("Sites with a gauge", $"{pairs.Count(pair => pair.Gauge is not null)} of {pairs.Count}")];

    private static string Flow(double flowM3S) => flowM3S < 1 ? (1000 * flowM3S).Show("0.#' L/s'") : flowM3S.Show("#,0.#' m³/s'");

    private static string Kilo(double kilo, string unit) => kilo switch
    {
        >= 1e6 => (kilo / 1e6).Show($"#,0.#' G{unit}'"),
        >= 1e3 => (kilo / 1e3).Show($"0.#' M{unit}'"),
        _ => kilo.Show($"0.##' k{unit}'"),
    };

    private static void WriteHours(HydroStudy study, Range hours, string path)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        writer.WriteLine("time,flow (m3/s),power (kW),capacity_factor");
        var (first, count) = hours.GetOffsetAndLength(study.FlowM3S.Length);
        for (int hour = first; hour < first + count; hour++)
        {
            var time = new DateTimeOffset(study.StartUtc.AddHours(hour).Ticks + study.UtcOffset.Ticks, study.UtcOffset);
            double output = study.CapacityFactors[hour];
            writer.WriteLine(Csv.Line(time, study.FlowM3S[hour], output * study.RatedW / 1000, output));
        }
    }
}
