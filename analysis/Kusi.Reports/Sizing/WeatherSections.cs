using Kusi.Analysis.Sizing;
using Kusi.Reports.Charts;
using MathNet.Numerics.Statistics;

namespace Kusi.Reports.Sizing;

/// <summary>How the recommended system fares through the year, in its worst week and in other years.</summary>
internal static class WeatherSections
{
    private const int WeekHours = 7 * 24;

    public static void Add(Report report, SizingStudy study)
    {
        Year(report, study);
        WorstWeek(report, study);
        Spread(report, study);
    }

    private static void Year(Report report, SizingStudy study)
    {
        var (weather, delivery) = (study.Inputs.Weather, study.Best.Delivery);
        RunHour[][] days = [.. study.Trace.Chunk(24)];
        DateTime[] starts = [.. days.Select((_, day) => weather.StartUtc.AddDays(day))];
        double lossKwh = delivery.PvKwh
            + delivery.WindKwh - delivery.ServedKwh - delivery.InverterLossKwh - delivery.ControllerKwh - delivery.DumpKwh;
        report.Heading("Through the year")
            .Chart(new TimeChart("The battery's charge on each day", "State of charge (%)", starts,
                weather.UtcOffset)
            { YMin = 0, YMax = 102 }
                .Line("Highest", days.Select(day => (double)day.Max(hour => hour.SocPct)), Hue.Green)
                .Line("Lowest", days.Select(day => (double)day.Min(hour => hour.SocPct)), Hue.Red))
            .Table(new Table("energy", "Where the energy goes", "In a mean year", ("kWh", "#,0.0"))
                .Row("Taken from the panel", delivery.PvKwh)
                .Row("Taken from the turbine", delivery.WindKwh)
                .Row("Served to the household", delivery.ServedKwh)
                .Row("Lost in the inverter", delivery.InverterLossKwh)
                .Row("Used by the controller", delivery.ControllerKwh)
                .Row("Lost in the converters and the battery", lossKwh)
                .Row("Sent to the dump load", delivery.DumpKwh)
                .Row("On offer but not taken", delivery.CurtailedKwh)
                .Row("Demand unserved", delivery.UnservedKwh))
            .Attach(new Table(
                    "hours", "Every hour", "Start", "Panel (W)", "Turbine (W)", "Demand (W)", "Unserved (W)", "Charge at end (%)",
                    "Controller's estimate (%)")
                .Rows(study.Trace.Index(), at =>
                [
                    new DateTimeOffset(weather.StartUtc.AddHours(at.Index).Ticks, TimeSpan.Zero).ToOffset(weather.UtcOffset),
                    .. Rounded(
                        at.Item.PvW, at.Item.WindW, at.Item.DemandW, at.Item.UnservedW, at.Item.SocPct, at.Item.EstimatedSocPct),
                ]));
    }

    private static IEnumerable<object> Rounded(params float[] values) => values.Select(value => (object)Math.Round(value, 2));

    private static void WorstWeek(Report report, SizingStudy study)
    {
        var (weather, first) = (study.Inputs.Weather, study.WorstWeekStart);
        RunHour[] week = [.. study.Trace.Skip(first).Take(WeekHours)];
        DateTime[] starts = [.. week.Select((_, hour) => weather.StartUtc.AddHours(first + hour))];
        double unservedWh = week.Sum(hour => hour.UnservedW);
        string from = (starts[0] + weather.UtcOffset).ToString(weather.IsTypicalYear ? "d MMMM" : "d MMMM yyyy", null);
        var power = new TimeChart("Power in and out", "W", starts.Select(start => start.AddMinutes(30)), weather.UtcOffset);
        power = study.Best.Design.Turbine is null
            ? power : power.Area("Turbine", week.Select(hour => (double)hour.WindW), Hue.Wind);
        power = study.Best.Design.PvW == 0 ? power : power.Area("Panel", week.Select(hour => (double)hour.PvW), Hue.Sun);
        report.Heading("The worst week")
            .Paragraph($"In the week from {from}, " + (unservedWh > 0
                ? $"{unservedWh:#,0} Wh go unserved, {Words.Percent(unservedWh / week.Sum(hour => hour.DemandW))} of its demand."
                : $"the battery falls to {week.Min(hour => hour.SocPct):0}%, and all the demand is served."))
            .Chart(power.Area("Served", week.Select(hour => (double)hour.DemandW - hour.UnservedW), Hue.Grey, below: true)
                .Area("Unserved", week.Select(hour => (double)hour.UnservedW), Hue.Red, below: true))
            .Chart(new TimeChart("The battery", "State of charge (%)", starts.Select(start => start.AddHours(1)),
                weather.UtcOffset)
            { YMin = 0, YMax = 102, Height = 200 }
                .Line("True", week.Select(hour => (double)hour.SocPct), Hue.Green)
                .Line("The controller's estimate", week.Select(hour => (double)hour.EstimatedSocPct), Hue.Black, dashed: true));
    }

    private static void Spread(Report report, SizingStudy study)
    {
        var (years, real) = (study.ResampledLpsp, study.YearlyLpsp);
        (double, double)[] curve = [.. years.Select((lpsp, rank) => (100.0 * (rank + 1) / years.Count, 100 * lpsp))];
        report.Heading("Other years")
            .Paragraph($"{years.Count} years were drawn from the record, each week from within 15 days of its own date. "
                + $"{years.Count(lpsp => lpsp <= study.TargetLpsp)} of them meet the target. The middle one leaves "
                + $"{Words.Percent(years.Median())} unserved, and eight in ten leave from {Words.Percent(years.Percentile(10))} to "
                + $"{Words.Percent(years.Percentile(90))}."
                + (real.Count < 2 ? " One year cannot show how much whole seasons differ, so the true spread is wider." : ""))
            .Chart(new XyChart("Resampled years, from best to worst", "Share of years (%)",
                "Demand unserved (%)")
            { YMin = 0, Height = 220 }
                .Line("Unserved", curve, Hue.Red)
                .Line("Target", [(0, 100 * study.TargetLpsp), (100, 100 * study.TargetLpsp)], Hue.Black, dashed: true))
            .Attach(new Table("resampled_years", "The chart's points", "Share of years (%)", "Unserved (%)").Rows(curve, point =>
                [point.Item1, point.Item2]));
        if (real.Count > 1)
        {
            var start = study.Inputs.Weather.StartUtc + study.Inputs.Weather.UtcOffset;
            report.Table(
                new Table("years", "The record's own years, of 365 days each", ("From", "yyyy-MM-dd"), ("Unserved (%)", "0.00"))
                .Rows(real.Index(), year =>
                    [DateTime.SpecifyKind(start.AddDays(365 * year.Index), DateTimeKind.Unspecified), 100 * year.Item]));
        }
    }
}
