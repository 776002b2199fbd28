using Kusi.Grid;
using Kusi.Grid.Files;
using Kusi.Reports;
using Kusi.Reports.Charts;
using static System.FormattableString;

namespace Kusi.Cli.Grid;

internal static class GridReport
{
    private const int WeekH = 168, ReservoirsShown = 6;

    public static Report Of(GridRun run, int? week)
    {
        var (outcome, summary) = (run.Outcome, run.Summary);
        string goal = run.Mode == Mode.Dispatch ? "Dispatch of the given capacities" : "The best wind and PV capacities";
        var report = new Report($"Grid integration: {run.Title}", Invariant($"{goal}, over {outcome.System.Hours:N0} hours"))
            .Figures(Headlines(run));
        if (summary.PenaltyGapPct > 1)
        {
            report.Warning(Invariant($"A better schedule may exist, with a penalty up to {summary.PenaltyGapPct:0.#}% lower."));
        }

        if (!summary.Verdict.Passed)
        {
            report.Warning($"The schedule breaks a constraint: {summary.Verdict.Constraint}.");
        }

        if (run.Notes.Count > 0)
        {
            bool isSynthetic = run.Notes.Any(note => note.Contains("synthetic", StringComparison.OrdinalIgnoreCase));
            report.Notice($"These results rest on {(isSynthetic ? "synthetic series and " : "")}the assumptions listed last.");
        }

        Balance(report, summary);
        Week(report, outcome, week);
        Reservoirs(report, outcome);
        Durations(report, outcome);
        Frontier(report, run);
        ScenarioSection.AddTo(report, run.Scenarios);
        report.Heading("Check and assumptions")
            .Paragraph("A separate checker tested every constraint on the hourly schedule of every plant. "
                + Invariant($"Its penalty is {summary.Verdict.Penalty:N0}, and none can be below {summary.PenaltyBound:N0}. ")
                + "The penalty is the price of shedding, curtailment, unsold export and new capacity. "
                + Invariant($"The objective, {summary.Objective:N0}, is the penalty less the revenue of full export."))
            .List(run.Notes)
            .Attach(ScheduleTables.Grid(outcome))
            .Attach(ScheduleTables.Plants(outcome));
        return report;
    }

    public static Figure[] Headlines(GridRun run)
    {
        var summary = run.Summary;
        return
        [
            new("Wind", Invariant($"{summary.Capacities.WindMw:#,0.#} MW"), Invariant($"{summary.WindCurtailedPct:0.##}% curtailed")),
            new("PV", Invariant($"{summary.Capacities.PvMw:#,0.#} MW"), Invariant($"{summary.PvCurtailedPct:0.##}% curtailed")),
            new("Shed", Energy(summary.ShedMwh), $"of {Energy(summary.DemandMwh)} demand"),
            new("Exported", Energy(summary.ExportMwh), $"{Energy(summary.UnsoldMwh)} more would fit the lines"),
            new("Gap to the bound", Invariant($"{summary.GapPct:0.####}%"),
                Invariant($"{summary.PenaltyGapPct:0.###}% of the penalty")),
            new("Check", summary.Verdict.Passed ? "Passed" : "Failed",
                Invariant($"worst breach {summary.Verdict.MaxViolationMw:0.0e0} MW")),
        ];
    }

    private static string Energy(double mwh) => Math.Max(mwh, 0) switch
    {
        >= 1e6 => Invariant($"{mwh / 1e6:0.##} TWh"),
        >= 1e3 => Invariant($"{mwh / 1e3:0.#} GWh"),
        var small => Invariant($"{small:0.#} MWh"),
    };

    private static DateTime[] Times(GridSystem system, Range hours) =>
        [.. Enumerable.Range(0, system.Hours).Select(hour => system.StartUtc.AddHours(hour)).Take(hours)];

    private static void Balance(Report report, Summary summary)
    {
        (string Name, int Side, double Mwh, Hue Hue)[] parts =
        [
            ("Must-run", 0, summary.MustRunMwh, Hue.Grey), ("Hydro", 0, summary.HydroMwh, Hue.Sky),
            ("Wind", 0, summary.WindMwh, Hue.Wind), ("PV", 0, summary.PvMwh, Hue.Sun),
            ("Demand served", 1, summary.DemandMwh - summary.ShedMwh, Hue.Black), ("Export", 1, summary.ExportMwh, Hue.Green),
            ("Curtailed", 2, summary.WindCurtailedMwh + summary.PvCurtailedMwh, Hue.Purple),
            ("Spilled", 2, summary.SpillMwh, Hue.Red),
        ];
        string[] sides = ["Supply", "Use", "Lost"];
        var chart = new BarChart("Energy balance", "GWh", sides) { Stacked = true, Horizontal = true, Height = 200 };
        Array.ForEach(parts, part =>
            chart.Bars(part.Name, sides.Select((_, side) => side == part.Side ? part.Mwh / 1000 : 0), part.Hue));
        report.Heading("Energy").Chart(chart).Table(new Table("energy", "Energy balance", "Side", "Part", ("GWh", "#,0.###"))
            .Rows(parts, part => [sides[part.Side], part.Name, Math.Max(part.Mwh, 0) / 1000])
            .Row("Unmet", "Demand shed", Math.Max(summary.ShedMwh, 0) / 1000)
            .Row("Unmet", "Export not sold", Math.Max(summary.UnsoldMwh, 0) / 1000));
    }

