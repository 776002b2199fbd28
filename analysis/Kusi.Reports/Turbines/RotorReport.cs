using Kusi.Analysis.Rotor;
using Kusi.Reports.Charts;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Turbines;

/// <summary>The report of <c>kusi rotor</c>.</summary>
public static class RotorReport
{
    private const string Ratio = "Tip-speed ratio";

    public static string Title(RotorDesign design) =>
        $"Rotor for {design.Brief.PowerW.Show("#,0.# W")} at {design.Brief.RatedWindMps.Show("0.#")} m/s";

    public static IReadOnlyList<Figure> Headlines(RotorDesign design) =>
    [
        new("Radius", design.Brief.RadiusM.Show("0.00 m"), $"for Cp {design.Brief.AssumedCp.Show("0.###")} in air of "
            + $"{design.Brief.AirDensityKgM3.Show("0.0##")} kg/m³"),
        new("Speed", $"{design.Brief.Rpm.Show("#,0")} rpm", $"tip-speed ratio {design.Brief.Tsr.Show("0.##")}"),
        new("Gear ratio", $"{design.Brief.GearRatio.Show("0.0#")} : 1", $"to {design.Brief.GeneratorRpm.Show("#,0")} rpm"),
        new("Solidity", design.Blade.Solidity.Show("0.00"), $"{design.Blade.Count} blades of {design.Polar.Name}"),
        new("Reynolds number", (Math.Round(design.Reynolds / 1000) * 1000).Show("#,0"), "at 75% of the radius"),
        new("Best Cp", design.Best.Cp.Show("0.000"),
            $"at ratio {design.Best.Tsr.Show("0.0#")}{(design.Polar.IsApproximate ? ", approximate polar" : "")}"),
        new("Shaft power", design.PowerW.Show("#,0 W"), "calculated, in the rated wind"),
        new("Thrust", design.ThrustN.Show("#,0 N"), "in the rated wind"),
    ];

    public static string Verdict(RotorChecks checks) => "In the thesis's tunnel, " + string.Join("; ", checks.Peaks.Select(peak =>
        $"{peak.Rotor.ToLowerInvariant()} blades reached Cp {peak.MeasuredCp.Show("0.000")}, where this analysis gives an optimal blade "
        + $"{peak.OptimalCp.Show("0.000")} ({(peak.OptimalCp / peak.MeasuredCp - 1).Show("+0%;-0%")})")) + ".";

    public static Report Of(RotorDesign design, RotorChecks checks, TurbineData turbine)
    {
        var report = new Report(Title(design), "An optimal blade, and what it should give");
        DataSection.AddWarnings(report, design.Notes);
        report.Figures(Headlines(design));
        AddBlade(report, design);
        AddPerformance(report, design);
        AddAirfoils(report, design);
        AddChecks(report, design, checks);
        TurbineSection.Add(report, turbine);
        return report;
    }

    private static void AddBlade(Report report, RotorDesign design)
    {
        var stations = design.Blade.Stations;
        report.Heading("The blade")
            .Paragraph($"Each section meets the air at {design.Polar.Best.AngleDeg.Show("0.#")}°, where its lift is greatest "
                + "for its drag. Twist is measured from the plane of rotation. The root adds little power and may be cut "
                + "narrower, though the rotor then starts less readily. Nothing here checks the blade's strength.")
            .Chart(new XyChart("Chord", "Radius (m)", "Chord (mm)") { YMin = 0, Height = 200 }
                .Line("", stations.Select(station => (station.RadiusM, 1000 * station.ChordM))))
            .Chart(new XyChart("Twist", "Radius (m)", "Twist (°)") { Height = 200 }
                .Line("", stations.Select(station => (station.RadiusM, station.TwistDeg))))
            .Table(new Table("blade", "Stations", "Station", ("Radius (mm)", "#,0"), ("Chord (mm)", "#,0"), ("Twist (°)", "0.0"),
                ("Reynolds number", "#,0")).Rows(stations.Index(), item =>
                [item.Index + 1, 1000 * item.Item.RadiusM, 1000 * item.Item.ChordM, item.Item.TwistDeg,
                    design.Brief.ReynoldsAt(item.Item)]));
        if (design.Section is not null)
        {
            report.Link("Full-size templates, tiled for A4 or Letter paper", Templates.PageName)
                .Paragraph($"Each is also whole, for a plotter or a cutter, in {Templates.FileName(1)} to "
                    + $"{Templates.FileName(stations.Count)}.");
        }
    }

    private static void AddPerformance(Report report, RotorDesign design)
    {
        XyChart ByPitch(string title, string label, Func<OperatingPoint, double> value) => design.Curves.Aggregate(
            new XyChart(title, Ratio, label) { YMin = 0 }, (chart, curve) => chart.Line(
                curve[0].PitchDeg == 0 ? "As drawn" : curve[0].PitchDeg.Show("+0°;-0°"),
                curve.Select(point => (point.Tsr, value(point))), curve[0].PitchDeg == 0 ? Hue.Black : null,
                dashed: curve[0].PitchDeg < 0));
        report.Heading("Performance")
            .Paragraph($"At its design ratio the rotor has Cp {design.AtDesign.Cp.Show("0.000")} and a thrust coefficient of "
                + $"{design.AtDesign.Ct.Show("0.00")}. Its torque coefficient at rest is "
                + $"{design.AsDrawn[0].Cq.Show("0.000")}. With no load it runs up to a ratio of "
                + $"{design.RunawayTsr.Show("0.0")}. Pitch turns the whole blade; positive is towards feather.")
            .Chart(ByPitch("Power, by pitch", "Cp", point => point.Cp))
            .Chart(ByPitch("Torque, by pitch", "Cq", point => point.Cq))
            .Chart(ByPitch("Thrust, by pitch", "Ct", point => point.Ct))
            .Table(new Table("pitch", "The best point at each pitch", "Pitch (°)", ("Cp", "0.000"), (Ratio, "0.00"), ("Ct", "0.00"),
                ("Cq at rest", "0.000")).Rows(design.Curves.Select(curve => (Still: curve[0], Best: curve.MaxBy(point => point.Cp))),
                item => [item.Best.PitchDeg, item.Best.Cp, item.Best.Tsr, item.Best.Ct, item.Still.Cq]))
            .Attach(new Table("performance", "Every point, with its loads in the rated wind", "pitch_deg", "tsr", "cp", "cq", "ct",
                "rotor_rpm", "shaft_torque_n_m", "thrust_n").Rows(design.Curves.SelectMany(curve => curve), point =>
                [
                    point.PitchDeg, point.Tsr, point.Cp, point.Cq, point.Ct, design.Brief.Rpm * point.Tsr / design.Brief.Tsr,
                    point.Cq * design.Brief.WindForceN * design.Brief.RadiusM, point.Ct * design.Brief.WindForceN,
                ]));
    }

    private static void AddAirfoils(Report report, RotorDesign design)
    {
        var whole = design.Polar.Extended(design.Blade.AspectRatio).Points;
        var shown = whole.Where(point => point.AngleDeg is >= -20 and <= 90).ToList();
        report.Heading("Airfoils")
            .Table(new Table("airfoils", "Ranked by lift to drag", "Airfoil", ("Lift ÷ drag", "0.0"), ("At (°)", "0.#"),
                ("Cl", "0.00"), ("Reynolds number", "#,0"), "Polar").Rows(design.Ranking, polar =>
                [
                    polar.Name + (polar == design.Polar ? " (used)" : ""), polar.Best.LiftToDrag, polar.Best.AngleDeg, polar.Best.Lift,
                    polar.Reynolds, polar.IsApproximate ? "approximate" : "from file",
                ]))
            .Chart(design.Ranking.Take(8)
                .Aggregate(new XyChart("Lift to drag", "Angle of attack (°)", "Cl ÷ Cd"), (chart, polar) => chart.Line(
                polar.Name, polar.Points.Where(point => point.AngleDeg is >= -5 and <= 20)
                    .Select(point => (point.AngleDeg, point.LiftToDrag)))))
            .Chart(new XyChart($"{design.Polar.Name}, extended past {design.Polar.Points[^1].AngleDeg.Show("0.#")}°",
                "Angle of attack (°)", "Coefficient")
                .Line("Lift", shown.Select(point => (point.AngleDeg, point.Lift)))
                    .Line("Drag", shown.Select(point => (point.AngleDeg, point.Drag))))
            .Attach(new Table("polar", "The polar as used", "alpha", "cl", "cd")
                .Rows(whole, point => [point.AngleDeg, point.Lift, point.Drag]));
    }

    private static void AddChecks(Report report, RotorDesign design, RotorChecks checks)
    {
        var chart = new XyChart("The thesis's rotor: measured and calculated", Ratio, "Cp") { YMin = 0, YMax = 0.62 };
        var inOrder = checks.Tunnel.OrderBy(point => point.Tsr).ToList();
        chart.Line("Glauert's limit", inOrder.Select(point => (point.Tsr, Blade.GlauertLimit(point.Tsr))), Hue.Grey, dashed: true)
            .Line("Optimal blade", inOrder.Select(point => (point.Tsr, point.OptimalCp)), Hue.Black);
        foreach (var (rotor, hue) in checks.Tunnel.GroupBy(point => point.Rotor).Zip([Hue.Orange, Hue.Blue]))
        {
            string pitch = rotor.First().PitchDeg.Show("0°");
            chart.Points($"{rotor.Key} at {pitch}, measured", rotor.Select(point => (point.Tsr, point.MeasuredCp)), hue)
                .Line($"Plain blade at {pitch}", rotor.Select(point => (point.Tsr, point.PlainCp)), hue, dashed: true);
        }

        report.Heading("Checks")
            .Table(new Table("limits", $"From the limit to this rotor, at a ratio of {design.Brief.Tsr.Show("0.##")}", "Rotor",
                ("Cp", "0.0000"))
                .Row("Betz's limit", Blade.BetzLimit).Row("Glauert's optimum, whose wake turns", checks.GlauertCp)
                .Row("The same by this solver: no drag, hub or tip loss", checks.IdealCp).Row("This design", design.AtDesign.Cp))
            .Notice(Verdict(checks))
            .Paragraph("Nothing was adjusted to close that gap. Muchiri (2024) gives no twist, so two blades stand in for the "
                + "real ones: the optimal blade for that brief, and a plain one, untwisted and 300 mm wide, at the tunnel's "
                + "pitch. The tunnel's section is given as 1.2 m square and the rotor as 2.9 m across, so the rotor did not "
                + "stand in free air.")
            .Chart(chart)
            .Attach(new Table("thesis", "The comparison", "rotor", "pitch_deg", "tsr", "measured_cp", "optimal_blade_cp",
                "plain_blade_cp")
                .Rows(checks.Tunnel, point =>
                    [point.Rotor, point.PitchDeg, point.Tsr, point.MeasuredCp, point.OptimalCp, point.PlainCp]));
    }
}
