namespace Kusi.Reports.Charts;

/// <summary>Arrays as a chart's points.</summary>
internal static class Curves
{
    /// <summary>Values for the bins 0 to 1, 1 to 2… as points in the middle of each.</summary>
    public static IEnumerable<(double, double)> Centred(this double[] values, double scale = 1) =>
        values.Select((value, bin) => (bin + 0.5, scale * value));

    public static IEnumerable<(double, double)> ByIndex(this double[] values, double scale = 1) =>
        values.Select((value, index) => ((double)index, scale * value));
}
