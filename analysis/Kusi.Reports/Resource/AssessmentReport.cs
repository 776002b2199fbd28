using Kusi.Analysis;
using Kusi.Analysis.Complementarity;
using Kusi.Analysis.Tables;
using Kusi.Analysis.Weather;
using Kusi.Reports.Charts;
using static System.FormattableString;

namespace Kusi.Reports.Resource;

/// <summary>The resource study of a site, as a page to hand to a client.</summary>
public static class AssessmentReport
{
    public static Report Of(Assessment study)
    {
        var report = new Report($"Wind and sun: {study.Record.Label}", Subtitle(study.Record));
        if (study.Verdict is { } verdict)
        {
            report.Notice(verdict.Text);
        }

        report.Figures(Headlines(study));
        DataSection.AddWarnings(report, study.Notes);
        if (study.Wind is { } wind)
        {
            WindSection.Add(report, wind, study);
        }

        if (study.Solar is { } solar)
        {
            SolarSection.Add(report, solar);
        }

        AddTogether(report, study);
        AddOthers(report, study.Others);
        DataSection.Add(report, study.Record.Files, study.Notes);
        return report.Attach(Hours(study));
    }

    /// <summary>The place and the dates, in one line.</summary>
    public static string Subtitle(SiteRecord record)
    {
        string dates = record.IsTypicalYear
            ? Invariant($"{record.Hours / 24.0:#,0.#} days of a {(record.IsSynthetic ? "synthetic" : "typical")} year")
            : Invariant($"{record.LocalTime(0):d MMM yyyy} to {record.LocalTime(record.Hours - 1):d MMM yyyy}");
        return record.Location is null
            ? dates : Invariant($"{record.Location} · {dates} · local time is UTC{record.UtcOffset.TotalHours:+0.##;-0.##}");
    }

