using Kusi.Analysis;
using Kusi.Reports;
using Kusi.Reports.Charts;
using Kusi.Sim.Scenarios;

namespace Kusi.Cli.Bench;

internal static class BenchReport
{
    // Past this, as with a thousand random days, only the misses are drawn.
    private const int MostDrawn = 250;

    public static Report Build(IReadOnlyList<Verdict> verdicts)
    {
        var report = new Report("Control bench", "The control code in closed loop with a model of the rig. No hardware took part.")
            .Notice($"{Scorecard.Tally(verdicts)}.");
        var scorecard = new Table("scorecard", "The worst over each scenario's seeds", "Scenario", "Metric", ("Value", "0.###"),
            "Target", ("Textbook P&O", "0.###"), "Result");
        foreach (var verdict in verdicts.OrderBy(verdict => verdict.Passed))
        {
            string name = verdict.Scenario.Name;
            scorecard.Rows(Scorecard.Notable(verdict), check =>
                [name, EnumWords.Of(check.Expected.Metric), check.Value, Scorecard.Target(check.Expected), check.Baseline,
                    Scorecard.Result(check.Passed, check.IsKnownMiss)]);
            if (verdict.Faults.Count > 0 || !verdict.FaultsAsExpected || !Scorecard.Notable(verdict).Any())
            {
                scorecard.Row(name, "faults", null, Scorecard.Faults(verdict), null, Scorecard.Result(verdict.FaultsAsExpected));
            }
        }

        report.Paragraph("Every run is also held to the standing limits on battery voltage, rotor speed, converter current and "
                + "outputs. They are listed only when broken.")
            .Table(scorecard)
            .Heading("Runs");
        foreach (var verdict in verdicts.Where(verdict => verdicts.Count <= MostDrawn || !verdict.Passed)
            .OrderBy(verdict => verdict.Passed).Take(MostDrawn))
        {
            report.Subheading($"{verdict.Scenario.Name}: {Scorecard.Result(verdict)}")
                .Paragraph($"{verdict.Scenario.Title}. Faults: {Scorecard.Faults(verdict)}.");
            Draw(report, verdict);
        }

        return report;
    }

    private static void Draw(Report report, Verdict verdict)
    {
        var trace = verdict.Trace;
        var (unit, unitS) = trace[^1].TimeS switch { > 3 * 86400 => ("days", 86400), > 7200 => ("hours", 3600), _ => ("seconds", 1) };
        void Chart(string title, string label, params (string Name, Func<TracePoint, double> Value, Hue Hue, bool Dashed)[] series)
        {
            var chart = new XyChart(title, unit, label) { Height = 170 };
            foreach (var (name, value, hue, dashed) in series.Where(line => trace.Any(point => line.Value(point) > 0)))
            {
                chart.Line(name, trace.Select(point => (point.TimeS / unitS, value(point))), hue, dashed);
            }

            report.Chart(chart);
        }

        bool Scores(Metric metric) => verdict.Scenario.Expect.Any(expected => expected.Metric == metric);
        if (Scores(Metric.SocRmsPoints))
        {
            Chart("State of charge", "%", ("Estimate", p => p.SocPct, Hue.Green, false), ("True", p => p.TrueSocPct, Hue.Grey, true));
            return;
        }

        Chart(
            "Power",
            "W",
            ("Sun", p => p.SolarW, Hue.Sun, false),
            ("Wind", p => p.WindW, Hue.Wind, false),
            ("Sun at best", p => p.BestSolarW, Hue.Grey, true),
            ("Wind at best", p => p.BestWindW, Hue.Sky, true),
            ("Load", p => p.LoadW, Hue.Red, false),
            ("Dump load", p => p.DumpW, Hue.Purple, false));
        if (Scores(Metric.MaxRpm) || Scores(Metric.WindCapturePct))
        {
            Chart("Rotor speed", "rpm", ("Rotor", p => p.Rpm, Hue.Wind, false));
        }

        if (!Scores(Metric.SolarCapturePct) && !Scores(Metric.WindCapturePct))
        {
            Chart("Battery voltage", "V", ("Battery", p => p.BatteryV, Hue.Green, false));
        }
    }
}
