using Kusi.Analysis.Sizing;
using static System.FormattableString;

namespace Kusi.Reports.Sizing;

/// <summary>The weather that sizing worked back from a controller's log, which no other command can do.</summary>
public static class RecoveredWeather
{
    public const string FileName = "weather_from_log.csv";

    public static void Write(SizingInputs inputs, string path)
    {
        var weather = inputs.Weather;
        var hours = weather.Hours.Take(inputs.RecordedHours);
        string origin = weather.IsSynthetic ? "Estimated from a log of synthetic weather" : "Estimated from a log";
        new WeatherCsv(origin, weather.Location, weather.StartUtc).Write(
            path,
            ("GHI (W/m2)", hours.Select(hour => hour.Sky.GhiWM2)),
            ("DNI (W/m2)", hours.Select(hour => hour.Sky.DniWM2)),
            ("DHI (W/m2)", hours.Select(hour => hour.Sky.DhiWM2)),
            (Invariant($"Wind speed {weather.WindHeightM:0.###} m (m/s)"), hours.Select(hour => hour.WindMps)),
            ("Air temperature (C)", hours.Select(hour => hour.AirC)),
            ("Air density (kg/m3)", hours.Select(hour => hour.AirDensityKgM3)));
    }
}
