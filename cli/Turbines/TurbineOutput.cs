using Kusi.Analysis.Rotor;

namespace Kusi.Cli.Turbines;

/// <summary>The turbine file that <c>rotor</c>, <c>tunnel</c> and <c>power-curve</c> write.</summary>
internal static class TurbineOutput
{
    public static void Save(TurbineData turbine, OutputFolder output) =>
        File.WriteAllText(output.Staged(TurbineData.FileName), turbine.ToToml());

    public static string Line(OutputFolder output) => $"Turbine: {output.Final(TurbineData.FileName)}";

    public static object Json(TurbineData turbine, OutputFolder output) => new
    {
        file = output.Final(TurbineData.FileName),
        rated_w = turbine.Spec.RatedW,
        radius_m = turbine.Spec.RadiusM,
        cp_max = turbine.Spec.Peak.Cp,
        tracker = turbine.KnowsSpeed ? new { optimal_tsr = turbine.Spec.Peak.Tsr, max_cp = turbine.Spec.Peak.Cp } : null,
        assumptions = turbine.Assumptions,
    };
}
