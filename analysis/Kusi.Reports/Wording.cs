using System.Globalization;
using Kusi.Analysis.Solar;

namespace Kusi.Reports;

/// <summary>Numbers and names as the reports show them.</summary>
internal static class Wording
{
    public static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames[..12];

    /// <summary>A number in a .NET format, which may hold its unit in quotes. One that does not exist is a dash.</summary>
    public static string Show(this double value, string format) => double.IsFinite(value)
        ? value.ToString(format, CultureInfo.InvariantCulture) : "–";

    public static string Show(this Plane plane) => plane.TiltDeg == 0
        ? "flat" : $"{plane.TiltDeg.Show("0.#")}°, facing " + (plane.AzimuthDeg % 360) switch
        {
            0 => "north",
            90 => "east",
            180 => "south",
            270 => "west",
            var bearing => $"{bearing.Show("0.#")}°",
        };

    /// <summary>Values for the bins 0 to 1, 1 to 2… as points in the middle of each.</summary>
    public static IEnumerable<(double, double)> Centred(this double[] values, double scale = 1) =>
        values.Select((value, bin) => (bin + 0.5, scale * value));

    public static IEnumerable<(double, double)> ByIndex(this double[] values) =>
        values.Select((value, index) => ((double)index, value));
}
