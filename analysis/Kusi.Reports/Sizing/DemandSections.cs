using System.Globalization;
using Kusi.Analysis.Demand;
using Kusi.Analysis.Sizing;
using Kusi.Reports.Charts;
using static Kusi.Analysis.Sizing.RuleOfThumb;

namespace Kusi.Reports.Sizing;

/// <summary>The demand, any survey behind it, and the hand sums that follow from it.</summary>
internal static class DemandSections
{
    public static void Add(Report report, SizingStudy study, Words words)
    {
        Demand(report, study);
        if (study.Inputs.Household.Survey is { } survey)
        {
            Survey(report, survey);
        }

        Rule(report, study, words);
    }

    private static void Demand(Report report, SizingStudy study)
    {
        var (household, spec) = (study.Inputs.Household, study.Inputs.Project.Demand);
        double MeanW(int hour) =>
            Enumerable.Range(0, 12).Average(i => household.Appliances.Sum(one => one.PowerAtW(hour + ((i + 0.5) / 12))));
        report.Heading("Demand")
            .Paragraph($"From {household.Source}: {household.DailyWh:#,0} Wh a day, with a peak of {household.PeakW.Max():#,0} W."
                + (spec.Files.Count == 0 ? $" Each appliance's use varies by {spec.VariationPct:0.#}% from day to day." : "")
                + (spec.GrowthPctPerYear == 0 ? "" : $" It grows {spec.GrowthPctPerYear:0.#}% a year, and the system "
                    + $"is sized for year {study.DesignYear}: {study.Rule.DailyWh:#,0} Wh a day."))
            .Chart(new XyChart("The mean day", "Local hour", "W") { YMin = 0, Height = 200 }
                .Histogram("Demand", Enumerable.Range(0, 24).Select(hour => (hour + 0.5, MeanW(hour))), 1, Hue.Grey));
        var table = new Table("appliances", spec.Files.Count == 0 ? "Appliances" : "The mean day", "Appliance", "Count",
            ("Each (W)", "#,0.#"), ("Wh a day", "#,0"))
            .Rows(household.Appliances, one => [one.Name, one.Count, one.PowerW, one.DailyWh]);
        _ = spec.Files.Count == 0 ? report.Table(table) : report.Attach(table);
    }

    private static void Survey(Report report, Survey survey)
    {
        string[] zones = [.. survey.Zones.Select(zone => zone.Zone).Where(zone => zone != "")];
        IReadOnlyList<double>[] shares = [.. zones.Select(survey.Distribution), survey.Distribution()];
        report.Heading("Survey")
            .Paragraph($"{survey.Homes.Count:N0} homes use {survey.MeanKwh():0.000} kWh a day on average. "
                + $"By Yamane's formula, a precision of {survey.PrecisionPct:0.#}% among {survey.Population:N0} households "
                + $"needs a sample of {survey.SampleSize:N0}.")
            .Table(new Table("survey_means", "Mean daily use", "Zone", "Cluster", "Homes", ("All (kWh)", "0.000"),
                ("Those under 1 kWh", "0.000"))
                .Rows(survey.Clusters.Where(mean => mean.Cluster != "").Concat(survey.Zones).OrderBy(mean =>
                    mean.Zone, StringComparer.Ordinal),
                    mean => [mean.Zone, mean.Cluster ?? "Mean", mean.Homes, mean.MeanKwh, mean.SmallMeanKwh]))
            .Table(new Table("survey_distribution", "Homes by daily use (%)",
                ["kWh a day", .. zones.Append("All").Select(zone => new Column(zone, "0"))])
                .Rows(Enumerable.Range(0, shares[^1].Count), kwh =>
                    [$"{kwh} to {kwh + 1}", .. shares.Select(zone => (object)(100 * zone[kwh]))]));
    }

    private static void Rule(Report report, SizingStudy study, Words words)
    {
        var rule = study.Rule;
        string month = CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(rule.DullestMonth);
        report.Heading("Rule of thumb")
            .Table(new Table("rule_of_thumb", "The sums of Muchiri (2024)", "Step", "Sum", ("Result", "#,0.0"), "Unit")
                .Row("Panel", $"{rule.DailyWh:#,0} Wh ÷ {rule.SunHours:0.0#} sun hours in {month}", rule.BarePvW, "W")
                .Row("Panel, with losses", $"{rule.BarePvW:#,0.0} W × {PanelMargin}", rule.PvW, "W")
                .Row("Battery", $"{rule.DailyWh:#,0} Wh × {AutonomyDays} days ÷ "
                    + $"({rule.NominalV} V × {DepthOfDischarge} depth × {BatteryEfficiency} efficiency)",
                    rule.BatteryAh, "Ah")
                .Row("Inverter", $"{rule.ConnectedW:#,0} W connected × {InverterMargin}", rule.InverterW, "W")
                .Row("Controller", $"{rule.IscA:0.0} A short circuit × {ControllerMargin}", rule.ControllerA, "A"))
            .Table(new Table(
                    "rule_of_thumb_simulated", "Those sizes, rounded up and run under the firmware", "Design", "System",
                    ("Unserved (%)", "0.00"),
                    ("Lights out (h a year)", "#,0"), ($"Lifetime cost ({words.Currency})", "#,0"))
                .Rows(study.RuleOutcomes.Append(study.Best).Index(), at =>
                [
                    at.Index == study.RuleOutcomes.Count ? "The search's" : at.Index == 0 ? "The rule's" : "With the turbine",
                    Words.Brief(at.Item.Design), 100 * at.Item.Lpsp, at.Item.Delivery.OutageHours, at.Item.Npc,
                ]));
    }
}