    private static void Week(Report report, Outcome outcome, int? chosen)
    {
        var (system, curtailed, shed) = (outcome.System, outcome.CurtailedMw, outcome.Schedule.ShedMw);
        int week = chosen ?? 1 + Enumerable.Range(0, Math.Max(system.Hours / WeekH, 1))
            .MaxBy(each => Math.Round(curtailed.Zip(shed, (a, b) => a + b).Skip(each * WeekH).Take(WeekH).Sum()));
        var hours = ((week - 1) * WeekH)..Math.Min(week * WeekH, system.Hours);
        var chart = new TimeChart($"Week {week}", "MW", Times(system, hours), system.UtcOffset) { Height = 340, YMin = 0 };
        report.Heading("A week's dispatch").Chart(chart
            .Area("Must-run", system.MustRunMw[hours], Hue.Grey)
            .Area("Hydro", outcome.HydroMw[hours], Hue.Sky)
            .Area("Wind", outcome.WindMw[hours], Hue.Wind)
            .Area("PV", outcome.PvMw[hours], Hue.Sun)
            .Area("Shed", shed[hours], Hue.Red)
            .Area("Curtailed", curtailed[hours], Hue.Purple)
            .Line("Demand", system.DemandMw[hours], Hue.Black)
            .Line("Demand and export", system.DemandMw.Zip(outcome.ExportMw, (a, b) => a + b).Take(hours), Hue.Black, dashed: true));
    }

    private static void Reservoirs(Report report, Outcome outcome)
    {
        var system = outcome.System;
        var plants = system.Plants.Zip(outcome.Schedule.Plants).ToList();
        var largest = plants.Where(pair => pair.First.ReservoirMwh > 0).OrderByDescending(pair => pair.First.ReservoirMwh)
            .Take(ReservoirsShown).ToList();
        report.Heading("Reservoirs");
        if (largest.Count > 0)
        {
            var chart = new TimeChart("The largest reservoirs", "% full", Times(system, ..), system.UtcOffset) { YMin = 0, YMax = 102 };
            largest.ForEach(pair =>
                chart.Line(pair.First.Name, pair.Second.LevelMwh.Select(mwh => 100 * mwh / pair.First.ReservoirMwh)));
            report.Chart(chart);
        }

        report.Table(new Table(
                "plants", "Hydro plants", "Plant", "Capacity (MW)", ("Output (GWh)", "#,0.0"), ("Capacity factor (%)", "0"),
                ("Spill (GWh)", "#,0.0"), ("Reservoir (GWh)", "#,0.0"), ("Lowest (%)", "0"), ("Highest (%)", "0"))
            .Rows(plants, pair =>
            [
                pair.First.Name, pair.First.CapacityMw, pair.Second.OutputMw.Sum() / 1000,
                100 * pair.Second.OutputMw.Average() / pair.First.CapacityMw,
                Math.Max(pair.Second.SpillMw.Sum(), 0) / 1000, pair.First.ReservoirMwh / 1000,
                100 * Math.Max(pair.Second.LevelMwh.Min(), 0) / pair.First.ReservoirMwh,
                100 * pair.Second.LevelMwh.Max() / pair.First.ReservoirMwh,
            ]));
    }

    private static void Durations(Report report, Outcome outcome)
    {
        static XyChart Curve(string name, double[] mw, Hue hue) =>
            new XyChart($"{name} duration curve", "Hours at or above", "MW") { YMin = 0, YMax = Math.Max(1.05 * mw.Max(), 1) }
                .Line(name, mw.OrderDescending().Select((value, rank) => (rank + 1.0, value)), hue);
        double[] curtailed = outcome.CurtailedMw;
        report.Heading("Curtailment and export");
        if (curtailed.Max() > Verdict.ToleranceMw)
        {
            report.Chart(Curve("Curtailment", curtailed, Hue.Purple));
        }
        else
        {
            report.Paragraph("Nothing is curtailed in any hour.");
        }

        if (outcome.System.Lines.Count > 0)
        {
            report.Chart(Curve("Export", outcome.ExportMw, Hue.Green));
        }
    }

    private static void Frontier(Report report, GridRun run)
    {
        if (run.Frontier.Count == 0)
        {
            return;
        }

        report.Heading("Frontier")
            .Paragraph("The best PV capacity beside each wind capacity. "
                + "Below the line more PV lowers the penalty, and above it more PV raises it. "
                + "The points come from coarse plans, with no hourly schedule.")
            .Chart(new XyChart("Wind and PV that the system can take", "Wind (MW)", "PV (MW)") { YMin = 0 }
                .Line("Frontier", run.Frontier.Select(point => (point.Capacities.WindMw, point.Capacities.PvMw)), Hue.Blue)
                .Points("This run", [(run.Summary.Capacities.WindMw, run.Summary.Capacities.PvMw)], Hue.Red))
            .Table(new Table("frontier", "The frontier", ("Wind (MW)", "#,0"), ("PV (MW)", "#,0"), ("Penalty, at least", "#,0"))
                .Rows(run.Frontier, point => [point.Capacities.WindMw, point.Capacities.PvMw, point.Penalty]));
    }
}
