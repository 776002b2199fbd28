using Kusi.Analysis.Complementarity;
using Kusi.Reports.Charts;

namespace Kusi.Reports.Resource;

/// <summary>The complementarity of any two or three series, as a page.</summary>
public static class ComparisonReport
{
    private static readonly string[] Letters = ["A", "B", "C"];
    private static readonly Hue[] Hues = [Hue.Orange, Hue.Blue, Hue.Green];

    public static Report Of(Comparison comparison)
    {
        var report = new Report("Complementarity", "How well the sources fill in for each other")
            .List(comparison.Series.Select((series, i) => $"{Letters[i]}{(i == 0 ? ", the base," : "")} is {series.Name}"))
            .Figures(Headlines(comparison));
        DataSection.AddWarnings(report, comparison.Notes);
        PairSection.AddCorrelations(report.Heading("Correlation"), "correlations",
            comparison.Pairs.Select(
                pair => ($"{Letters[pair.First]} and {Letters[pair.Second]}", (Correlations?)pair.Study.Correlations)));
        if (comparison.ThreeSources is { } three)
        {
            PairSection.AddThreeSources(report, three);
        }

        if (comparison.HydroBase is { } hydroBase)
        {
            HydroBaseSection.Add(report, hydroBase, Letters);
        }

        (string, double[], Hue) Series(int i) => (Letters[i], comparison.Series[i].CapacityFactors, Hues[i]);
        foreach (var (first, second, study) in comparison.Pairs)
        {
            report.Heading($"{Letters[first]} with {Letters[second]}");
            PairSection.Add(
                report, $"_{Letters[first]}{Letters[second]}", study, Series(first), Series(second), comparison.LocalStart);
        }

        DataSection.Add(
            report, [.. comparison.Series.Select(series => series.File).DistinctBy(file => file.Name)], comparison.Notes);
        return report;
    }

    /// <summary>The figures that sum up the base against the second series.</summary>
    public static IEnumerable<Figure> Headlines(Comparison comparison)
    {
        var pair = comparison.Pairs[0].Study;
        var (hourly, daily) = (pair.Correlations.Hourly, pair.Correlations.Daily);
        yield return new("Hourly Pearson", hourly.Pearson.Show("+0.000;−0.000"),
            $"{Correlation.InWords(hourly.Pearson)}, over {hourly.Count} hours");
        yield return new("Daily Pearson", daily.Pearson.Show("+0.000;−0.000"), Correlation.InWords(daily.Pearson));
        yield return new("Stability coefficient", pair.Stability.Coefficient.Show("0.000"), $"over {pair.Stability.Days} days");
        yield return new("Smoothest mix", pair.Mix.SmoothestShare.Show("0%"), "of capacity from the second series");
        if (comparison.ThreeSources is { } three)
        {
            yield return new("Three-source index", three.Hourly.Show("0.0%"), "67% if unrelated");
        }
    }
}
