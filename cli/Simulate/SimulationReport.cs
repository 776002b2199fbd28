using Kusi.Control;
using Kusi.Control.Battery;
using Kusi.Reports;
using Kusi.Reports.Charts;
using Kusi.Sim.Runs;

namespace Kusi.Cli.Simulate;

internal static class SimulationReport
{
    public static Report Build(SimulationResult result)
    {
        var (weather, energy) = (result.Plan.Weather, result.Energy);
        var report = new Report("Simulation", $"{SimulationSummary.Period(result)}. Weather: {weather.Label}");
        if (weather.IsSynthetic)
        {
            report.Warning("This weather is synthetic. It shows how the controller behaves, not what a real site would yield.");
        }

        if (SimulationSummary.Danger(result) is { } danger)
        {
            report.Warning(danger);
        }

        double demandWh = energy.LoadWh + energy.UnservedWh;
        report.Figures(
            new Figure("Sun", $"{energy.PvWh:N0} Wh", "into its converter"),
            new Figure("Wind", $"{energy.WindWh:N0} Wh", "into its converter"),
            new Figure("Load", $"{energy.LoadWh:N0} Wh", demandWh > 0 ? $"{energy.LoadWh / demandWh:0.#%} of demand" : "no demand"),
            new Figure("Dump load", $"{energy.DumpWh:N0} Wh", "surplus"),
            new Figure("Battery", $"{result.FinalSocPct:0}%", $"at the end, from {result.Plan.Project.Battery.InitialSocPct:0}%"),
            new Figure("Faults", $"{result.Faults.Count}", string.Join(", ", result.Faults)));
        AddCharts(report, result);
        AddEnergy(report, result);
        AddEvents(report, result);
        return report.Heading("How this was made")
            .Paragraph(
                $"The firmware ran on a virtual ESP32 against a model of the rig, with seed {result.Plan.Seed}; no hardware took part. "
                + $"The charts are means of the {result.ReadingCount:N0} readings that it sent over MQTT, which are in {RunLog.ReadingsFile}. "
                + "The energies, the extremes and the true state of charge are the model's own.")
            .List(weather.Notes.Select(note => note.Text));
    }

    private static void AddCharts(Report report, SimulationResult result)
    {
        var (line, turbine) = (result.Timeline, result.Plan.Project.Turbine);
        var (times, offset) = (line.TimesUtc, result.Plan.Weather.UtcOffset);
        var stages = Enum.GetValues<ChargeStage>().Where(stage => stage != ChargeStage.Equalise || line.Stage.Contains(stage));
        report.Heading("Power")
            .Chart(new TimeChart("Sources above the line, uses below", "W", times, offset) { Height = 340 }
                .Area("Wind", line["wind_w"], Hue.Wind)
                .Area("Sun", line["pv_w"], Hue.Sun)
                .Area("From battery", line["battery_w"].Select(watts => Math.Max(0, -watts)), Hue.Green)
                .Area("Load", line["load_w"], Hue.Red, below: true)
                .Area("To battery", line["battery_w"].Select(watts => Math.Max(0, watts)), Hue.Sky, below: true)
                .Area("Dump load", line["dump_w"], Hue.Grey, below: true))
            .Heading("Battery")
            .Paragraph($"The voltage stayed between {result.MinBatteryV:0.00} and {result.MaxBatteryV:0.00} V.")
            .Chart(new TimeChart("Voltage", "V", times, offset) { Height = 200 }.Line("Battery", line["battery_v"], Hue.Green))
            .Chart(new TimeChart("State of charge", "%", times, offset) { Height = 200 }
                .Line("Controller's estimate", line["soc_pct"], Hue.Green)
                .Line("True", line[Timeline.TrueSocPct], Hue.Grey, dashed: true))
            .Chart(new TimeChart("Charge stage", "", times, offset) { Levels = [.. stages.Select(Names.Of)], Height = 150 }
                .Line("Stage", line.Stage.Select(stage => (double)stage), Hue.Green));
        if (turbine.RatedW == 0)
        {
            return;
        }

        // In still air the ratio is of two numbers that are both near zero.
        var ratio = line["rotor_rpm"].Zip(line["wind_m_s"], (rpm, mps) =>
            mps >= 1 ? rpm * Math.PI / 30 * turbine.RadiusM / mps : double.NaN);
        double bestTsr = turbine.CpCurve.MaxBy(point => point.Cp).Tsr;
        report.Heading("Turbine")
            .Paragraph($"The rotor reached {result.MaxRpm:0} rpm, against a limit of {turbine.MaxRpm:0}. "
                + "In strong wind it is slowed below its best ratio on purpose.")
            .Chart(new TimeChart("Wind at the hub", "m/s", times, offset) { Height = 180, YMin = 0 }
                .Line("Wind", line["wind_m_s"], Hue.Wind))
            .Chart(new TimeChart("Rotor speed", "rpm", times, offset) { Height = 180, YMin = 0 }
                .Line("Rotor", line["rotor_rpm"], Hue.Wind))
            .Chart(new TimeChart("Tip-speed ratio", "", times, offset) { Height = 180, YMin = 0, YMax = 2 * bestTsr }
                .Line("Measured", ratio, Hue.Wind)
                .Line("Best", times.Select(_ => bestTsr), Hue.Grey, dashed: true));
    }

