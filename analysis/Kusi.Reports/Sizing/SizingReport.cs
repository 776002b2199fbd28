using Kusi.Analysis.Economics;
using Kusi.Analysis.Sizing;
using Kusi.Reports.Charts;

namespace Kusi.Reports.Sizing;

/// <summary>The sizing report: what to buy first, and then why.</summary>
public static class SizingReport
{
    public const string ProjectFile = "project.toml";
    private const double ChartedLpsp = 0.15;

    public static Report Of(SizingStudy study, Words words)
    {
        var report = new Report("What to buy", study.Inputs.Weather.Label).Notice(words.Recommendation);
        foreach (var note in study.Notes.Where(note => note.IsWarning))
        {
            report.Warning(note.Text);
        }

        report.Figures(Headlines(study, words)).Heading("Shopping list").Table(ShoppingList(study, words))
            .Paragraph(
                $"{ProjectFile}, beside this page, describes this system for kusi simulate and kusi device set, and "
                + "holds the prices to edit. The list leaves out cable, fuses and mounts.");
        SideBySide(report, study, words);
        CostAgainstReliability(report, study, words);
        WeatherSections.Add(report, study);
        Sensitivity(report, study, words);
        MoneySection.Add(report, study, words);
        DemandSections.Add(report, study, words);
        Method(report, study, words);
        return report;
    }

    public static Figure[] Headlines(SizingStudy study, Words words)
    {
        var (best, finance, rule) = (study.Best, study.Inputs.Project.Economics, study.RuleOutcomes[0]);
        return
        [
            new("To buy", words.Money(best.Investment), "installed"),
            new("Lifetime cost", words.Money(best.Npc), $"{finance.Years} years at {finance.DiscountPct:0.##}%"),
            new("Cost per kWh", words.Money(study.Appraisal.CostPerKwh),
                $"the grid: {words.Money(study.Inputs.Project.Prices.GridPerKwh)}"),
            new("Demand unserved", Words.Percent(best.Lpsp), $"target: {Words.Percent(study.TargetLpsp)}"),
            new("Lights out", $"{best.Delivery.OutageHours:#,0} h a year", $"days affected: {best.Delivery.OutageDays:0}"),
            new("Rule of thumb", words.Money(rule.Npc), $"lifetime, with {Words.Percent(rule.Lpsp)} unserved"),
        ];
    }

    private static Table ShoppingList(SizingStudy study, Words words)
    {
        var (design, system) = (study.Best.Design, study.System);
        var settings = system.ToControlSettings();
        double azimuthDeg = system.Pv.AzimuthDeg ?? study.Inputs.Weather.Location.EquatorAzimuthDeg;
        string facing = azimuthDeg switch { 0 or 360 => "north", 180 => "south", _ => $"{azimuthDeg:0}° from north" };
        double dumpW = Math.Pow(1.2 * system.Battery.NominalV, 2) / system.DumpResistanceOhm;
        string What(Part part) => part switch
        {
            Part.Panel =>
                $"{design.PvW:#,0.#} W, {system.Pv.VocV:0.#} V open circuit, tilted {design.TiltDeg:0.#}° facing {facing}",
            Part.Turbine => $"{design.Turbine!.Name}, with a dump load of {dumpW:#,0} W ({system.DumpResistanceOhm:0.##} Ω)",
            Part.Tower => $"{design.TowerM:0.#} m",
            Part.Battery => words.Battery(design),
            Part.Inverter => $"{design.InverterW:#,0} W",
            Part.Controller => $"{settings.SolarMaxA.Value:0} A solar, {settings.LoadMaxA.Value:0} A load",
            _ => "",
        };
        return new Table("shopping_list", "The recommended system", "Part", "What", ($"Price ({words.Currency})", "#,0"),
            ("Lasts (years)", "0.#"))
            .Rows(study.Best.Parts, part =>
                [$"{part.Part}", What(part.Part), part.Price, part.Part == Part.Installation ? null : part.LifeYears])
            .Row("Total", "", study.Best.Investment, null);
    }

