using Kusi.Analysis.Complementarity;
using Kusi.Reports.Charts;

namespace Kusi.Reports.Resource;

/// <summary>Three sources by year, month and day, and the best split of wind and sun on a hydro base.</summary>
internal static class HydroBaseSection
{
    public static void Add(Report report, HydroBaseStudy study, string[] letters)
    {
        static Table Indices(string period, string format, IEnumerable<PeriodIndex> rows) => new Table(
            $"index_by_{period}", $"Kendall's tau and the three-source index by {period}", ("From", format),
            ("Wind, sun", "0.000"), ("Hydro, wind", "0.000"), ("Hydro, sun", "0.000"), ("Index (%)", "0.0"), "Most opposed pair")
            .Rows(rows, row => [row.Start, row.WindSun, row.HydroWind, row.HydroSun, 100 * row.Kappa,
                Correlation.InWords(Math.Min(row.WindSun, Math.Min(row.HydroWind, row.HydroSun)))]);
        report.Heading("Wind and sun on a hydro base")
            .Paragraph($"{letters[study.Hydro]} is taken as hydro, {letters[study.Wind]} as wind and {letters[study.Sun]} as sun. "
                + $"{study.Days.Count(day => double.IsNaN(day.Kappa))} of {study.Days.Count} days have no index, because a source "
                + $"is level all day. The others average {study.MeanDayKappa.Show("0.0%")}.")
            .Table(Indices("year", "yyyy", study.Years));
        var months = Indices("month", "yyyy-MM", study.Months);
        (study.Months.Count <= 24 ? report.Table(months) : report.Attach(months)).Attach(Indices("day", "yyyy-MM-dd", study.Days));
        if (study.Splits.Count == 0)
        {
            report.Warning("The three sources have no output in the same hours, so there is no best split.");
            return;
        }

        IEnumerable<(double, double)> Line(Func<Split, double> y) => study.Splits.Select(at => (100 * at.Share, 100 * y(at)));
        report.Paragraph($"The best split leaves the least variation in {(study.FollowsLoad ? "the given" : "a level")} demand "
                + "less supply. Hydro runs as the river does, with no reservoir.")
            .Chart(new XyChart("Variation of the residual load", "Energy from wind and sun (%)", "% of mean demand") { YMin = 0 }
                .Line("Best split", Line(split => split.Residual), Hue.Green)
                .Line("All wind", Line(split => split.ResidualAllWind), Hue.Wind, dashed: true)
                .Line("All sun", Line(split => split.ResidualAllSun), Hue.Sun, dashed: true))
            .Table(new Table("best_split", "The best split as the share of wind and sun grows", "Wind and sun (% of energy)",
                ("Wind (% of that)", "0.0"), ("Sun (% of that)", "0.0"), ("Wind (% of their capacity)", "0.0"),
                    ("Residual (%)", "0.0"))
                .Rows(study.Splits, split => [100 * split.Share, 100 * split.WindShare, 100 - 100 * split.WindShare,
                    100 * split.WindCapacityShare, 100 * split.Residual]));
    }
}