    private static void AddEnergy(Report report, SimulationResult result)
    {
        var energy = result.Energy;
        (string Name, double Wh)[] sources =
        [
            ("Panel", energy.PvWh),
            ("Wind, at the blades", energy.RotorWh),
            ("Taken from the battery", Math.Max(0, -energy.BatteryStoredWh)),
        ];
        (string Name, double Wh)[] uses =
        [
            ("Load", energy.LoadWh),
            ("Stored in the battery", Math.Max(0, energy.BatteryStoredWh)),
            ("Dump load", energy.DumpWh),
            ("Battery heat and gas", energy.BatteryLossWh),
            ("Converter heat", energy.ConverterLossWh),
            ("Generator heat", energy.WindingWh),
            ("Rotor friction", energy.FrictionWh),
            ("Controller's own supply", energy.ControllerWh),
            ("Left in the turning rotor", energy.RotorStoredWh),
        ];
        double totalWh = sources.Sum(source => source.Wh);
        var shown = uses.Where(use => use.Wh >= 0.5).ToList();
        report.Heading("Where each watt-hour went")
            .Paragraph($"Each term is summed on its own, and the two sides differ by {energy.BalanceErrorPct:0.000}%. "
                + $"Demand that went unserved: {energy.UnservedWh:N0} Wh.")
            .Chart(new BarChart("Uses and losses", "Wh", shown.Select(use => use.Name)) { Horizontal = true }
                .Bars("Energy", shown.Select(use => use.Wh), Hue.Green))
            .Table(new Table("energy", "Energy balance", "Side", "Term", ("Energy (Wh)", "#,0.0"), ("Share (%)", "0.0"))
                .Rows(sources.Where(source => source.Wh != 0), source => ["In", source.Name, source.Wh, 100 * source.Wh / totalWh])
                .Rows(uses.Where(use => use.Wh != 0), use => ["Out", use.Name, use.Wh, 100 * use.Wh / totalWh]));
    }

    private static void AddEvents(Report report, SimulationResult result)
    {
        const int MostShown = 50;
        string caption = result.EventCount > MostShown
            ? $"The first {MostShown} of {result.EventCount:N0}; all are in {RunLog.EventsFile}"
            : "As the controller announced them";
        report.Heading("Events").Table(new Table("first_events", caption, ("Local time", "d MMM HH:mm:ss"), "Event", "Detail")
            .Rows(result.Events.Take(MostShown), happening =>
                [happening.TimeUtc + result.Plan.Weather.UtcOffset, happening.Name, happening.Detail]));
    }
}
