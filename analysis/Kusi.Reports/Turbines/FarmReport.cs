using Kusi.Analysis.Farms;
using Kusi.Analysis.Tables;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Turbines;

/// <summary>The report of <c>kusi farm</c>.</summary>
public static class FarmReport
{
    public static string Title(IReadOnlyList<Farm> farms) =>
        farms is [var one] ? $"Wind farm: {one.Name}" : $"{farms.Count} wind farms";

    /// <summary>What tells one farm's files from another's.</summary>
    public static string Suffix(IReadOnlyList<Farm> farms, int index) => farms.Count > 1 ? $"_{index + 1}" : "";

    public static IReadOnlyList<Note> Notes(IReadOnlyList<Farm> farms) => [.. farms.SelectMany(farm => farm.Notes).Distinct()];

    public static IReadOnlyList<Figure> Headlines(IReadOnlyList<Farm> farms, Variability variability) => farms is [var one]
        ? [.. FarmSection.Headlines(one), Overall("Capacity factor", variability.Farms[0])]
        : [.. farms.Zip(variability.Farms, (farm, swings) => farm.Fit is { Steps: [.., var last], Simple: { } simple }
            ? new Figure(farm.Name, $"RMSE {last.Judged.Rmse.Show("0.0%")}", $"simple model {simple.Judged.Rmse.Show("0.0%")}")
            : Overall(farm.Name, swings)), Overall("All farms", variability.Total!)];

    public static Report Of(IReadOnlyList<Farm> farms, Variability variability)
    {
        var report = new Report(Title(farms), "Output from coarse wind, and how it varies");
        DataSection.AddWarnings(report, Notes(farms));
        report.Figures(Headlines(farms, variability));
        foreach (var (index, farm) in farms.Index().Where(item => item.Item.Wind is not null))
        {
            new FarmSection(report, farm, Suffix(farms, index)).Add();
        }

        AddVariability(report, farms, variability);
        DataSection.Add(report, [.. farms.SelectMany(farm => farm.Files).DistinctBy(file => file.Name)], Notes(farms));
        return report;
    }

    private static Figure Overall(string label, Swings swings) => new(label, swings.CapacityFactor.Show("0.0%"),
        $"of capacity; hourly steps {swings.OneHour.MostDown.Show("0%")} to {swings.OneHour.MostUp.Show("+0%")}");

    private static void AddVariability(Report report, IReadOnlyList<Farm> farms, Variability variability)
    {
        var drawn = variability.All.TakeLast(8).ToList();
        static IEnumerable<(double, double)> Curve(double[] shares) =>
            Swings.Duration(shares).Select(share => 100 * share).ToArray().ByIndex();
        var whole = drawn[^1];
        string modelled = string.Join(", ", farms.Where(farm => farm.Measured is null).Select(farm => farm.Name));
        report.Heading("Variability")
            .Paragraph((modelled == "" ? "From the measured output."
                : $"Modelled for {modelled}. Reanalysis is smoother than real wind.")
                + (farms.Count == 1 ? "" : farms.All(farm => farm.RatedW > 0)
                ? " The total is weighted by capacity, in the hours that all have."
                    : " Not every capacity is known, so the total weights the farms equally, in the hours that all have."))
            .Chart(drawn.Aggregate(new XyChart("Duration curve", "Time at or above (%)", "Output (% of capacity)") { YMin = 0 },
                (chart, swings) => chart.Line(swings.Name, Curve(swings.Shares), swings == variability.Total ? Hue.Black : null)))
            .Chart(new XyChart($"Steps: {whole.Name}", "Time at or above (%)", "Change (% of capacity)")
                .Line("In 1 h", Curve(whole.OneHour.Changes)).Line("In 4 h", Curve(whole.FourHours.Changes)))
            .Table(new Table("swings", "Steps in output, as shares of capacity", "Farm", "Hours", ("Most up", "0.0%"),
                ("Most down", "0.0%"), ("Time above +5%", "0.0%"), ("Time below −5%", "0.0%")).Rows(
                variability.All.SelectMany(swings =>
                new[] { (swings.Name, Step: swings.OneHour), (swings.Name, Step: swings.FourHours) }), item =>
                [item.Name, item.Step.Hours, item.Step.MostUp, item.Step.MostDown, item.Step.TimeUp, item.Step.TimeDown]));
        if (variability.Pairs.Count > 0)
        {
            report.Table(new Table("correlations", "Correlation between farms", "Farm", "And", ("Apart (km)", "#,0"),
                ("Of output", "0.000"), ("Of hourly steps", "0.000"), "Hours").Rows(variability.Pairs,
                pair => [pair.First, pair.Second, pair.DistanceKm, pair.Output, pair.Changes, pair.Hours]));
        }

        double[][] curves = [.. variability.All.Select(swings => Swings.Duration(swings.Shares))];
        report.Attach(new Table("duration", "Duration curves",
            ["Time at or above (%)", .. variability.All.Select(swings => new Column(swings.Name))])
            .Rows(Enumerable.Range(0, 101), percent => [percent, .. curves.Select(curve => (object)curve[percent])]));
    }
}
