using Kusi.Analysis.Rotor;
using Kusi.Reports.Resource;

namespace Kusi.Reports.Turbines;

/// <summary>The turbine file that a study wrote, how to use it, and what in it is assumed.</summary>
internal static class TurbineSection
{
    public static void Add(Report report, TurbineData turbine)
    {
        var (spec, best) = (turbine.Spec, turbine.Spec.Peak);
        report.Heading("Turbine data")
            .Paragraph($"{TurbineData.FileName} describes a turbine of {spec.RatedW.Show("#,0 W")} with a radius of "
                + $"{spec.RadiusM.Show("0.00 m")}. Give it to kusi simulate with --project or to kusi size with --turbine, "
                + "or copy its tables into your own project file.");
        if (turbine.KnowsSpeed)
        {
            report.Table(new Table("tracker", "The tracker's settings", "Setting", ("Value", "0.###"))
                .Row("wind.radius_m", spec.RadiusM).Row("wind.optimal_tsr", best.Tsr).Row("wind.max_cp", best.Cp));
        }

        report.List(turbine.Assumptions);
    }
}