    /// <summary>The figures that sum up a study.</summary>
    public static IEnumerable<Figure> Headlines(Assessment study)
    {
        if (study.Wind is { } wind)
        {
            yield return new("Mean wind", wind.MeanMps.Show(
                "0.00 'm/s'"), $"at {wind.HeightM.Show("0.#")} m, {wind.CalmShare.Show("0.#%")} calm");
            yield return new("Wind power density", wind.PowerDensityWM2.Show("#,0 'W/m²'"),
                $"in air of {wind.AirDensityKgM3.Show("0.000")} kg/m³");
        }

        if (study.Wind?.AtHub is { } hub)
        {
            yield return new("Turbine", (24 * hub.MeanW).Show("#,0 'Wh/day'"),
                $"at {hub.HeightM.Show("0.#")} "
                    + $"m{(double.IsFinite(hub.AnnualKwh) ? hub.AnnualKwh.Show("', '#,0 'kWh a year'") : "")}");
        }

        if (study.Solar?.Ghi is { } ghi)
        {
            yield return ghi.ByHour.All(double.IsFinite)
                ? new("Peak sun hours", (0.024 * ghi.Mean).Show("0.00 'a day'"),
                    $"on the level{(ghi.CoversYear ? ghi.AnnualKilo.Show("', '#,0 'kWh/m² a year'") : "")}")
                : new("Mean irradiance", ghi.Mean.Show("#,0 'W/m²'"), "on the level, over part of a day");
        }

        if (study.Solar?.Panel is { } panel && panel.Output.ByHour.All(double.IsFinite))
        {
            yield return new("Each 100 W of panel", (2.4 * panel.Output.Mean).Show("#,0 'Wh/day'"),
                $"{panel.Plane?.Show() ?? "as measured"}, before losses");
        }

        if ((study.Resource ?? study.Power?.Correlations) is { } pair
            && (double.IsNaN(pair.Daily.Pearson) ? null : pair.Daily) is { } daily)
        {
            yield return new(
                "Wind against sun", daily.Pearson.Show("+0.00;−0.00"), $"day by day: {Correlation.InWords(daily.Pearson)}");
        }

        foreach (var other in study is { Wind: null } or { Solar: null } ? study.Others : [])
        {
            yield return new($"Mean {Name(other.Quantity)}",
                $"{other.Pattern.Mean.Show("#,0.##")} {UnitOf(other.Quantity)}".Trim(), "from the file");
        }
    }

    private static string Name(Quantity quantity) => EnumWords.Of(quantity).Replace('_', ' ').Replace("pv", "PV");

    private static string UnitOf(Quantity quantity) =>
        quantity switch { Quantity.Flow => "m³/s", Quantity.CapacityFactor => "", _ => "W" };

    private static void AddTogether(Report report, Assessment study)
    {
        if (study is { Resource: null, Power: null })
        {
            return;
        }

        report.Heading("Wind and sun together");
        if (study.Record.IsSynthetic)
        {
            report.Warning("Synthetic weather is no evidence of complementarity: its hours of wind and sun were drawn at random.");
        }

        PairSection.AddCorrelations(report, "correlations",
            [("Wind speed and irradiance", study.Resource), ("Turbine and panel output", study.Power?.Correlations)]);
        if (study.Power is { } power)
        {
            PairSection.Add(report, "", power, ("PV", study.SunOutput!, Hue.Sun), ("Wind", study.WindOutput!, Hue.Wind),
                study.Record.LocalTime(0));
        }

        if (study.ThreeSources is { } three)
        {
            PairSection.AddThreeSources(report, three);
        }
    }

    private static void AddOthers(Report report, IReadOnlyList<OtherSeries> others)
    {
        if (others.Count == 0)
        {
            return;
        }

        report.Heading("Other series in the files").Table(
            new Table("other_series", "Hourly means", "Series", "Unit", "Mean", "Highest", "Exceeded half the time",
                "Exceeded 90% of the time").Rows(others, other =>
                [Name(other.Quantity), UnitOf(other.Quantity), other.Pattern.Mean, other.DurationCurve[0],
                    other.DurationCurve[50], other.DurationCurve[90]]));
        foreach (var other in others.Where(other => other.Quantity is Quantity.Flow or Quantity.Load))
        {
            report.Chart(new BarChart($"Mean {Name(other.Quantity)} by month", UnitOf(other.Quantity), Wording.Months).Bars(
                "", other.Pattern.ByMonth, Hue.Green))
                .Chart(new XyChart(
                    $"Duration curve of the {Name(other.Quantity)}", "Time exceeded (%)", UnitOf(other.Quantity))
                { YMin = 0 }
                    .Line("", other.DurationCurve.ByIndex(), Hue.Green));
        }
    }

    private static Table Hours(Assessment study)
    {
        var record = study.Record;
        (string Heading, double[]? Values)[] all =
        [
            .. record.Wind.Select(level => (Invariant($"wind_speed_{level.HeightM}m (m/s)"), level.HourlyMps)),
            ("ghi (W/m2)", record.GhiWM2),
            ("air_temperature (C)", record.HasTemperature ? record.AirC : null),
            ("air_density (kg/m3)", record.Wind.Count > 0 ? record.AirDensityKgM3 : null),
            ("panel_share_of_rating", study.SunOutput),
            ("turbine_share_of_rating", study.WindOutput),
            ("flow (m3/s)", record.Hourly(Quantity.Flow)),
        ];
        var columns = all.Where(column => column.Values is not null).ToList();
        var offset = TimeSpan.FromMinutes(Math.Round(record.UtcOffset.TotalMinutes));
        return new Table("hourly", "Every hour as it was used", ["time", .. columns.Select(column => column.Heading), "weather"])
            .Rows(
            Enumerable.Range(0, record.Hours).Where(hour => columns.Exists(column => double.IsFinite(column.Values![hour]))),
            hour => [new DateTimeOffset(record.StartUtc.AddHours(hour), TimeSpan.Zero).ToOffset(offset),
                .. columns.Select(column => column.Values![hour]),
                record.IsSynthetic ? "synthetic" : record.IsTypicalYear ? "typical" : "recorded"]);
    }
}