    private static void SideBySide(Report report, SizingStudy study, Words words)
    {
        var table = new Table("kinds", "The best of each kind",
            ["", .. study.ByKind.Select(one => new Column(Words.Name(one.Design.Kind)))]);
        void Row(string name, Func<Outcome, object?> cell) => table.Row([name, .. study.ByKind.Select(cell)]);
        Row("Meets the target", one => words.Meets(one) ? "yes" : "no");
        Row($"Lifetime cost ({words.Currency})", one => Math.Round(one.Npc));
        Row($"To buy ({words.Currency})", one => Math.Round(one.Investment));
        Row("Unserved (%)", one => 100 * one.Lpsp);
        Row("Lights out (h a year)", one => Math.Round(one.Delivery.OutageHours));
        Row("Panel (W)", one => one.Design.PvW > 0 ? one.Design.PvW : null);
        Row("Tilt (°)", one => one.Design.PvW > 0 ? one.Design.TiltDeg : null);
        Row("Turbine (W)", one => one.Design.Turbine?.RatedW);
        Row("Tower (m)", one => one.Design.Turbine is null ? null : one.Design.TowerM);
        Row("Battery (Ah)", one => one.Design.BatteryAh);
        Row("Chemistry", one => Words.Name(one.Design.Chemistry).Split(' ')[0]);
        Row("Sun taken (kWh a year)", one => Math.Round(one.Delivery.PvKwh));
        Row("Wind taken (kWh a year)", one => Math.Round(one.Delivery.WindKwh));
        Row("Dumped or not taken (kWh a year)", one => Math.Round(one.Delivery.DumpKwh + one.Delivery.CurtailedKwh));
        report.Heading("Sun, wind or both").Notice(words.TurbineVerdict).Table(table);
    }

    private static void CostAgainstReliability(Report report, SizingStudy study, Words words)
    {
        double widest = Math.Max(ChartedLpsp, 1.5 * Math.Max(study.Best.Lpsp, study.TargetLpsp)), dearest = 3 * study.Best.Npc;
        var chart = new XyChart("The cheapest system of each kind, as screened", "Demand unserved (%)",
            $"Lifetime cost ({words.Currency})");
        foreach (var kind in study.Frontier.Where(point => point.Lpsp <= widest && point.Npc <= dearest).GroupBy(point =>
            point.Kind))
        {
            var hue = kind.Key switch { SystemKind.SolarOnly => Hue.Sun, SystemKind.WindOnly => Hue.Wind, _ => Hue.Green };
            chart.Line(Words.Name(kind.Key), kind.Select(point => (100 * point.Lpsp, point.Npc)), hue);
        }

        report.Heading("Cost against reliability")
            .Chart(chart.Points(study.MeetsTarget ? "Recommended" : "Nearest", [(100 * study.Best.Lpsp, study.Best.Npc)],
                Hue.Black))
            .Table(new Table(
                    "targets", "The cheapest system for other targets, under the firmware", ("Target (%)", "0.###"),
                    ("Unserved (%)", "0.00"),
                    ($"Lifetime cost ({words.Currency})", "#,0"), "System")
                .Rows(study.Alternatives, one =>
                    [100 * one.TargetLpsp, 100 * one.Best.Lpsp, one.Best.Npc,
                        Nearest(one.Best, one.TargetLpsp) + Words.Brief(one.Best.Design)]))
            .Attach(new Table("frontier", "The chart's points", "Kind", "Unserved (%)", $"Lifetime cost ({words.Currency})")
                .Rows(study.Frontier, point => [Words.Name(point.Kind), 100 * point.Lpsp, point.Npc]));
    }

    private static string Nearest(Outcome outcome, double targetLpsp) => outcome.Lpsp > targetLpsp ? "Not met. Nearest: " : "";

