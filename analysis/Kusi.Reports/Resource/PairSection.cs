using Kusi.Analysis.Complementarity;
using Kusi.Analysis.Weather;
using Kusi.Reports.Charts;

namespace Kusi.Reports.Resource;

/// <summary>How two or three series complement each other.</summary>
internal static class PairSection
{
    private const string Signed = "+0.000;-0.000;0.000";

    public static void AddCorrelations(Report report, string name, IEnumerable<(string Name, Correlations? Scales)> pairs)
    {
        var table = new Table(name, "Correlations", "Of", "By", ("Pearson", Signed), ("Spearman", Signed), ("Kendall", Signed),
            "Pairs", "Pearson shows");
        foreach (var (pair, scales) in pairs.Where(pair => pair.Scales is not null))
        {
            (string Name, Correlation Value)[] rows = [("Hour", scales!.Hourly), ("Day", scales.Daily), ("Month", scales.Monthly)];
            table.Rows(rows, row => [pair, row.Name, row.Value.Pearson, row.Value.Spearman, row.Value.Kendall, row.Value.Count,
                Correlation.InWords(row.Value.Pearson)]);
        }

        report.Paragraph("A negative coefficient means that one source is strong when the other is weak. "
            + "The hours show the cycle of day and night, the days show the weather, and the months show the seasons.").Table(
                table);
    }

    /// <param name="suffix">Sets this pair's CSV files apart from another's.</param>
    public static void Add(
        Report report, string suffix, PairStudy pair, (string Name, double[] Hourly, Hue Hue) first,
            (string Name, double[] Hourly, Hue Hue) second, DateTime localStart)
    {
        var (a, b) = (Pattern.Of(first.Hourly, localStart), Pattern.Of(second.Hourly, localStart));
        var (mix, stability) = (pair.Mix, pair.Stability);
        double share = mix.SmoothestShare;
        report.Chart(new XyChart("Mean output by time of day", "Local time (h)", "% of capacity") { YMin = 0, Height = 220 }
                .Line(first.Name, a.ByHour.Centred(100), first.Hue).Line(second.Name, b.ByHour.Centred(100), second.Hue))
            .Chart(new BarChart("Mean output by month", "% of capacity", Wording.Months) { Height = 220 }
                .Bars(first.Name, a.ByMonth.Select(mean => 100 * mean), first.Hue).Bars(
                    second.Name, b.ByMonth.Select(mean => 100 * mean), second.Hue))
            .Subheading("The smoothest mix")
            .Figures(
                new Figure("Smoothest mix", share.Show("0%"), $"{second.Name}, by capacity"),
                new Figure("Output given up", mix.Loss.Show("0%"), "against the better source alone"),
                new Figure("Hiatus ratio", mix.HiatusRatio.Show(
                    "0.00"), "hours under 10% of capacity, against the better source alone"),
                new Figure("Stability coefficient", stability.Coefficient.Show("0.000"),
                    $"share of the daily swing of {first.Name} that equal capacities remove; {stability.Days} days, "
                        + $"{stability.SkippedDays} skipped"))
            .Chart(new XyChart(
                "Variation of the hourly output", $"{second.Name} (% of capacity)", "Deviation ÷ mean")
            { YMin = 0, Height = 220 }
                .Line("", Enumerable.Range(0, 101).Select(percent => ((double)percent, mix.VariationAt(percent / 100.0))),
                    Hue.Green)
                .Points("", [(100 * share, mix.VariationAt(share))], Hue.Black))
            .Table(new Table($"together_by_month{suffix}", "Hour by hour within each month", "Month", ("Pearson", Signed),
                ("Spearman", Signed), ("Kendall", Signed),
                ("Stability", "0.000")).Rows(pair.Correlations.WithinMonths.Index().Where(month => month.Item.Count >= 24), month =>
                [Wording.Months[month.Index], month.Item.Pearson, month.Item.Spearman, month.Item.Kendall,
                    stability.ByMonth[month.Index]]))
            .Subheading("Spells with neither")
            .Paragraph($"The longest that both stay under a tenth of their capacity is {Longest(pair.IdleSpells)} h, against "
                + $"{pair.BaseIdleHours} h for {first.Name} alone. "
                + (pair.BaseLeanDays == 0
                    ? $"{first.Name} has no day under half of its usual output."
                    : $"The longest that both give under half of a usual day is {Longest(pair.LeanSpells) / 24} d, against "
                        + $"{pair.BaseLeanDays} d.")
                + " A battery has to bridge these spells.");
        if (pair.IdleSpells.Count + pair.LeanSpells.Count > 0)
        {
            report.Table(new Table($"spells{suffix}", "The longest spells", "Both sources", "From (local time)", "Hours")
                .Rows(pair.IdleSpells, spell => ["Under a tenth of capacity", spell.Start, spell.Hours])
                .Rows(pair.LeanSpells, spell => ["Under half of a usual day", spell.Start, spell.Hours]));
        }
    }

    public static void AddThreeSources(Report report, ThreeSources three) => report.Subheading("All three sources")
        .Paragraph("The index κ is 0% when all three rise and fall together, 67% when they are unrelated, and 100% when they "
            + "offset each other as far as three can.")
        .Table(new Table("three_sources", "The three-source index", "Of", ("κ (%)", "0.0"))
            .Row("All hours", 100 * three.Hourly).Row("Daily means", 100 * three.Daily).Row("Monthly means", 100 * three.Monthly)
            .Rows(three.WithinMonths.Index().Where(month => double.IsFinite(month.Item)),
                month => [$"Hours in {Wording.Months[month.Index]}", 100 * month.Item]));

    private static int Longest(IReadOnlyList<Spell> spells) => spells.Count > 0 ? spells[0].Hours : 0;
}
