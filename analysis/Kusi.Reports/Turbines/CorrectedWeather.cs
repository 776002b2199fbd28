using Kusi.Analysis.Farms;
using Kusi.Analysis.Tables;
using static System.FormattableString;

namespace Kusi.Reports.Turbines;

/// <summary>A long record with its wind mapped to the site's, as a plain table that every command reads as weather.</summary>
public static class CorrectedWeather
{
    public static string FileName(string suffix) => $"corrected{suffix}.csv";

    public static void Write(Farm farm, TextWriter writer)
    {
        var (record, wind) = (farm.Record, farm.Wind!);

        // An assumed density is not written, so that an elevation given later still counts.
        Func<int, double>? AsRead(Quantity quantity) => record.Hourly(quantity) is { } values ? hour => values[hour] : null;
        var columns = new (string Heading, Func<int, double>? Value)[]
        {
            (Invariant($"Wind speed {wind.LocalHeightM:0.###} m (m/s)"), hour => wind.LocalMps[hour]),
            ("Wind direction (deg)", wind.DirectionsDeg.Any(double.IsFinite) ? hour => wind.DirectionsDeg[hour] : null),
            ("GHI (W/m2)", record.GhiWM2 is { } ghi ? hour => ghi[hour] : null),
            ("DNI (W/m2)", record.Skies is { } skies ? hour => skies[hour].DniWM2 : null),
            ("DHI (W/m2)", record.Skies is not null ? hour => record.Skies[hour].DhiWM2 : null),
            ("Albedo", record.Skies is not null ? hour => record.Skies[hour].Albedo : null),
            ("Air temperature (C)", record.HasTemperature ? hour => record.AirC[hour] : null),
            ("Air density (kg/m3)", AsRead(Quantity.AirDensity)),
            ("Pressure (Pa)", AsRead(Quantity.Pressure)),
            ("Sea level pressure (Pa)", AsRead(Quantity.SeaLevelPressure)),
        }.Where(column => column.Value is not null).ToList();
        string kind = record.IsSynthetic ? ", synthetic" : "";
        writer.Write($"# Kusi corrected weather, format 1{kind}. Stamps mark the start of the hour.\n");
        if (record.Location is { } place)
        {
            writer.Write(Invariant($"# Latitude: {place.LatitudeDeg:0.#####}\n# Longitude: {place.LongitudeDeg:0.#####}\n"));
            writer.Write(place.ElevationM == 0 ? "" : Invariant($"# Elevation: {place.ElevationM:0.#}\n"));
        }

        writer.Write($"{Csv.Line(["time", .. columns.Select(column => column.Heading)])}\n");
        for (int hour = 0; hour < record.Hours; hour++)
        {
            var time = Wording.Local(record.StartUtc.AddHours(hour), record.UtcOffset);
            writer.Write($"{Csv.Line([time, .. columns.Select(column => (object)Math.Round(column.Value!(hour), 3))])}\n");
        }
    }
}
