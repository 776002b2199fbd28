namespace Kusi.Analysis.Projects;

/// <summary>The rotor, its generator and its tower. The defaults are the aluminium rotor of Muchiri (2024).</summary>
public sealed record TurbineSpec
{
    /// <summary>Electrical. 0 means that there is no turbine.</summary>
    public double RatedW { get; init; } = 200;

    public double HubHeightM { get; init; } = 8;

    public double RadiusM { get; init; } = 1.45;

    public double InertiaKgM2 { get; init; } = 10;

    public double FrictionNm { get; init; } = 0.8;

    /// <summary>The friction that grows with speed, per rad/s.</summary>
    public double ViscousFrictionNmS { get; init; } = 0.1;

    /// <summary>Open-circuit volts at the rectifier per rad/s of the rotor, which is also N·m per amp.</summary>
    public double GeneratorVSPerRad { get; init; } = 2.6;

    public double GeneratorOhm { get; init; } = 0.25;

    public double MaxA { get; init; } = 25;

    public double MaxRpm { get; init; } = 120;

    public double CutInMps { get; init; } = 2;

    public double CutOutMps { get; init; } = 15;

    /// <summary>The torque coefficient of the rotor at rest.</summary>
    public double StartingCq { get; init; } = 0.05;

    /// <summary>Smoothed from the thesis's Appendix XIII between ratios 1.55 and 2.96, and assumed outside.</summary>
    public IReadOnlyList<(double Tsr, double Cp)> CpCurve { get; init; } =
    [
        (0.5, 0.035), (1.0, 0.14), (1.25, 0.24), (1.55, 0.36), (1.75, 0.41), (1.9, 0.427),
        (2.05, 0.431), (2.28, 0.424), (2.73, 0.365), (2.96, 0.33), (3.5, 0.2), (4.1, 0),
    ];

    /// <summary>The highest point of <see cref="CpCurve"/>.</summary>
    public (double Tsr, double Cp) Peak => CpCurve.MaxBy(point => point.Cp);

    internal static TurbineSpec Read(TomlSection table)
    {
        var reference = new TurbineSpec();
        var curve = table.Pairs("cp_curve") ?? [.. reference.CpCurve];
        if (curve.Length < 3 || curve[0].X <= 0 || curve.Zip(curve.Skip(1)).Any(pair => pair.First.X >= pair.Second.X)
            || curve.Max(point => point.Y) is < 0.05 or > 0.593)
        {
            throw table.Error(
                "cp_curve", "needs three or more [ratio, Cp] points, with positive rising ratios and a peak from 0.05 to 0.593");
        }

        return new TurbineSpec
        {
            RatedW = table.Number("rated_w", 0, 5000) ?? reference.RatedW,
            HubHeightM = table.Number("hub_height_m", 2, 150) ?? reference.HubHeightM,
            RadiusM = table.Number("radius_m", 0.2, 5) ?? reference.RadiusM,
            InertiaKgM2 = table.Number("inertia_kg_m2", 0.01, 1000) ?? reference.InertiaKgM2,
            FrictionNm = table.Number("friction_n_m", 0, 100) ?? reference.FrictionNm,
            ViscousFrictionNmS = table.Number("viscous_friction_n_m_s", 0, 10) ?? reference.ViscousFrictionNmS,
            GeneratorVSPerRad = table.Number("generator_v_s_per_rad", 0.05, 20) ?? reference.GeneratorVSPerRad,
            GeneratorOhm = table.Number("generator_ohm", 0.02, 20) ?? reference.GeneratorOhm,
            MaxA = table.Number("max_a", 1, 200) ?? reference.MaxA,
            MaxRpm = table.Number("max_rpm", 20, 3000) ?? reference.MaxRpm,
            CutInMps = table.Number("cut_in_m_s", 0.5, 8) ?? reference.CutInMps,
            CutOutMps = table.Number("cut_out_m_s", 5, 40) ?? reference.CutOutMps,
            StartingCq = table.Number("starting_cq", 0, 0.5) ?? reference.StartingCq,
            CpCurve = curve,
        };
    }
}