    private static void Sensitivity(Report report, SizingStudy study, Words words) => report.Heading("If the inputs are wrong")
        .Paragraph("Each row changes one input. The first two numbers are for the system above, and the rest for the "
            + "one that would then be best.")
        .Table(new Table(
                "sensitivity", "Sensitivity", "Change", ("Unserved (%)", "0.00"), ($"Lifetime cost ({words.Currency})", "#,0"),
                ($"Best then ({words.Currency})", "#,0"), "Best system then")
            .Row("None", 100 * study.Best.Lpsp, study.Best.Npc, study.Best.Npc, Words.Brief(study.Best.Design))
            .Rows(study.Sensitivities, one =>
            [
                one.Change, 100 * one.Recommended.Lpsp, one.Recommended.Npc, one.Best.Npc,
                Nearest(one.Best, study.TargetLpsp) + (one.Best.Design == study.Best.Design
                    ? "The same" : Words.Brief(one.Best.Design)),
            ]));

    private static void Method(Report report, SizingStudy study, Words words)
    {
        var (space, effort, project) = (study.Space, study.Effort, study.Inputs.Project);
        static string Range(IReadOnlyList<double> sizes, string unit) => sizes.Count <= 6
            ? $"{string.Join(", ", sizes.Select(size => $"{size:0.#}"))}{unit}"
            : $"{sizes.Count} sizes from {sizes[0]:#,0.#} to {sizes[^1]:#,0.#}{unit}";
        report.Heading("How this was found")
            .Paragraph($"An hourly energy balance screened {effort.Candidates:N0} systems over "
                + $"{study.Inputs.Weather.Hours.Count:N0} hours. The {effort.FirmwareRuns} most promising then ran in five-minute "
                + "steps under the controller's own charge and load logic. Every figure here comes from that second step, but "
                + "for the chart of cost against reliability.")
            .List(
            [
                $"Panels: {Range(space.PvW, " W")}, tilted {Range(space.TiltDeg, "°")}.",
                space.Turbines.Count == 0 ? "No turbine."
                    : $"Turbines: none, {string.Join(", ", space.Turbines.Select(turbine => turbine.Name))}; "
                        + $"towers of {Range(space.TowerM, " m")}.",
                $"Batteries: {Range(space.BatteryAh, " Ah")}; {string.Join(", ", space.Chemistries.Select(Words.Name))}.",
                space.InverterW is [0] ? "No inverter: the household runs on DC."
                    : $"Inverters: {Range(space.InverterW, " W")}, {project.Inverter.EfficiencyPct:0.#}% efficient, drawing "
                        + $"{project.Inverter.IdlePct:0.#}% of their rating while anything is on.",
                $"The panel loses {project.Sizing.PvLossPct:0.#}% to dirt and wiring, the battery has "
                    + $"{project.Sizing.BatteryHealthPct:0.#}% of its capacity, and "
                    + $"the controller itself draws {study.Best.Delivery.ControllerKwh / 8.76:0.0} W.",
                $"The wind has {project.Site.TurbulenceIntensity:0%} turbulence and a shear exponent of "
                    + $"{project.Site.ShearExponent}.",
                .. study.Notes.Where(note => !note.IsWarning).Select(note => note.Text),
            ])
            .Attach(new Table(
                    "finalists", "The finalists, as screened and under the firmware", "Kind", "System", "Inverter (W)",
                    "Screened unserved (%)",
                    "Unserved (%)", $"Screened lifetime cost ({words.Currency})", $"Lifetime cost ({words.Currency})")
                .Rows(study.Finalists, one =>
                [
                    Words.Name(one.Outcome.Design.Kind), Words.Brief(one.Outcome.Design), one.Outcome.Design.InverterW,
                    100 * one.ScreenedLpsp, 100 * one.Outcome.Lpsp, one.ScreenedNpc, one.Outcome.Npc,
                ]));
    }
}
